"""The verdicts on images, outlines and inventories, each tried on material whose truth is known."""
