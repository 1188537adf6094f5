"""Analyses of mapped plants."""
