"""For absurd_calls.py: models of the intensity."""


def analyses(plants):
    """Each analysis with ordinary arguments, and the names of the further ones that take a number."""
    yield from ()
