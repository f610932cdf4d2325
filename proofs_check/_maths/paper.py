"""The paper's named quantities. Throughout, s = √(1 + λ′)."""

from proofs_check._maths.reals import Real, ceiling, exp, log, with_rising_precision


def paper_beta(eps: Real, s: Real) -> Real:
    return 1 + eps * s / 4


def size_condition(d: Real, eps: Real, linear: Real = 10, logarithmic: Real = 60) -> Real:
    """The right side of (20)."""
    return linear * d / eps + logarithmic / eps**2 * log(4 / eps)


def paper_k(d: int, eps: Real, linear: Real = 10, logarithmic: Real = 60) -> int:
    """The least k that meets (20)."""
    return with_rising_precision(lambda: ceiling(size_condition(d, eps, linear, logarithmic)))


def chernoff_exponent(k: Real, d: Real, beta: Real) -> Real:
    return ((beta - 1) * k - beta * d) ** 2 / (3 * beta * k)


def chernoff(k: Real, d: Real, beta: Real) -> Real:
    """The last term of (19)."""
    return exp(-chernoff_exponent(k, d, beta))
