"""The panels that analyse the fates."""
