"""Analyses of plot inventories."""
