"""Keeping other people's text from acting as anything but text."""

import os
import re
import shlex
import unicodedata
from collections.abc import Sequence

_PLAIN_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+|/\d+)?")


def visible(text: str, keep: str = "") -> str:
    """`text` with control and invisible characters spelt out, except those in `keep`."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c in keep else ascii(c)[1:-1] for c in text)


def clipped(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 3] + "..."


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def markdown(text: str) -> str:
    """`text` for one line or table cell of Markdown."""
    return re.sub(r"([\\`*_\[\]<>|&~$])", r"\\\1", visible(text))


def shell(words: Sequence[str]) -> str:
    """A command on one line, that a shell splits into exactly these words."""

    def quoted(word: str) -> str:
        if word.isprintable():
            return shlex.quote(word)
        plain = (
            chr(b) if 32 <= b < 127 and chr(b) not in "'\\" else f"\\x{b:02x}"
            for b in os.fsencode(word)
        )
        return f"$'{''.join(plain)}'"

    return " ".join(map(quoted, words))


def spreadsheet(text: str) -> str:
    """`text` for a CSV cell. An apostrophe keeps a spreadsheet from running it as a formula."""
    text = visible(text)
    risky = text.lstrip().startswith(("=", "+", "-", "@")) and not _PLAIN_NUMBER.fullmatch(text)
    return f"'{text}" if risky else text


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF")
        for c in text
    )


def table(rows: Sequence[Sequence[str]]) -> str:
    """Rows of cells as aligned columns. A column that is empty below its heading is left out."""
    columns = [[visible(cell) for cell in column] for column in zip(*rows, strict=True)]
    padded = []
    for column in columns:
        if any(column[1:]) or len(column) == 1:
            width = max(map(_width, column))
            padded.append([cell + " " * (width - _width(cell)) for cell in column])
    return "\n".join("  ".join(row).rstrip() for row in zip(*padded, strict=True))
