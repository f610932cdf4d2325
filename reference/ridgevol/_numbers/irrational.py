"""Irrational inputs: SymPy expressions, which Arb can enclose at any precision."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from flint import arb, ctx, fmpq, fmpz_poly

from ridgevol._errors import InputError, shown

_FUNCTIONS = ("exp", "log", "sin", "cos", "tan", "atan")
_SIGN_BITS = (128, 1024, 16384)


@lru_cache(maxsize=64)
def _real_root(root: Any, bits: int) -> arb:
    """SymPy and FLINT both list the real roots of an irreducible polynomial first, ascending."""
    with ctx.workprec(bits):
        roots = fmpz_poly([int(c) for c in reversed(root.poly.all_coeffs())]).complex_roots()
    value = roots[root.index][0]
    return value.real if value.imag.is_zero() else arb.nan()


def _enclose(expression: Any) -> arb:
    if expression.is_Rational:
        return arb(fmpq(int(expression.p), int(expression.q)))
    kind = type(expression).__name__
    if kind in ("Pi", "Exp1"):
        return arb.pi() if kind == "Pi" else arb.const_e()
    if kind == "ComplexRootOf":
        return _real_root(expression, ctx.prec)
    if kind not in ("Add", "Mul", "Pow", *_FUNCTIONS):
        raise InputError(
            f"{shown(expression)} cannot be enclosed; build numbers from rationals, pi, E, "
            f"CRootOf, arithmetic, powers and {', '.join(_FUNCTIONS)}"
        )
    result, *others = map(_enclose, expression.args)
    if kind in _FUNCTIONS:
        result = getattr(result, kind)()
    for other in others:
        if kind == "Pow":
            result **= other
        else:
            result = result + other if kind == "Add" else result * other
    return result


@dataclass(frozen=True)
class Irrational:
    """A real number, proved not to be zero, that is not known to be rational."""

    expression: Any
    positive: bool

    @classmethod
    @lru_cache(maxsize=1024)
    def of(cls, expression: Any) -> "Irrational":
        for bits in _SIGN_BITS:
            with ctx.workprec(bits):
                ball = _enclose(expression)
                if ball > 0 or ball < 0:
                    return cls(expression, ball > 0)
        raise InputError(f"{shown(expression)} is not provably real and non-zero; simplify it")

    def ball(self) -> arb:
        """An enclosure at the working precision."""
        return _enclose(self.expression)

    def __float__(self) -> float:
        raise self.refusal()

    def refusal(self) -> InputError:
        return InputError(
            f"{shown(self.expression)} is not rational; only the quantities of the ball engine "
            "take such input"
        )
