"""`ridgevol verify`: the checker of certificates, which uses nothing else of ridgevol."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit

from _ridgevol_io.bundled import run_checker


def verify(
    certificate: Annotated[
        Path, Argument(metavar="CERTIFICATE", help="A file saved by ridgevol design --certificate.")
    ],
    data: Annotated[
        Path | None,
        Argument(metavar="[FILE]", help="Your table, to confirm that the proof is about its rows."),
    ] = None,
) -> None:
    """Check the saved proof of a design, without trusting ridgevol.

    This runs one short script, which uses only Python's standard library. The status is 0 if the
    proof is confirmed, and 1 if it is not.
    """
    raise Exit(run_checker("check_certificate.py", certificate, data))
