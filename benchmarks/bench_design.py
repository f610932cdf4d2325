"""The relaxation beside cvxpy, and designs beside the paper's algorithm and a uniform subset."""

import json

import numpy as np

import ridgevol
from bench_exact import table
from bench_float import gaussian, memory
from harness import DATA, command, faster, have_data, measure, row, within

FILES = [
    ("bodyfat.csv", ["BodyFat"], 30, "1"),
    ("abalone.data", ["Sex", "Rings"], 50, "0.01"),
    ("mg_scale.csv", [], 30, "0.001"),
]
SEEDS = 100


def ours(function, n, d, k):
    vectors, _ = gaussian(n, d)
    return lambda: getattr(ridgevol, function)(vectors, k, 1).objective


def by_cvxpy(n, d, k):
    import cvxpy

    vectors, _ = gaussian(n, d)

    def work():
        # One block [[Z, I], [I, T]] ⪰ 0. cvxpy's own tr_inv makes d blocks, and is far slower.
        x, block = cvxpy.Variable(n), cvxpy.Variable((2 * d, 2 * d), PSD=True)
        a, b = np.triu_indices(d)
        scatter = block[a, b] == (vectors[:, a] * vectors[:, b]).T @ x + (a == b)
        limits = [scatter, block[:d, d:] == np.eye(d), x >= 0, x <= 1, cvxpy.sum(x) == k]
        return cvxpy.Problem(cvxpy.Minimize(cvxpy.trace(block[d:, d:])), limits).solve("CLARABEL")

    return work


def rows_of(name, dropped):
    if dropped:
        return np.array(table(name, dropped, 0, 0)["vectors"], float)
    lines = [
        dict(word.split(":") for word in line.split()[1:])
        for line in (DATA / name).read_text().splitlines()
    ]
    return np.array([[line.get(str(j), 0) for j in range(1, 7)] for line in lines], float)


def compare(name, dropped, k, lam):
    flags = [word for column in dropped for word in ("--drop", column)]
    timing = command("ridgevol", "design", DATA / name, *flags, "-k", k, "--lambda", lam, "--json")
    answer, vectors = json.loads(timing.value), rows_of(name, dropped)
    met = answer["gap"] < 0.005 and timing.seconds < 3
    row(
        f"`ridgevol design`, {name}, k = {k}, λ = {lam}",
        f"gap {answer['gap']:.2%}, {timing}",
        "0.5%, 3 s",
        met,
    )
    rng, ridge = np.random.default_rng(0), float(lam) * np.eye(vectors.shape[1])
    uniform = [rng.choice(vectors, k, replace=False) for _ in range(SEEDS)]
    objectives = {
        "derandomized": [ridgevol.design(vectors, k, lam, method="derandomized").objective],
        "paper": [
            ridgevol.design(vectors, k, lam, method="paper", seed=s).objective for s in range(SEEDS)
        ],
        "uniform": [np.trace(np.linalg.inv(v.T @ v + ridge)) for v in uniform],
    }
    gaps = (
        f"{way} {np.mean(values) / answer['lower_bound'] - 1:.1%}"
        for way, values in objectives.items()
    )
    row("the mean gap of other methods there", ", ".join(gaps))


def main():
    relaxed, peer = measure(ours, "relax", 10**4, 20, 200), measure(by_cvxpy, 10**4, 20, 200)
    assert abs(relaxed.value / peer.value - 1) < 1e-4
    faster("`relax`, n = 10,000, d = 20, k = 200", relaxed, "cvxpy with Clarabel", peer, 300)
    within(
        "`design`, n = 100,000, d = 20, k = 200",
        measure(ours, "design", 10**5, 20, 200),
        10,
        memory(10**5, 20),
    )
    for settings in FILES if have_data() else []:
        compare(*settings)
