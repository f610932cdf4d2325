"""DPPy's k-DPP sampler. Run: ridgevol check -- python dppy_adapter.py

For λ > 0, subsets of exactly k and ℓ = d, the law is the k-DPP with L = Z^½ (I + VVᵀ/λ) Z^½.
"""

import contextlib
import json
import sys

import numpy as np
from dppy.finite_dpps import FiniteDPP


def answer(request, vectors, k, z, support, ell, ell_prime, include, exclude, **rest):
    lam, n = rest["lambda"], len(vectors)
    plain = support == "exactly" and ell_prime < ell and not (include or exclude)
    if (
        not plain
        or any(len(v) != ell for v in vectors)
        or lam <= 0
        or len(z) != n
        or min(z) < 0
        or k < 1
    ):
        return {"skip": "not a k-DPP"}
    v, root, rng = np.array(vectors), np.sqrt(z), np.random.RandomState(request["seed"])
    try:
        process = FiniteDPP("likelihood", L=np.outer(root, root) * (np.eye(n) + v @ v.T / lam))
        draws = [process.sample_exact_k_dpp(k, random_state=rng) for _ in range(request["draws"])]
    except ValueError as error:
        return {"refuse": str(error)}
    return {"result": [[int(i) for i in draw] for draw in draws]}


for line in sys.stdin:
    request = json.loads(line)
    with contextlib.redirect_stdout(sys.stderr):  # Standard output is for replies alone.
        if request["op"] == "hello":
            reply = {"result": {"name": "DPPy", "arithmetic": "float64", "ops": ["sample"]}}
        else:
            reply = answer(request, **request["instance"])
    print(json.dumps({"id": request["id"], **reply}), flush=True)
