"""The ordination of texture."""
