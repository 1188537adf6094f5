"""Texture at two dates."""
