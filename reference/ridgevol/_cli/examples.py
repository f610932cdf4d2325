"""`ridgevol examples`."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from _ridgevol_io import bundled
from _ridgevol_io.command import Json, Replace, print_json
from _ridgevol_io.files import write_folder
from _ridgevol_io.text import table

_PURPOSES = {
    "four.json": "four candidates with weights, for: ridgevol oracle",
    "bakery.csv": "27 possible bakes, for: ridgevol design --model",
    "reactor.csv": "18 settings of a reactor, for: ridgevol design --standardize",
    "adapters/numpy_adapter.py": "the paper's sampler by brute force, for: ridgevol check",
    "adapters/bigint_adapter.js": "exact answers in JavaScript",
    "adapters/dppy_adapter.py": "DPPy's k-DPP sampler",
    "adapters/sampling_adapter.R": "the conditional Poisson sampler of R's sampling package",
}


def examples(
    folder: Annotated[Path, Argument(metavar="[DIR]", help="Where to put them.")] = Path(
        "examples"
    ),
    force: Replace = False,
    json: Json = False,
) -> None:
    """Copy the example files to a folder, to try the commands on."""
    source = bundled.folder("examples")
    write_folder(folder, {name: (source / name).read_bytes() for name in _PURPOSES}, force)
    if json:
        print_json({"files": sorted(_PURPOSES)})
    else:
        print(table([[str(folder / name), purpose] for name, purpose in _PURPOSES.items()]))
