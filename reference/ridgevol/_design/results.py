"""What `relax` and `design` return."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ridgevol._errors import RefusalError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Relaxation:
    """A weight for each row, their objective ρ, and a bound below the least ρ, all in floats.

    `rank` is the dimension that was worked in. It is below d only at λ = 0.
    """

    weights: "NDArray[np.float64]"
    objective: float
    lower_bound: float
    rank: int


@dataclass(frozen=True, eq=False)
class Design:
    """The chosen rows in order, a repeated one as often as it is run.

    `objective` is their exact ρ, rounded to a float. No choice has ρ below `lower_bound`, and `gap`
    is at least objective/lower_bound − 1. Those two are proved in fractions if `certified`, which
    is so for the A-criterion, and rest on floats otherwise. `guarantee_applies` says whether
    Theorem 6.1 covers the run: its condition is k ≥ `required_k`.
    """

    subset: tuple[int, ...]
    objective: float
    lower_bound: float
    gap: float
    guarantee_applies: bool
    required_k: int
    relaxation: Relaxation = field(repr=False)
    _document: Callable[[], dict[str, Any]] | None = field(repr=False)

    @property
    def certified(self) -> bool:
        return self._document is not None

    def certificate(self) -> dict[str, Any]:
        """The proof of `lower_bound`, as JSON data for scripts/check_certificate.py."""
        if self._document is None:
            raise RefusalError("only the A-criterion has a certificate; drop ell and ell_prime")
        return self._document()
