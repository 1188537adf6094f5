"""The workbench: subplots of a stem map, and four analyses of them."""
