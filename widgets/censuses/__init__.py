"""The censuses view of a stem map."""
