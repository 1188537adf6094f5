"""How fast plants die, are recruited and grow."""
