"""The dashboards and lessons, as notebooks."""
