"""A wheel of the installed package, which needs neither its source nor a network."""

import base64
import hashlib
import importlib
import zipfile
from importlib import metadata
from pathlib import Path

PARTS = ("cli", "core", "data", "notebooks", "widgets")


def write_wheel(folder: Path) -> Path:
    installed = metadata.distribution("vegpattern")
    name = f"vegpattern-{installed.version}"
    members = {
        f"{name}.dist-info/METADATA": (
            installed.read_text("METADATA") or installed.read_text("PKG-INFO") or ""
        ).encode(),
        f"{name}.dist-info/WHEEL": b"Wheel-Version: 1.0\nGenerator: vegpattern\nRoot-Is-Purelib: true\nTag: "
        b"py3-none-any\n",
        f"{name}.dist-info/entry_points.txt": (installed.read_text("entry_points.txt") or "").encode(),
    }
    for part in PARTS:
        root = Path(importlib.import_module(f"vegpattern.{part}").__file__ or "").parent
        for file in sorted(root.rglob("*")):
            inner = file.relative_to(root)
            if file.is_file() and not any(step == "__pycache__" or step.startswith(".") for step in inner.parts):
                members[f"vegpattern/{part}/{inner.as_posix()}"] = file.read_bytes()
    record = "".join(f"{path},sha256={_digest(content)},{len(content)}\n" for path, content in members.items())
    members[f"{name}.dist-info/RECORD"] = f"{record}{name}.dist-info/RECORD,,\n".encode()
    with zipfile.ZipFile(wheel := folder / f"{name}-py3-none-any.whl", "w", zipfile.ZIP_DEFLATED) as archive:
        for path, content in members.items():
            archive.writestr(path, content)
    return wheel


def _digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
