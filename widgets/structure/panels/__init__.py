"""The panels of the structure explorer."""
