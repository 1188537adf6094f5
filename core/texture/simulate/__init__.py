"""Simulated canopies and drylands."""
