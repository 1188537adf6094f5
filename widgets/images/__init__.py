"""The explorers of images."""
