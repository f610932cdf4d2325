"""A constants report as text and as a figure."""

from fractions import Fraction
from typing import Any

from _ridgevol_io.plots import two_panels
from _ridgevol_io.text import counted, table
from proofs_check._constants import constants
from proofs_check._constants.tails import is_valid, poisson_above
from proofs_check._maths.paper import chernoff, paper_beta, paper_k
from proofs_check._maths.reals import ends, sqrt, with_rising_precision
from proofs_check._report import decimal

Report = dict[str, Any]
_EPSILONS = [Fraction(percent, 100) for percent in (5, 7, 10, 15, 20, 30, 40, 50, 65, 80, 99)]
_POINTS = 80


def _short(value: str | list[str]) -> str:
    return decimal(Fraction(value if isinstance(value, str) else value[0]), 6)


def _spell_instance(found: Report) -> str:
    return (
        f"{counted(found['unit_vectors'], 'unit vector')} with x = {_short(found['unit_x'])}, "
        f"{counted(found['zero_vectors'], 'zero vector')} "
        f"with x = {decimal(Fraction(found['zero_x']), 9)}, "
        f"lambda = {_short(found['lambda'])}: ratio {_short(found['ratio'])}"
    )


def _epsilons_as_text(report: Report) -> str:
    best = (
        f"the exact tail, best beta {_short(report['best_beta'])}"
        if report["best_beta"]
        else "the exact tail, best beta"
    )
    ways = {
        "the paper's condition (20)": "paper_epsilon",
        "the exact tail, the paper's beta": "sufficient_epsilon",
        best: "best_beta_epsilon",
    }
    rows = [
        [way, _short(report[key]) if report[key] else "none below 1"] for way, key in ways.items()
    ]
    title = f"d = {report['d']}, k = {report['k']:,}, lambda' = {report['lambda_prime']}"
    return f"{title}\n\n{table([['by', 'epsilon proved for every x'], *rows])}"


def as_text(report: Report) -> str:
    if "k" in report:
        return _epsilons_as_text(report)
    hardest, at_best = report["hardest"], report["hardest_at_best_beta"]
    beta = _short(report["paper_beta"])
    rows = [
        ["by", "beta", "proved from k", "seen to fail at k"],
        ["the paper's condition (20)", beta, str(report["paper_k"]), ""],
        ["the exact tail", beta, str(report["sufficient_k"]), str(hardest["k"]) if hardest else ""],
        [
            "the exact tail, best beta", _short(report["best_beta"]), str(report["best_beta_k"]),
            str(at_best["k"]) if at_best else "",
        ],
    ]  # fmt: skip
    title = f"d = {report['d']}, epsilon = {report['epsilon']}, lambda' = {report['lambda_prime']}"
    parts = [title, table(rows)]
    if hardest:
        limit = " (for lambda' = 0, the failures are at 1e-9)" * (report["lambda_prime"] == "0")
        parts.append(f"Hardest instance found{limit}:\n{_spell_instance(hardest)}")
    else:
        parts.append("No instance was found that misses the guarantee.")
    if trial := report.get("trial"):
        verdict = trial["verdict"] + (
            f"\n{_spell_instance(trial['witness'])}" if "witness" in trial else ""
        )
        parts.append(
            f"With {trial['linear']} and {trial['logarithmic']} for 10 and 60, k = {trial['k']}. "
            f"At this d and epsilon that is {verdict}"
        )
    return "\n\n".join(parts)


def _tails(d: int, eps: Fraction, scaled: Fraction) -> list[tuple[int, float, float]]:
    beta, top = paper_beta(eps, sqrt(1 + scaled)), paper_k(d, eps)
    sizes = sorted({top * step // _POINTS for step in range(1, _POINTS + 1)})
    return [
        (k, float(ends(chernoff(k, d, beta))[1]), float(ends(poisson_above(k / beta, k - d))[1]))
        for k in sizes
        if k > d and is_valid(k, d, beta)
    ]


def figure(report: Report) -> Any:
    d, scaled = report["d"], Fraction(report["lambda_prime"])
    eps = Fraction(report.get("epsilon") or report["sufficient_epsilon"] or "1/2")
    drawing, left, right = two_panels()
    curve = [constants(d, each, lambda_prime=scaled) for each in _EPSILONS]
    for key, name in (
        ("paper_k", "the paper's condition (20)"),
        ("sufficient_k", "proved, the paper's β"),
        ("best_beta_k", "proved, best β"),
    ):
        left.plot(list(map(float, _EPSILONS)), [point[key] for point in curve], label=name)
    failing = [point["hardest"]["k"] if point["hardest"] else None for point in curve]
    left.plot(list(map(float, _EPSILONS)), failing, "--", color="C1", label="fails, the paper's β")
    left.set(xlabel="ε", ylabel="k", yscale="log", title=f"Required k, at d = {d}, λ′ = {scaled}")
    sizes, bounds, tails = zip(*with_rising_precision(lambda: _tails(d, eps, scaled)), strict=True)
    right.plot(sizes, bounds, label="the Chernoff bound of (19)")
    right.plot(sizes, tails, label="the exact worst tail (Poisson)")
    right.set(
        xlabel="k", ylabel="Pr[Y > k − d]", yscale="log", title=f"The tail, at ε = {float(eps):g}"
    )
    left.legend()
    right.legend()
    return drawing
