"""Proofs over a whole range, by interval arithmetic on ever smaller boxes.

Ends are fractions or infinite, and Arb encloses log, exp and roots at the ends. Where the two sides
meet on a face of the range, a box at that face is settled by the sign of a derivative.
"""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache, reduce
from typing import Any

import sympy
from flint import ctx

from proofs_check._evidence.domains import Domain, Range, call
from proofs_check._maths.reals import PRECISIONS, Real, ends, exp, log, power
from proofs_check._maths.relations import Claim, Relation

Span = tuple[Any, Any]
Box = dict[Any, Span]
_EVERYTHING = (-math.inf, math.inf)
_MOST_BOXES = 3000
_MOST_DERIVATIVES = 3


def _times(a: Span, b: Span) -> Span:
    # An infinite end is never attained, so zero times it is zero.
    products = [x * y if x and y else Fraction(0) for x in a for y in b]
    return min(products), max(products)


def _increasing(function: Callable[[Real], Real], span: Span, limits: Mapping[Any, Any]) -> Span:
    lower, upper = (limits[x] if x in limits else ends(function(x))[j] for j, x in enumerate(span))
    return lower, upper


def _power(base: Span, exponent: Fraction) -> Span:
    if base[0] < 0:
        whole = exponent.denominator == 1 and exponent > 0
        return reduce(_times, [base] * exponent.numerator) if whole else _EVERYTHING
    span = _increasing(lambda x: power(x, abs(exponent)), base, {math.inf: math.inf})
    if exponent > 0:
        return span
    lower, upper = (Fraction(0) if x == math.inf else 1 / x if x else math.inf for x in span[::-1])
    return lower, upper


def enclose(expression: Any, box: Box) -> Span:
    if expression.is_Rational:
        return (Fraction(expression.p, expression.q),) * 2
    if expression.is_Symbol:
        return box[expression]
    spans = [enclose(argument, box) for argument in expression.args]
    if expression.is_Add:
        return sum(span[0] for span in spans), sum(span[1] for span in spans)
    if expression.is_Mul:
        return reduce(_times, spans)
    if expression.is_Pow and expression.exp.is_Rational:
        return _power(spans[0], spans[1][0])
    if isinstance(expression, sympy.exp):
        return _increasing(exp, spans[0], {-math.inf: Fraction(0), math.inf: math.inf})
    if isinstance(expression, sympy.log) and spans[0][0] >= 0:
        return _increasing(log, spans[0], {0: -math.inf, math.inf: math.inf})
    return _EVERYTHING


@cache
def _slope_off_zero(gap: Any, symbol: Any, face: Fraction) -> Any:
    """The derivative, if `gap` vanishes on the whole face."""
    return gap.diff(symbol) if sympy.expand(gap.subs(symbol, face)) == 0 else None


def _settled(gap: Any, box: Box, faces: Box, derivatives: int) -> bool:
    if enclose(gap, box)[0] > 0:
        return True
    touching = [(symbol, face) for symbol, (face, _) in faces.items() if box[symbol][0] == face]
    slopes = (_slope_off_zero(gap, *pair) for pair in touching if derivatives)
    return any(s is not None and _settled(s, box, faces, derivatives - 1) for s in slopes)


def _follows(relation: Relation, whole: Box) -> bool:
    left, right = sympy.sympify(relation.left), sympy.sympify(relation.right)
    towers = any(not p.exp.is_Rational for p in left.atoms(sympy.Pow))
    if towers and left.is_positive and right.is_positive:
        left, right = (sympy.expand_log(sympy.log(side)) for side in (left, right))
    derivatives = _MOST_DERIVATIVES if relation.sign == "<=" else 0
    gap, symbols, waiting = right - left, list(whole), [(whole, 0)]
    for _ in range(_MOST_BOXES):
        if not waiting:
            return True
        box, depth = waiting.pop(0)
        if not _settled(gap, box, whole, derivatives):
            symbol = symbols[depth % len(symbols)]
            low, high = box[symbol]
            middle = 2 * low + 1 if high == math.inf else (low + high) / 2
            waiting += [
                (box | {symbol: half}, depth + 1) for half in ((low, middle), (middle, high))
            ]
    return False


def prove_by_subdivision(claim: Claim, variables: Mapping[str, Domain]) -> str | None:
    """Every variable must have a constant range of numbers that are not negative."""
    symbols = {name: sympy.Symbol(name, positive=True) for name in variables}  # 0 is their limit.
    whole: Box = {}
    for name, domain in variables.items():
        if not isinstance(domain, Range) or domain.low < 0:
            return None
        high = math.inf if domain.high is None else Fraction(domain.high)
        whole[symbols[name]] = Fraction(domain.low), high
    relations = list(call(claim, symbols))
    with ctx.workprec(PRECISIONS[0]):
        if relations and all(r.sign != "=" and _follows(r, whole) for r in relations):
            return "subdivision with balls, over the whole range"
    return None
