"""Analyses of objects with size and shape, such as canopy gaps."""
