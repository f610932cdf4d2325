"""Section 7: the sampler and the deterministic algorithm. `case` holds an oracle instance."""

from fractions import Fraction
from functools import partial
from typing import Any

import ridgevol
from proofs_check._catalogue.entries import Finding, Form, Statement
from proofs_check._evidence.checks import searched
from proofs_check._evidence.domains import Drawn
from proofs_check._maths.matrices import E, Subset, array, monomial, rows, scatter, subsets
from proofs_check._maths.reals import Real, power
from proofs_check._maths.relations import Relations, at_most, equal, require
from ridgevol.testing import instances

Case = dict[str, Any]


def cases(**options: Any) -> Drawn:
    return Drawn(lambda draw: draw(instances(max_n=5, **options)))


def _listed(case: Case) -> ridgevol.Distribution:
    require(case["k"] >= 1)
    return ridgevol.Distribution(**case, engine="enumerate")


def _root(case: Case, value: Real) -> Real:
    return power(value, Fraction(1, case["ell"] - case["ell_prime"]))


def _mean_root(case: Case) -> Real:
    law = _listed(case)
    return law.expectation(lambda S: _root(case, law.objective(S)))


def _output(case: Case) -> Real:
    """ρ of the set that the polynomial-time algorithm returns."""
    return _listed(case).objective(ridgevol.Distribution(**case).derandomize())


def as_printed(case: Case) -> Relations:
    require(len(_listed(case).law()) > 1)  # Else the sides are one irrational number.
    yield at_most(_mean_root(case), _root(case, _output(case)), "the mean, and the output")


def reversed_sign(case: Case) -> Relations:
    require(len(_listed(case).law()) > 1)
    yield at_most(_root(case, _output(case)), _mean_root(case), "the output, and the mean")


def as_repaired(case: Case) -> Relations:
    yield at_most(_output(case), _listed(case).objective_bound())


def item_by_item(case: Case) -> Relations:
    mu, n = ridgevol.Distribution(**case), len(case["vectors"])
    for S, chance in list(_listed(case).law().items())[:4]:
        product = Fraction(1)
        for i in range(n):
            before = mu.given([j for j in S if j < i], [j for j in range(i) if j not in S])
            product *= before.marginals()[i] if i in S else 1 - before.marginals()[i]
        yield from equal(product, chance)


def _sums(case: Case, include: Subset) -> list[list[Fraction]]:
    return ridgevol.symmetric_sums(
        case["vectors"], case["k"], case["z"], include=include, exclude=case["exclude"]
    )


def lemma_7_2(case: Case) -> Relations:
    V, inside, outside = array(case["vectors"]), set(case["include"]), set(case["exclude"])
    for size, sums in enumerate(_sums(case, case["include"])):
        sets = [S for S in subsets(len(V), [size]) if inside <= set(S) and not outside & set(S)]
        for order, value in enumerate(sums):
            small = (monomial(case["z"], S) * E(order, rows(V, S) @ rows(V, S).T) for S in sets)
            large = (monomial(case["z"], S) * E(order, scatter(rows(V, S), 0)) for S in sets)
            yield from equal(value, sum(small), sum(large))


def recipe(case: Case, first_size: int = 0) -> Relations:
    """The proof's marginals, from the sums of Lemma 7.2, for ℓ = d."""
    k, d, lam = case["k"], case["ell"], Fraction(case["lam"])
    sizes = range(first_size, k + 1) if case["support"] == "at_most" else [k]

    def total(include: Subset) -> Real:
        sums = _sums(case, include)
        return sum(lam ** (d - h) * sums[size][h] for size in sizes for h in range(d + 1))

    marginals, whole = _listed(case).marginals(), total(case["include"])
    require(whole > 0)
    for i, marginal in enumerate(marginals):
        if i not in (*case["include"], *case["exclude"]):
            yield from equal(marginal, total((*case["include"], i)) / whole, label=f"item {i}")


def equation_35(case: Case) -> Relations:
    yield from equal(_mean_root(case), _listed(case).objective_bound(), label="(33), and (35)")


def equation_35_repaired(case: Case) -> Relations:
    law = _listed(case)
    mean, quotient = law.expected_objective(), ridgevol.Distribution(**case).objective_bound()
    yield from equal(mean, quotient) if case["lam"] else [at_most(mean, quotient)]


def _witness(vectors: list[list[int]], lam: int, support: str, ell_prime: int = 0) -> Case:
    case = {"vectors": vectors, "k": 1, "lam": lam, "z": [1] * len(vectors), "support": support}
    orders = {"ell": len(vectors[0]), "ell_prime": ell_prime}
    return {"case": case | orders | {"include": [], "exclude": []}}


_WHOLE, _PLAIN = cases(conditioned=False), cases(conditioned=False, lam=Fraction(0))
_OUTPUT = "S* is the algorithm's output, m = ℓ − ℓ′"
_QUOTIENT = "Σ z^S E_ℓ′(Z_S) / Σ z^S E_ℓ(Z_S)"
_REPAIR = f"ρ(S*) ≤ {_QUOTIENT}"
_FOLLOW = "the algorithm follows only branches of positive weight"

STATEMENTS = [
    Statement(
        "running-times",
        "The running times of section 7",
        Form(
            "",
            "Asymptotic. The bound of Lemma 7.2 takes log 0 at I = ∅, and the proof of Theorem 7.3 "
            "drops a factor d that the theorem has.",
        ),
    ),
    Statement(
        "theorem-7.1",
        "Theorem 7.1 and (30)",
        Form(
            f"λ = 0, {_OUTPUT}",
            "ρ(S*)^(1/m) ≥ E ρ(S)^(1/m)",
            searched(as_printed, case=_PLAIN),
            witnesses=[_witness([[1], [2]], 0, "exactly")],
        ),
        Form(_FOLLOW, _REPAIR, searched(as_repaired, case=_PLAIN)),
        Finding(
            "misleads an implementer", "The inequality points the wrong way, as in theorem-7.3."
        ),
        also=["equation-30"],
    ),
    Statement(
        "lemma-7.2",
        "Lemma 7.2",
        Form(
            "I and J disjoint, k₀ ≤ k, d₀ ≤ d",
            "the oracle's polynomial-time sums equal (31), with either Gram matrix",
            searched(lemma_7_2, case=cases(lam=1)),
        ),
        also=["equation-31"],
    ),
    Statement(
        "theorem-7.3",
        "Theorem 7.3 and (34)",
        Form(
            f"λ ≥ 0, {_OUTPUT}",
            "ρ(S*)^(1/m) ≥ E ρ(S)^(1/m)",
            searched(as_printed, case=_WHOLE),
            witnesses=[_witness([[1]], 1, "at_most")],
        ),
        Form(_FOLLOW, _REPAIR, searched(as_repaired, case=_WHOLE)),
        Finding(
            "misleads an implementer",
            "The inequality points the wrong way: the algorithm takes the smaller branch. "
            "Reversing it is not enough; see equation-34-reversed.",
        ),
        also=["equation-34"],
    ),
    Statement(
        "equation-34-reversed",
        "(34) as it was evidently meant",
        Form(
            f"λ ≥ 0, {_OUTPUT}",
            "ρ(S*)^(1/m) ≤ E ρ(S)^(1/m)",
            searched(reversed_sign, case=_WHOLE),
            witnesses=[
                _witness([[1, 2], [2, 2]], 1, "at_most"),
                _witness([[3], [4]], 0, "at_most"),
            ],
        ),
        Form(_FOLLOW, _REPAIR, searched(as_repaired, case=cases())),
        Finding(
            "misleads an implementer",
            "The algorithm compares (35), not (33), so it can miss the mean if m > 1 or λ = 0. "
            "A test against the mean would reject correct code.",
        ),
    ),
    Statement(
        "theorem-7.3-sampler",
        "Theorems 7.1 and 7.3, the sampler",
        Form(
            "the normalizer is positive",
            "deciding the items in turn, each by its marginal (32), draws from μ′",
            searched(item_by_item, case=_WHOLE),
        ),
        also=["equation-32"],
    ),
    Statement(
        "theorem-7.3-sizes",
        "The proof of Theorem 7.3, the marginal",
        Form(
            "ℓ = d, and for sets of size ≤ k the sums run over k₀ = 1, …, k",
            "the marginal is Σ_h λ^(d−h) (31) with i included, over the same without",
            searched(partial(recipe, first_size=1), case=cases(ell=None)),
            witnesses=[_witness([[1]], 1, "at_most")],
        ),
        Form("the sums run over k₀ = 0, …, k", "the same", searched(recipe, case=cases(ell=None))),
        Finding("misleads an implementer", "The empty set has weight λ^d, and must be counted."),
    ),
    Statement(
        "equation-35",
        "(33) and (35)",
        Form(
            "λ ≥ 0, m = ℓ − ℓ′, the sums and the mean given I and J",
            f"E ρ(S)^(1/m) = {_QUOTIENT}",
            searched(equation_35, case=cases()),
            witnesses=[_witness([[1, 0]], 1, "exactly"), _witness([[1]], 0, "at_most")],
        ),
        Form(
            "the same",
            f"E ρ(S) ≤ {_QUOTIENT}, with equality for λ > 0",
            searched(equation_35_repaired, case=cases()),
        ),
        Finding(
            "misleads an implementer",
            "(35) is the mean of ρ, not of its root, and at λ = 0 only a bound on that.",
        ),
        also=["equation-33"],
    ),
]
