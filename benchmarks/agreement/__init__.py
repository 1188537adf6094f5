"""Each row of docs/from-r.md, computed here and in R."""
