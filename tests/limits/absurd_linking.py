"""For absurd_calls.py: linking censuses."""


def analyses(plants):
    """Each analysis with ordinary arguments, and the names of the further ones that take a number."""
    yield from ()
