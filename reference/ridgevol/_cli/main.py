"""The table of commands."""

import sys
from collections.abc import Sequence
from importlib import import_module

import typer

from _ridgevol_io import command
from ridgevol import __version__
from ridgevol._errors import RidgevolError

# Each command's module. Only the one that runs is imported, which keeps start-up short.
_MODULES = {
    "examples": "examples",
    "oracle": "oracle",
    "sample": "subsets",
    "check": "check",
    "adapter": "adapter",
    "design": "design",
    "verify": "verify",
    "relax": "design",
    "derandomize": "subsets",
    "fixtures": "fixtures",
}
_HELP = """Choose k of n experiments so that a ridge regression on them is most accurate, and get
the exact probabilities of the sampler that Tantipongpipat (2020) uses to choose them.

Use it to test a sampler of your own (a k-DPP, a DPP, a weighted or a volume sampler), or to find an
optimal design with a proof. The other command, proofs-check, audits the paper. To begin:

\b
  ridgevol examples
  ridgevol oracle examples/four.json
  ridgevol design --help
"""


def run(arguments: Sequence[str]) -> int:
    app = command.application(_HELP, f"ridgevol {__version__}")
    for name in arguments[:1] if arguments and arguments[0] in _MODULES else _MODULES:
        entry = getattr(import_module(f"ridgevol._cli.{_MODULES[name]}"), name)
        if isinstance(entry, typer.Typer):
            app.add_typer(entry, name=name)
        else:
            app.command()(entry)
    return command.run(app, "ridgevol", arguments, RidgevolError)


def main() -> None:
    command.prepare_process()
    try:
        sys.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:  # While the command's module loads.
        sys.exit(command.INTERRUPTED)
