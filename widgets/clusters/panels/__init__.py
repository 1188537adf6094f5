"""The panels of the clusters explorer."""
