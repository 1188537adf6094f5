"""The first-look report on a new plot."""
