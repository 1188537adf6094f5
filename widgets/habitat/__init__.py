"""The habitat view of a stem map."""
