"""Two censuses of one plot: who died, who was recruited, and where."""
