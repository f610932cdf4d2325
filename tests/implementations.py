"""A right implementation, written apart from ridgevol, and wrong ones planted in it."""

import math
from collections import defaultdict
from fractions import Fraction as F
from functools import cache
from itertools import combinations

import numpy as np

import naive

OPS = [
    "normalizer", "marginals", "size_distribution", "expected_objective", "objective_bound",
    "sample", "derandomize",
]  # fmt: skip


class Frozen(dict):
    def __hash__(self):
        return hash(repr(self))


@cache
def _weights(case, order):
    return naive.weights(case, order)


def weights(case, order=None, **changes):
    case = Frozen(case | changes)
    return _weights(case, case["ell"] if order is None else order)


def is_valid(case):
    n, d = len(case["vectors"]), len(case["vectors"][0])
    shaped = len(case["z"]) == n and {len(v) for v in case["vectors"]} == {d}
    signed = (
        min(case["k"], case["lam"], *case["z"]) >= 0 and 0 <= case["ell_prime"] < case["ell"] <= d
    )
    indexed = all(0 <= i < n for i in case["include"] + case["exclude"])
    return shaped and signed and indexed and any(weights(case).values())


class Right:
    """An adapter in this process. A planted fault replaces one of its methods."""

    arithmetic, ops, valid, most_rows = "exact", OPS, staticmethod(is_valid), 12

    def __init__(self, **faults):
        vars(self).update(faults)

    def start(self):
        pass

    def stop(self, gently=False):
        pass

    def error_output(self):
        return ""

    def weights(self, case):
        return weights(case)

    def law(self, case):
        table = self.weights(case)
        total = sum(table.values())
        return {subset: F(weight) / total for subset, weight in table.items() if weight}

    def normalizer(self, case):
        return sum(self.weights(case).values())

    def marginals(self, case):
        law = self.law(case)
        return [sum(p for s, p in law.items() if i in s) for i in range(len(case["z"]))]

    def size_distribution(self, case):
        law = self.law(case)
        return [sum(p for s, p in law.items() if len(s) == j) for j in range(case["k"] + 1)]

    def expected_objective(self, case):
        return sum(p * naive.objective(case, s) for s, p in self.law(case).items())

    def objective_bound(self, case):
        return F(sum(weights(case, case["ell_prime"]).values())) / sum(weights(case).values())

    def derandomize(self, case):
        return min(self.law(case), key=lambda s: naive.objective(case, s))

    def sample(self, case, draws, rng):
        law = self.law(case)
        subsets = list(law)
        return [subsets[j] for j in rng.choice(len(law), draws, p=list(map(float, law.values())))]

    def ask(self, request):
        op, reply = request["op"], {"id": request["id"]}
        if op == "hello":
            return reply | {
                "result": {"name": "test", "arithmetic": self.arithmetic, "ops": self.ops}
            }
        case = dict(request["instance"])
        case["vectors"] = [list(map(F, v)) for v in case["vectors"]]
        case["z"], case["lam"] = list(map(F, case["z"])), F(case.pop("lambda"))
        if len(case["vectors"]) > self.most_rows:
            return reply | {"skip": "too large"}
        if not self.valid(case):
            return reply | {"refuse": "invalid"}
        more = (request["draws"], np.random.default_rng(request["seed"])) if op == "sample" else ()
        try:
            return reply | {"result": getattr(self, op)(case, *more)}
        except (ArithmeticError, ValueError):  # A planted law may not exist here.
            return reply | {"skip": "undefined"}


RIGHT = Right()


def stepwise(case, start, steps, following):
    """Each step moves to one of the sets `following`, in proportion to its weight."""
    if (
        case["support"] == "at_most"
        or case["include"]
        or case["exclude"]
        or not case["lam"]
        or 0 in case["z"]
    ):
        return weights(case)
    law = {start: F(1)}
    for _ in range(steps):
        before, law = law, defaultdict(F)
        for subset, p in before.items():
            options = {s: weights(case, k=len(s))[s] for s in following(subset)}
            for s, weight in options.items():
                law[s] += p * weight / sum(options.values())
    return law


def reverse_removal(case):
    n = len(case["z"])
    return stepwise(case, tuple(range(n)), n - case["k"], lambda s: combinations(s, len(s) - 1))


def one_by_one(case):
    items = range(len(case["z"]))
    return stepwise(
        case, (), case["k"], lambda s: [tuple(sorted({*s, i})) for i in items if i not in s]
    )


def with_singular_values(case):
    """Coins, joined with a determinantal process whose kernel is the root of the right one."""
    if not case["lam"] or case["ell"] < len(case["vectors"][0]) or len(case["z"]) > 5:
        return weights(case)
    p = np.array([float(z / (1 + z)) for z in case["z"]])
    rows = np.array(case["vectors"], float) * np.sqrt(p)[:, None]
    values, basis = np.linalg.eigh(
        rows @ np.linalg.solve(rows.T @ rows + float(case["lam"]) * np.eye(case["ell"]), rows.T)
    )
    kernel = basis * np.sqrt(values * (values > 1e-12)) @ basis.T

    def within(subset):
        out = [i for i in range(len(p)) if i not in subset]
        return np.prod(1 - p[out]) * np.linalg.det(np.eye(len(out)) - kernel[np.ix_(out, out)])

    return {
        s: F(
            abs(
                sum(
                    (-1) ** (len(s) - j) * within(t)
                    for j in range(len(s) + 1)
                    for t in combinations(s, j)
                )
            )
        )
        for s, weight in weights(case).items()
        if weight
    }


def reduced_indices(case, draws, rng):
    rest = [i for i in range(len(case["z"])) if i not in case["include"] + case["exclude"]]
    return [[rest.index(i) if i in rest else i for i in s] for s in RIGHT.sample(case, draws, rng)]


def systematic(case, draws, rng):
    """Madow's method: exactly the right marginals, and another joint law."""
    if case["support"] == "at_most" or not case["lam"]:
        return RIGHT.sample(case, draws, rng)
    totals = np.cumsum(list(map(float, RIGHT.marginals(case))))
    return np.searchsorted(totals, rng.random((draws, 1)) + np.arange(case["k"]), "right").tolist()


def sticky(case, draws, rng):
    """Each draw has the right law, but one in ten repeats the last."""
    samples = RIGHT.sample(case, draws, rng)
    for j in np.flatnonzero(rng.random(draws) < 0.1):
        samples[j] = samples[max(j - 1, 0)]
    return samples


def sometimes(wrong):
    def sample(case, draws, rng):
        right, other = RIGHT.sample(case, draws, rng), wrong(case, draws, rng)
        return [
            b if u < 0.05 else a for a, b, u in zip(right, other, rng.random(draws), strict=True)
        ]

    return sample


def with_replacement(case, draws, rng):
    p = np.array(RIGHT.marginals(case), float)
    return (
        rng.choice(len(p), (draws, case["k"]), p=p / p.sum()).tolist() if p.any() else [[]] * draws
    )


def thresholded(case):
    return weights(case, lam=case["lam"] if case["lam"] > 1e-12 else 0)


def by_float_determinants(case):
    if case["ell"] < len(case["vectors"][0]):
        return weights(case)
    v, ridge = np.array(case["vectors"], float), float(case["lam"]) * np.eye(case["ell"])
    return {
        s: math.prod(case["z"][i] for i in s)
        * F(abs(np.linalg.det(v[list(s)].T @ v[list(s)] + ridge)))
        for s in weights(case)
    }


def overflowing(case):
    products = {s: math.prod(float(case["z"][i]) for i in s) for s in weights(case)}
    terms = {s: products[s] * float(w) for s, w in weights(case, z=[1] * len(case["z"])).items()}
    total = sum(terms.values())
    return [
        sum(w for s, w in terms.items() if i in s) / total if total else math.nan
        for i in range(len(case["z"]))
    ]


def silently_overflowing(case, draws, rng):
    """Conditional Poisson sampling by a table of symmetric polynomials, which may overflow."""
    if any(map(any, case["vectors"])):
        raise ValueError("V is not zero")
    z, k = list(map(float, case["z"])), case["k"]
    table = [[1.0] + [0.0] * k]
    for weight in z:
        table.append([1.0] + [table[-1][j + 1] + weight * table[-1][j] for j in range(k)])
    samples = [[] for _ in range(draws)]
    for subset in samples:
        for i in reversed(range(len(z))):
            left = k - len(subset)
            if left > i or (left and rng.random() * table[i + 1][left] < z[i] * table[i][left - 1]):
                subset.append(i)
    return samples


def called_singular(case):
    v = np.array(case["vectors"], float) if is_valid(case) else None
    return v is not None and (case["lam"] or np.linalg.matrix_rank(v.T @ v) >= case["ell"])


def law(change, ops=("marginals", "sample")):
    return Right(weights=change, ops=list(ops), arithmetic="float64")


def sampler(sample):
    return Right(sample=sample, ops=["sample"])


def uniform(case):
    return {s: 1 for s, weight in weights(case).items() if weight}


# Each with a phrase of the cause that must be named, where one is known.
PLANTED = {
    "no empty set": (law(lambda c: weights(c) | {(): 0}), "without the empty set"),
    "no empty set, in draws alone": (law(lambda c: weights(c) | {(): 0}, ["sample"]), "empty set"),
    "always exactly k": (law(lambda c: weights(c, support="exactly")), "other support"),
    "z ignored": (law(lambda c: weights(c, z=[1] * len(c["z"]))), "z_i = 1"),
    "z squared": (law(lambda c: weights(c, z=[z * z for z in c["z"]])), "z_i squared"),
    "lambda ignored": (law(lambda c: weights(c, lam=0)), "lambda = 0"),
    "lambda squared": (law(lambda c: weights(c, lam=c["lam"] ** 2)), "lambda squared"),
    "ell ignored": (law(lambda c: weights(c, len(c["vectors"][0]))), "determinant in place"),
    "conditions ignored": (law(lambda c: weights(c, include=[], exclude=[])), "without include"),
    "vectors ignored": (law(lambda c: weights(c, 0)), "without the vectors"),
    "reverse removal": (law(reverse_removal), "reverse iterative"),
    "reverse removal, in draws alone": (law(reverse_removal, ["sample"]), "reverse iterative"),
    "one by one": (law(one_by_one, ["sample"]), "one by one"),
    "singular values": (law(with_singular_values), "singular values"),
    "reduced indices": (sampler(reduced_indices), "reduced problem"),
    "indices from 1": (
        sampler(lambda *a: [[i + 1 for i in s] for s in RIGHT.sample(*a)]),
        "from 1",
    ),
    "with replacement": (sampler(with_replacement), "replacement"),
    "right marginals, wrong joint law": (sampler(systematic), "joint law is wrong"),
    "sticky draws": (sampler(sticky), "depends on the one before"),
    "sorted draws": (sampler(lambda *a: sorted(RIGHT.sample(*a))), "depends on the one before"),
    "uniform 5% of the time": (sampler(sometimes(Right(weights=uniform).sample)), ""),
    "the mode 5% of the time": (
        sampler(sometimes(lambda c, n, _: [max(weights(c), key=weights(c).get)] * n)),
        "",
    ),
    "bound for expectation": (
        Right(expected_objective=RIGHT.objective_bound, ops=["expected_objective"]),
        "matches objective_bound",
    ),
    "root taken": (
        Right(
            objective_bound=lambda c: (
                float(RIGHT.objective_bound(c)) ** (1 / (c["ell"] - c["ell_prime"]))
            ),
            ops=["objective_bound"],
            arithmetic="float64",
        ),
        "no root",
    ),
    "single precision": (
        Right(
            marginals=lambda c: np.array(RIGHT.marginals(c), np.float32).tolist(),
            ops=["marginals"],
            arithmetic="float64",
        ),
        "digits are lost",
    ),
    "inexact, said to be exact": (
        Right(normalizer=lambda c: F(float(RIGHT.normalizer(c))), ops=["normalizer"]),
        "digits are lost",
    ),
    "larger branch": (
        Right(
            derandomize=lambda c: max(RIGHT.law(c), key=lambda s: naive.objective(c, s)),
            ops=["derandomize"],
        ),
        "larger branch",
    ),
    "equal weights for relax": (
        Right(relax=lambda c: [F(c["k"], len(c["z"]))] * len(c["z"]), ops=["relax"]),
        "stops early",
    ),
    "nothing refused": (
        Right(
            valid=lambda c: True,
            normalizer=lambda c: RIGHT.normalizer(c) if is_valid(c) else 0,
            ops=["normalizer"],
        ),
        "not checked",
    ),
}

# These are right at the default level.
PLANTED_UNDER_STRESS = {
    "overflow": (
        Right(marginals=overflowing, ops=["marginals"], arithmetic="float64"),
        "huge-weights",
    ),
    "silent overflow": (
        Right(sample=silently_overflowing, valid=lambda c: True, most_rows=100, ops=["sample"]),
        "uniform-huge",
    ),
    "a singular instance answered": (
        Right(
            valid=lambda c: (
                is_valid(c)
                or (
                    not c["lam"]
                    and is_valid(c | {"lam": 1})
                    and any(by_float_determinants(c).values())
                )
            ),
            normalizer=lambda c: sum(weights(c).values()),
            ops=["normalizer"],
        ),
        "stress/invalid-",
    ),
    "rank by threshold": (
        Right(valid=lambda c: is_valid(c) and any(thresholded(c).values()), ops=["marginals"]),
        "tiny-lambda",
    ),
    "noise for a volume": (
        Right(weights=by_float_determinants, ops=["marginals"], arithmetic="float64"),
        "nearly-parallel",
    ),
    "a singular design scores best": (
        Right(
            derandomize=lambda c: min(
                weights(c),
                key=lambda s: (
                    naive.objective(c, s)
                    if weights(c)[s]
                    else -by_float_determinants(c)[s] or math.inf
                ),
            ),
            ops=["derandomize"],
        ),
        "singular-subsets",
    ),
    "a regular design called singular": (
        Right(valid=called_singular, ops=["marginals"]),
        "column-scales",
    ),
}
