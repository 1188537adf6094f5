"""A map shifted under the plants, in any window."""
