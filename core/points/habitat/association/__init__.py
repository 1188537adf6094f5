"""Every species against every habitat."""
