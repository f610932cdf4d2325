"""The exact oracle for λ-regularized proportional volume sampling and A-optimal design.

The names in `__all__`, and those of `ridgevol.testing`, are the public interface.
"""

from ridgevol._design import Design, Relaxation, design, relax
from ridgevol._distribution import Distribution
from ridgevol._errors import InputError, RefusalError, RidgevolError
from ridgevol._formulas import elementary_symmetric, hard_core, hard_core_weights, symmetric_sums
from ridgevol._numbers.enclosure import Enclosure
from ridgevol._numbers.scalars import to_fraction
from ridgevol._numbers.text import to_text
from ridgevol._ridge import RidgeErrorLaw, ridge_error

__version__ = "0.1.0"

__all__ = [
    "Design",
    "Distribution",
    "Enclosure",
    "InputError",
    "RefusalError",
    "Relaxation",
    "RidgeErrorLaw",
    "RidgevolError",
    "design",
    "elementary_symmetric",
    "hard_core",
    "hard_core_weights",
    "relax",
    "ridge_error",
    "symmetric_sums",
    "to_fraction",
    "to_text",
]
