"""What all analyses of images build on: frequencies, tapers, trends and blocks."""
