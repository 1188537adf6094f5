"""Open this dashboard: python run.py. Needs only Python 3.11 or later, and the internet the first time."""

import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
PYTHON = HERE / ".venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
INSTALLED = HERE / ".venv" / "installed"

if not INSTALLED.exists():
    print("Installing (a few minutes, once)...", flush=True)
    pip = [
        str(PYTHON),
        "-m",
        "pip",
        "install",
        "--quiet",
        "--prefer-binary",
        f"{next(HERE.glob('vegpattern-*.whl'))}[geo]",
    ]
    subprocess.run([sys.executable, "-m", "venv", str(HERE / ".venv")], check=True)
    # The author's versions give the author's numbers, but not every Python and system has builds of them.
    if subprocess.run([*pip, "--constraint", str(HERE / "constraints.txt")]).returncode:
        subprocess.run(pip, check=True)
    INSTALLED.touch()

command = [str(PYTHON), "-m", "vegpattern.cli", "serve", str(next(HERE.glob("*.ipynb"))), *sys.argv[1:]]
if os.name != "nt":
    os.execv(PYTHON, command)
sys.exit(subprocess.run(command).returncode)
