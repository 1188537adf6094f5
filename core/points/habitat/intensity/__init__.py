"""A log-linear model of the intensity, with errors that allow for clustering."""

from . import null  # noqa: F401  It registers a model and an image as null models of an envelope.
