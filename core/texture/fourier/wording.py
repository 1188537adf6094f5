"""Errors about the squares into which an image is cut."""

from ...base.complaints import Complaint


def of_blocks(text: str) -> Complaint:
    """A script's argument is called block, and a page calls the same squares windows."""
    return Complaint(text, text.replace("block", "window"))
