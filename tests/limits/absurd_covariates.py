"""For absurd_calls.py: maps under the stems."""


def analyses(plants):
    """Each analysis with ordinary arguments, and the names of the further ones that take a number."""
    yield from ()
