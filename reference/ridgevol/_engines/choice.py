"""From a user's arguments to an engine and a source of randomness."""

from collections.abc import Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ridgevol import _limits
from ridgevol._engines.ball.engine import BallEngine
from ridgevol._engines.base import Engine
from ridgevol._engines.enumeration import EnumerateEngine, Measure
from ridgevol._engines.exact.engine import ExactEngine
from ridgevol._errors import InputError, shown
from ridgevol._instance.instance import Instance, Subset, read_indices
from ridgevol._instance.support import require_support
from ridgevol._numbers import scalars

if TYPE_CHECKING:
    from numpy.random import Generator

ENGINES = ("exact", "enumerate", "ball", "float")


def _read_measure(measure: Any, n: int) -> Measure:
    if isinstance(measure, Mapping):
        table = {tuple(sorted(read_indices("measure", s, n))): mass for s, mass in measure.items()}
        if len(table) < len(measure):
            raise InputError("measure names one subset twice")
        return _read_measure(lambda subset: table.get(subset, 0), n)
    if not callable(measure):
        raise InputError(f"measure must be a function or a mapping, not {shown(measure)}")

    def checked(subset: Subset) -> Fraction:
        return scalars.rational(scalars.non_negative(f"measure{subset}", measure(subset)))

    return checked


def make_engine(
    instance: Instance, name: str, digits: object = 30, measure: object = None, force: bool = False
) -> Engine:
    if name not in ENGINES:
        raise InputError(f"engine = {shown(name)} is unknown; use one of {', '.join(ENGINES)}")
    if measure is not None and name != "enumerate":
        raise InputError("a general measure needs engine='enumerate'")
    wanted = scalars.whole("digits", digits, 1, _limits.DIGITS)
    require_support(instance)
    if name == "ball":
        return BallEngine(instance, force, wanted)
    if name == "float":
        from ridgevol._engines.floating.engine import FloatEngine  # It loads NumPy.

        return FloatEngine(instance, force)
    if name == "exact":
        return ExactEngine(instance, force)
    if measure is None:
        return EnumerateEngine(instance, force)
    engine = EnumerateEngine(instance, force, _read_measure(measure, instance.n))
    if not engine.normalizer():
        raise InputError("no allowed subset has positive weight under this measure")
    return engine


def make_generator(rng: object) -> "Generator":
    import numpy as np

    if rng is None or isinstance(rng, np.random.Generator):
        return np.random.default_rng(rng)
    return np.random.default_rng(scalars.whole("seed", rng, 0, 2**128))
