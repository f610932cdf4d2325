#!/usr/bin/env python3
"""Check a design's certificate in fractions, with nothing but the standard library.

    ridgevol design data.csv -k 30 --certificate certificate.json
    python check_certificate.py certificate.json data.csv

For any symmetric Y and any k runs, tr Z⁻¹ ≥ 2 tr Y − λ‖Y‖² − (the k largest ‖Y v‖²). The
certificate holds Y and the rows. They are compared with the data file, if one is given: delimited
text with a row to a line, LIBSVM text, or an instance file. The status is 0 if all is confirmed,
1 if something is not, and 2 if a file cannot be read.
"""

import csv
import json
import math
import re
import sys
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

Rows = list[list[Fraction]]


class RejectedError(Exception):
    pass


def need(condition: object, otherwise: str) -> None:
    if not condition:
        raise RejectedError(otherwise)


def number(text: object) -> Fraction:
    spelt = str(text).strip().replace("\u2212", "-")
    if re.search(r"[eE][-+]?0*[1-9]\d{5}", spelt) or re.search(r"/0+$", spelt):
        raise ValueError("not a usable number")
    return Fraction(spelt)


def dot(a: list[Fraction], b: list[Fraction]) -> Fraction:
    return sum((x * y for x, y in zip(a, b, strict=True)), Fraction(0))


def echelon(rows: Rows, width: int) -> dict[int, list[Fraction]]:
    """The reduced rows by pivot, with pivots among the first `width` columns."""
    basis: dict[int, list[Fraction]] = {}
    for row in rows:
        if len(basis) == width:
            break
        for j, known in basis.items():
            row = [x - row[j] * y for x, y in zip(row, known, strict=True)]
        if (pivot := next((j for j in range(width) if row[j]), None)) is not None:
            row = [x / row[pivot] for x in row]
            for j, known in basis.items():
                basis[j] = [x - known[pivot] * y for x, y in zip(known, row, strict=True)]
            basis[pivot] = row
    return basis


def trace_of_inverse(runs: Rows, lam: Fraction, span: Rows) -> Fraction:
    """With the basis B as rows, the trace on its span is tr (B Z Bᵀ)⁻¹ B Bᵀ."""
    images = [[dot(b, v) for v in runs] for b in span]
    system = [
        [dot(p, q) + lam * dot(a, b) for b, q in zip(span, images, strict=True)]
        + [dot(a, b) for b in span]
        for a, p in zip(span, images, strict=True)
    ]
    solved = echelon(system, len(span))
    need(len(solved) == len(span), "the chosen rows are singular")
    return sum((row[len(span) + j] for j, row in solved.items()), Fraction(0))


def vectors_of(paper: dict[str, Any], rows: Rows) -> Rows:
    if paper["centers"]:
        changes = [
            (number(c), number(m)) for c, m in zip(paper["centers"], paper["factors"], strict=True)
        ]
        excluded = set(paper["exclude"])
        usable = [row for i, row in enumerate(rows) if i not in excluded]
        for column, (c, m) in zip(zip(*usable, strict=True), changes, strict=True):
            variance = m * m * sum((x - c) ** 2 for x in column) / (len(column) - 1)
            standard = sum(column) == c * len(column) and abs(variance - 1) < Fraction(1, 10**10)
            need(standard, "the centers and factors do not standardize the columns")
        rows = [[(x - c) * m for x, (c, m) in zip(row, changes, strict=True)] for row in rows]
    return [[Fraction(1), *row] for row in rows] if paper["intercept"] else rows


def verify(paper: dict[str, Any], rows: Rows) -> tuple[Fraction, Fraction, int]:
    V, Y = vectors_of(paper, rows), [list(map(number, row)) for row in paper["Y"]]
    k, lam, repeats, d = paper["k"], number(paper["lambda"]), paper["max_repeats"], len(V[0])
    include, runs = set(paper["include"]), Counter(paper["subset"])
    usable = set(range(len(V))) - set(paper["exclude"])
    need(lam >= 0, "lambda is negative")
    need(len(Y) == d and list(map(list, zip(*Y, strict=True))) == Y, "Y is not symmetric")
    need(include <= set(runs) <= usable, "the subset breaks include or exclude")
    need(
        runs.total() == k and max(runs.values(), default=0) <= repeats,
        "the subset is not k allowed runs",
    )
    identity = [[Fraction(a == b) for b in range(d)] for a in range(d)]
    span = identity if lam else list(echelon([V[i] for i in usable], d).values())
    need(len(echelon(span + Y, d)) == len(span), "Y does not lie in the span of the vectors")
    squares = {i: sum(dot(row, V[i]) ** 2 for row in Y) for i in usable}
    bound = sum((2 * row[a] - lam * dot(row, row) for a, row in enumerate(Y)), Fraction(0))
    bound, left = bound - sum(squares[i] for i in include), k - len(include)
    for i in sorted(usable, key=squares.__getitem__, reverse=True):
        taken = min(left, repeats - (i in include))
        bound, left = bound - taken * squares[i], left - taken
    need(0 < number(paper["lower_bound"]) <= bound, "Y does not prove the stated lower bound")
    objective = trace_of_inverse([V[i] for i in paper["subset"]], lam, span)
    need(objective == number(paper["objective"]), "the subset does not have the stated objective")
    return objective, number(paper["lower_bound"]), len(span)


def readings(text: str, source: dict[str, Any]) -> Iterator[Rows]:
    """The file's complete rows, in each way that it could be read."""
    positions = source["positions"]
    if text.lstrip().startswith(("{", "[")):
        value = json.loads(text, parse_float=str)
        listed = value["vectors"] if isinstance(value, dict) else value
        yield [[number(row[j]) for j in positions] for row in listed]
        return
    lines = [
        line
        for line in re.split("[\r\n]+", text)
        if line.strip() and not line.lstrip().startswith("#")
    ]
    if any(re.search(r"(^|\s)\d+:", line) for line in lines):
        entries = (dict(re.findall(r"(\d+):(\S+)", line.partition("#")[0])) for line in lines)
        yield [[number(row.get(name[1:], 0)) for name in source["columns"]] for row in entries]
    for delimiter in ",;\t ":
        spaced = [line.replace("\t", " ").strip() for line in lines] if delimiter == " " else lines
        rows = []
        for cells in csv.reader(spaced, delimiter=delimiter, skipinitialspace=True):
            try:
                rows.append([number(cells[j].replace(",", ".")) for j in positions])
            except (ValueError, IndexError):
                continue  # A title, the header, or an incomplete row.
        yield rows


def compare(paper: dict[str, Any], rows: Rows, data: bytes) -> None:
    width = len(rows[0])
    plain = {"positions": range(width), "columns": [f"V{j + 1}" for j in range(width)]}
    source = paper.get("source", plain | {"skipped_rows": []})
    skipped = set(source["skipped_rows"])
    need(skipped <= set(paper["exclude"]), "a skipped row is not excluded")
    wide = data[:2] in (b"\xff\xfe", b"\xfe\xff")
    text = data.decode("utf-16" if wide else "utf-8-sig", errors="replace")
    if "\0" in text:
        raise ValueError("the data file is not text; save it as CSV")
    complete = [row for i, row in enumerate(rows) if i not in skipped]
    need(complete in readings(text, source), "the rows are not those of the data file")


def main(arguments: list[str]) -> int:
    try:
        if len(arguments) not in (1, 2) or arguments[0] in ("-h", "--help"):
            raise ValueError("usage: check_certificate.py CERTIFICATE [DATA]")
        paper = json.loads(Path(arguments[0]).read_bytes())
        if paper["format"] != 1:
            raise ValueError("this script reads certificates of format 1")
        rows = [list(map(number, row)) for row in paper["rows"]]
        for name in arguments[1:]:
            compare(paper, rows, Path(name).read_bytes())
        objective, bound, rank = verify(paper, rows)
    except RejectedError as error:
        print(f"NOT CONFIRMED: {error}")
        return 1
    except (
        OSError,
        ArithmeticError,
        ValueError,
        LookupError,
        TypeError,
        RecursionError,
        csv.Error,
    ) as error:
        print(f"error: cannot read the certificate or the data: {error!a}", file=sys.stderr)
        return 2
    whole, part = divmod(math.ceil((objective / bound - 1) * 10**6), 10**4)
    print(f"confirmed: the objective is at most {whole}.{part:04}% above the best possible, for")
    columns = paper["source"]["columns"] if "source" in paper else len(rows[0])
    print(f"  {len(rows)} rows, columns {columns!a}")
    print(f"  k = {paper['k']}, lambda = {number(paper['lambda'])}, in dimension {rank}")
    print(f"  standardized: {bool(paper['centers'])}, intercept: {bool(paper['intercept'])}")
    print(f"  {len(paper['include'])} rows included, {len(paper['exclude'])} excluded")
    print(f"  runs allowed to one row: {paper['max_repeats']}")
    print("the rows are those of the data file" if arguments[1:] else "no data file was compared")
    return 0


if __name__ == "__main__":
    sys.set_int_max_str_digits(1_000_000)  # Exact objectives can be long.
    sys.exit(main(sys.argv[1:]))
