"""The distribution of the objects' areas."""
