"""Plants against maps of their habitat."""
