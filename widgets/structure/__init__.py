"""The structure view of a stem map."""
