"""`ridgevol fixtures export` and `ridgevol fixtures verify`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from _ridgevol_io import command
from _ridgevol_io.command import Json, print_json
from _ridgevol_io.files import write_whole
from _ridgevol_io.text import counted, visible
from ridgevol._cli.working import working
from ridgevol._conformance.corpus import files, generation
from ridgevol._errors import InputError

fixtures = command.application("Export the fixtures, or verify a copy of them.")
Folder = Annotated[Path, Argument(metavar="DIR")]


@fixtures.command()
def export(
    folder: Folder,
    regenerate: Annotated[bool, Option("--regenerate", help="Compute them anew.")] = False,
    force: Annotated[bool, Option("--force", help="Replace files that differ.")] = False,
    json: Json = False,
) -> None:
    """Write the fixtures and their schema to a folder."""
    contents = {files.SCHEMA: (files.folder() / files.SCHEMA).read_bytes()}
    if regenerate:
        with working():
            contents |= {name: text.encode() for name, text in generation.regenerated().items()}
    else:
        paths = files.case_files(files.folder())
        contents |= {p.relative_to(files.folder()).as_posix(): p.read_bytes() for p in paths}
    for name, content in contents.items():
        if not force and (folder / name).exists() and (folder / name).read_bytes() != content:
            raise InputError(f"{folder / name} exists and differs; replace it with --force")
    (folder / files.FAMILY_FOLDER).mkdir(parents=True, exist_ok=True)
    write_whole({folder / name: content for name, content in contents.items()})
    if json:
        print_json({"files": sorted(contents)})
    else:
        print(visible(f"wrote {counted(len(contents), 'file')} to {folder}"))


@fixtures.command()
def verify(folder: Folder, json: Json = False) -> None:
    """Check a folder against the schema, and compute every answer in it again."""
    with working():
        count, problems = generation.verify(folder)
    if json:
        print_json({"cases": count, "problems": problems})
    else:
        summary = f"{counted(count, 'case')}, {counted(len(problems), 'problem')}"
        print(*map(visible, problems), summary, sep="\n")
    raise Exit(command.FAULT if problems else 0)
