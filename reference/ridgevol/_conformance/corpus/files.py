"""The fixture files: where the package keeps them, and how they are laid out."""

import json
from functools import cache
from pathlib import Path
from typing import Any

from ridgevol._conformance.corpus.notes import NOTES

FORMAT = 1
SCHEMA = "schema.json"
Record = dict[str, Any]


def folder() -> Path:
    """Inside an installed package, or at the top of a checkout."""
    package = Path(__file__).parents[2]
    return (
        package / "_fixtures"
        if (package / "_fixtures").is_dir()
        else package.parents[1] / "fixtures"
    )


def case_files(directory: Path) -> list[Path]:
    return sorted(
        path for path in directory.iterdir() if path.suffix == ".json" and path.name != SCHEMA
    )


@cache
def bundled() -> list[Record]:
    return [
        case for path in case_files(folder()) for case in json.loads(path.read_bytes())["cases"]
    ]


def laid_out(records: list[Record]) -> dict[str, str]:
    """A file for each first part of an id, with the notes that it needs and a case on each line."""
    groups: dict[str, list[Record]] = {}
    for record in records:
        groups.setdefault(record["id"].partition("/")[0], []).append(record)
    files = {}
    for name, cases in groups.items():
        notes = {
            flag: text for flag, text in NOTES.items() if any(flag in c["flags"] for c in cases)
        }
        lines = ",\n".join(json.dumps(case, separators=(",", ":")) for case in cases)
        head = f'"format": {FORMAT},\n"notes": {json.dumps(notes, indent=1)}'
        files[f"{name}.json"] = f'{{\n{head},\n"cases": [\n{lines}\n]\n}}\n'
    return files
