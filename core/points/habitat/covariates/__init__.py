"""Maps of the habitat, brought under the plants."""
