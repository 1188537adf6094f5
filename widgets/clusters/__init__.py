"""The clusters view of a stem map."""
