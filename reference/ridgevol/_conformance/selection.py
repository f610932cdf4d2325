"""Which cases a run has: the fixtures, the user's own, or random ones."""

import random
import re
from collections.abc import Sequence
from fnmatch import fnmatchcase
from fractions import Fraction
from pathlib import Path
from typing import Any

from ridgevol._conformance.answers import Oracle, fragile_ops, fresh_record, sampling
from ridgevol._conformance.cases import Trial
from ridgevol._conformance.corpus.family import random_fields
from ridgevol._conformance.corpus.files import bundled
from ridgevol._conformance.events import FALSE_ALARM
from ridgevol._errors import InputError, RidgevolError, nearest, shown
from ridgevol._files.load import load
from ridgevol._files.options import ReadOptions
from ridgevol._progress import track

_FRESH_DRAWS = 20_000
_FRESH_ITEMS = 2_000_000  # Fewer draws are asked for where they would hold more items than this.


def fixtures(stress: bool) -> list[Trial]:
    return [Trial(record, stress) for record in bundled() if stress or record["level"] == "default"]


def _own(files: Sequence[Path]) -> dict[str, dict[str, Any]]:
    found = {}
    for path in files:
        name = "instance/" + re.sub(r"[^\w.-]+", "-", path.stem)
        if name in found:
            raise InputError(f"two instance files are named {shown(path.stem)}; rename one")
        found[name] = load(path, ReadOptions()).fields
        if "k" not in found[name]:
            raise InputError(f"{path}: --instance needs an instance file, with vectors and k")
    return found


def _matching(names: Sequence[str], patterns: Sequence[str], stress: bool) -> set[str]:
    chosen = set() if patterns else set(names)
    for pattern in patterns:
        if not (fitting := {name for name in names if fnmatchcase(name, pattern)}):
            hidden = not stress and any(fnmatchcase(r["id"], pattern) for r in bundled())
            hint = "add --stress" if hidden else nearest(pattern, names)
            raise InputError(f"--id {shown(pattern)} fits no case; {hint}")
        chosen |= fitting
    return chosen


def _redrawn(record: dict[str, Any], draws: int | None) -> dict[str, Any]:
    if not draws or "sampling" not in record:
        return record
    tail = Fraction(record["sampling"]["tail"])
    return record | {"sampling": sampling(Oracle(record["instance"]), draws, lambda _: tail)}


def select(
    *,
    stress: bool,
    ids: Sequence[str],
    files: Sequence[Path],
    count: int,
    seed: int,
    draws: int | None,
) -> list[Trial]:
    """The user's own and random cases take the place of the fixtures."""
    fresh = _own(files)
    for number in range(count):
        name = f"random/{seed}-{number}"
        fresh[name] = random_fields(random.Random(name))
    if not fresh:
        cases = fixtures(stress)
        chosen = _matching([case.id for case in cases], ids, stress)
        records = (_redrawn(case.record, draws) for case in cases if case.id in chosen)
        return [Trial(record, stress) for record in track(records, len(chosen), "preparing")]
    chosen, cases = _matching(list(fresh), ids, True), []
    for name in track(sorted(chosen), len(chosen), "preparing"):
        size = fresh[name]["k"] if isinstance(fresh[name]["k"], int) else 0
        wanted = draws or min(_FRESH_DRAWS, _FRESH_ITEMS // max(size, 1) + 1)
        try:
            record = fresh_record(name, fresh[name], wanted, FALSE_ALARM / len(fresh))
            record["fragile_ops"] = fragile_ops(record)
        except RidgevolError as error:
            raise InputError(f"{name}: {error}") from None
        cases.append(Trial(record, stress or name.startswith("instance/")))
    return cases
