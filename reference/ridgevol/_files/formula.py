"""`--model`: vectors that a formula builds from a table's columns."""

import warnings
from collections.abc import Sequence
from typing import Any

from _ridgevol_io.text import clipped, visible
from ridgevol._errors import InputError, nearest, shown
from ridgevol._instance.matrix import Matrix, read_matrix


def _first_line(error: Exception) -> str:
    return clipped(visible(str(error).strip().partition("\n")[0]), 200)


def _library() -> Any:
    try:
        import formulaic
    except ImportError:
        raise InputError(
            "--model needs formulaic; install it with: pip install formulaic"
        ) from None
    return formulaic


def _refuse_lost_powers(formula: str) -> None:
    """In a formula, a^2 and a*a both mean a alone. Someone who writes them wants the square."""
    from formulaic.parser.algos import tokenize

    tokens = list(tokenize(formula))
    for left, sign, right in zip(tokens, tokens[1:], tokens[2:], strict=False):
        raised = sign.token in ("^", "**")
        squared = sign.token in ("*", ":") and left.token == right.token
        if (raised or squared) and left.kind is left.Kind.NAME:
            power = right.token if raised else 2
            raise InputError(
                f"--model: {shown(left.token + sign.token + right.token)} is no power in a "
                f"formula, and would be lost; write {shown(f'I({left.token}**{power})')}"
            )


def columns_used(formula: str, names: Sequence[str]) -> list[int]:
    formulaic = _library()
    try:
        parsed = formulaic.Formula(formula)
        variables = sorted(map(str, parsed.required_variables))
    except Exception as error:  # A formula may hold any Python expression.
        raise InputError(f"--model cannot be read: {_first_line(error)}") from None
    if not isinstance(parsed, formulaic.SimpleFormula):
        raise InputError("--model takes only the terms: leave out any ~ or |")
    _refuse_lost_powers(formula)
    for name in variables:
        if name not in names:
            raise InputError(f"--model: there is no column {shown(name)}; {nearest(name, names)}")
    return [j for j, name in enumerate(names) if name in variables]


def build(
    formula: str, columns: dict[str, Sequence[Any]], n: int, skipped: set[int]
) -> tuple[Matrix, list[str]]:
    """The vectors, in floats, and the names of their terms. A skipped row becomes zero."""
    formulaic = _library()
    import numpy as np
    import pandas

    kept = [i for i in range(n) if i not in skipped]
    table = pandas.DataFrame(columns, index=range(n)).iloc[kept].reset_index(drop=True)
    # formulaic 1.1 takes text for a factor only in this type, which pandas 3 no longer chooses.
    table = table.astype({name: object for name in columns if isinstance(columns[name][0], str)})
    try:
        with warnings.catch_warnings(action="ignore"):
            terms = formulaic.model_matrix(formula, table, context={}, na_action="ignore")
        rows = np.zeros((n, terms.shape[1]))
        rows[kept] = terms.to_numpy(float)
    except Exception as error:
        raise InputError(f"--model cannot be applied: {_first_line(error)}") from None
    if not (names := list(map(str, terms.columns))):
        raise InputError("--model has no terms")
    for i, j in np.argwhere(~np.isfinite(rows))[:1].tolist():
        raise InputError(f"--model: the term {shown(names[j])} is not a finite number in row {i}")
    return read_matrix("the model's vectors", rows), names
