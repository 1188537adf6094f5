"""Cluster processes: their curves, their fit to a pattern, and the test of that fit."""
