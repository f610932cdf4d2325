"""Pointing at what was read as data, and may not be."""

import re
from collections.abc import Iterator, Mapping, Sequence

from ridgevol._errors import shown
from ridgevol._files.spelling import counts_up
from ridgevol._numbers.scalars import Cell, rational

_SUMMARY = re.compile(r"(grand )?totals?|sum(me)?|all|mean|average|median|sd|std|gesamt", re.I)
_COUNTER = re.compile(r"id|index|row|no\.?|nr\.?|obs|run|x|unnamed: \d+", re.I)
_ENDS = 4  # Summaries stand within this many rows of the top or the bottom.


def _ends_with_sum(column: Sequence[Cell]) -> bool:
    last = rational(column[-1])
    return bool(last) and sum(map(rational, column[:-1])) == last


def doubts(
    texts: Mapping[str, Sequence[str]],
    columns: Sequence[Sequence[Cell]],
    labels: Sequence[str] | None,
) -> Iterator[str]:
    n = len(columns[0])
    for name, cells in texts.items():
        if n > 2 and _COUNTER.fullmatch(name) and cells[0] in ("0", "1") and counts_up(cells):
            yield f"column {shown(name)} only counts rows; see --drop"
    ends = sorted({*range(min(_ENDS, n)), *range(max(n - _ENDS, 0), n)})
    summaries = {i: labels[i] for i in ends if _SUMMARY.fullmatch(labels[i])} if labels else {}
    for i, label in summaries.items():
        yield f"row {i} is labelled {shown(label)}, and was read as a candidate; see --exclude"
    if n > 3 and n - 1 not in summaries and all(map(_ends_with_sum, columns)):
        yield f"row {n - 1} is the sum of the others, and was read as a candidate; see --exclude"
