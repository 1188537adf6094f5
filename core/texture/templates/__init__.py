"""Bands and hexagons, window by window."""
