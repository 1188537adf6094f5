"""What a command leaves out to start sooner."""

import sys
from typing import Any


def leave_out_the_iri_grammar() -> None:
    """jsonschema builds it when imported, if it is installed. That takes seconds, and no notebook's schema has an IRI.

    It changes the whole process, so it is for one that vegpattern owns.
    """
    modules: dict[str, Any] = sys.modules
    modules.setdefault("rfc3987_syntax", None)
