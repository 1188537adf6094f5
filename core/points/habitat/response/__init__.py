"""The density of plants against one map."""
