"""What a first look asks of a stem map beyond its pattern: the stand, its clumps, habitat and censuses."""
