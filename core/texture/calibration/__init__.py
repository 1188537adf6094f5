"""Texture against what was measured in the field."""
