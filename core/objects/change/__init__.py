"""Gaps at two dates."""
