"""The folders that ship beside the code: `examples`, `fixtures` and `scripts`."""

import subprocess
import sys
from pathlib import Path


def folder(name: str) -> Path:
    """In a wheel it is inside the package, and in a checkout it is beside the sources."""
    sources = Path(__file__).resolve().parent.parent
    installed = sources / "ridgevol" / f"_{name}"
    return installed if installed.is_dir() else sources.parent / name


def run_checker(name: str, *files: Path | None) -> int:
    """Run one of the scripts, in a process that can import only the standard library."""
    paths = (str(path.absolute()) for path in (folder("scripts") / name, *files) if path)
    line = [sys.executable, "-IS", *paths]
    done = subprocess.run(line, capture_output=True, text=True, errors="replace")
    print(done.stdout, end="")
    print(done.stderr, end="", file=sys.stderr)
    return done.returncode
