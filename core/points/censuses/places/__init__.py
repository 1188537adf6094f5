"""Where plants die and where they are recruited."""
