"""Stand structure: the stand table, each tree among its neighbours, and the mark variogram."""
