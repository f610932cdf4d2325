"""Brute force in plain NumPy. Run: ridgevol check -- python numpy_adapter.py"""

import json
import math
import sys
from itertools import combinations

import numpy as np

OPS = [
    "normalizer",
    "marginals",
    "size_distribution",
    "expected_objective",
    "objective_bound",
    "sample",
]


def answer(request, vectors, k, z, support, ell, ell_prime, include, exclude, **rest):
    n, d, lam = len(vectors), len(vectors[0]), rest["lambda"]
    shaped = len(z) == n and all(len(v) == d for v in vectors) and 0 <= ell_prime < ell <= d
    if not shaped or min(k, lam, *z) < 0 or not all(0 <= i < n for i in include + exclude):
        return {"refuse": "a field is out of range"}
    sizes = [k] if support == "exactly" else range(k + 1)
    if sum(math.comb(n, size) for size in sizes) > 10_000:
        return {"skip": "too many subsets for brute force"}
    sets = [list(s) for size in sizes for s in combinations(range(n), size)]
    sets = [s for s in sets if set(include) <= set(s) and not set(exclude) & set(s)]
    terms = np.zeros((len(sets), d + 1))  # z^S E_j(Z_S), for j = 0 ... d
    for row, s in zip(terms, sets, strict=True):
        chosen = np.array(vectors)[s]
        values = np.linalg.eigvalsh(chosen.T @ chosen)
        row[:] = np.prod(np.array(z)[s]) * np.poly(-lam - values * (values > 1e-9))
    if not (total := terms[:, ell].sum()) > 0:
        return {"refuse": "no subset has positive weight"}
    p = terms[:, ell] / total
    if request["op"] == "sample":
        drawn = np.random.default_rng(request["seed"]).choice(len(sets), request["draws"], p=p)
        return {"result": [sets[j] for j in drawn]}
    quantities = {
        "normalizer": total,
        "marginals": [p @ [i in s for s in sets] for i in range(n)],
        "size_distribution": [p @ [len(s) == j for s in sets] for j in range(k + 1)],
        "expected_objective": terms[p > 0, ell_prime].sum() / total,
        "objective_bound": terms[:, ell_prime].sum() / total,
    }
    return {"result": quantities[request["op"]]}


for line in sys.stdin:
    request = json.loads(line)
    if request["op"] == "hello":
        reply = {"result": {"name": "plain NumPy", "arithmetic": "float64", "ops": OPS}}
    else:
        reply = answer(request, **request["instance"])
    print(json.dumps({"id": request["id"], **reply}), flush=True)
