"""A census as linking needs it: every row, living or not, with its state, size and date."""
