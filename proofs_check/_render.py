"""An audit report as text for a terminal, as Markdown, and as JUnit XML."""

import textwrap
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from typing import Any

from _ridgevol_io import junit
from _ridgevol_io.text import counted, markdown, table
from proofs_check._report import decimal
from ridgevol import to_fraction

Entry = dict[str, Any]
_SHORT = 15  # Characters of a fraction that is shown as it is.
_BROKEN = {"<=": ">", "<": "≥", "=": "≠"}
_NAMES = {
    "lam": "λ", "eps": "ε", "beta": "β", "alpha": "α", "sigma2": "σ²", "mu": "μ", "gamma": "γ",
    "ell": "ℓ", "ell_prime": "ℓ′", "w": "w*", "top": "‖M‖", "mass": "x(R)", "delta": "δ",
}  # fmt: skip


def forms(entry: Entry) -> Iterator[tuple[str, Entry]]:
    return ((name, entry[name]) for name in ("printed", "repaired") if name in entry)


def spell_number(value: str | list[str], digits: int = 7) -> str:
    if isinstance(value, str) and len(value) <= _SHORT:
        return value
    exact = to_fraction(value) if isinstance(value, str) else Fraction(value[0])
    return decimal(exact, digits)


def _spell(value: Any) -> str:
    """A variable, with a long run of equal entries as "191 × 1"."""
    if isinstance(value, dict):
        known = ((name, inner) for name, inner in value.items() if inner != [] or name == "R")
        return ", ".join(f"{_NAMES.get(name, name)} = {_spell(inner)}" for name, inner in known)
    if not isinstance(value, list):
        return str(value)
    runs = [(_spell(inner), len(list(run))) for inner, run in groupby(value)]
    return f"[{', '.join(f'{n} × {x}' if n > 4 else ', '.join([x] * n) for x, n in runs)}]"


def spell_comparison(found: Entry, sign: str | None = None) -> str:
    """An instance and its two sides. Without `sign`, the claim is shown to be broken."""
    digits = 7
    while digits < 28 and spell_number(found["left"], digits) == spell_number(
        found["right"], digits
    ):
        digits += 7
    left, right = (spell_number(found[side], digits) for side in ("left", "right"))
    label = f" ({found['label']})" if found["label"] else ""
    instance = _spell(found["instance"].get("case", found["instance"]))
    return f"{instance}: {left} {sign or _BROKEN[found['relation']]} {right}{label}"


def spell_claim(form: Entry) -> str:
    given = form["hypotheses"]
    return f"Hypotheses: {given}. Conclusion: {form['conclusion']}" if given else ""


def evidence(form: Entry) -> str:
    if form["verdict"] == "refuted":
        return "\nand ".join(map(spell_comparison, form["witnesses"]))
    if form["verdict"] == "holds":
        exact = form["tightest"]["relation"] == "="
        margin = "each an exact equality" if exact else f"tightest margin {form['margin']}"
        return f"on {counted(form['instances'], 'instance')}, {margin}"
    return str(form.get("scope") or form.get("reason") or form["conclusion"])


def _summary(report: Entry) -> str:
    entries = report["statements"]
    counts = Counter(entry["printed"]["verdict"] for entry in entries)
    printed = ", ".join(f"{count} {verdict}" for verdict, count in counts.most_common())
    lines = [f"{counted(len(entries), 'statement')}, seed {report['seed']}: {printed}."]
    if repairs := [entry["repaired"]["verdict"] for entry in entries if "repaired" in entry]:
        standing = sum(verdict in ("proved", "holds") for verdict in repairs)
        lines.append(f"Repairs that stand: {standing} of {len(repairs)}.")
    if report["differing"]:
        return " ".join([*lines, f"NOT AS RECORDED: {', '.join(report['differing'])}."])
    return " ".join([*lines, "Every verdict is the recorded one."])


def _cell(form: Entry | None) -> str:
    if form is None:
        return ""
    text = form["verdict"]
    if text == "holds":
        text += f" ({form['instances']}; margin {form['margin']})"
    return str(text if form["verdict"] == form["recorded"] else f"{text}, NOT {form['recorded']}")


def _details(entry: Entry) -> str:
    lines = [f"{entry['id']}: {entry['where']}"]
    for name, form in forms(entry):
        if form["hypotheses"]:
            lines += [
                f"  {name + ':':10}if {form['hypotheses']}",
                f"{'':12}then {form['conclusion']}",
            ]
        lines.append(f"{'':12}{form['verdict']}: {evidence(form)}")
        if (
            form["verdict"] == "holds"
            and form["tightest"]["label"]
            and form["tightest"]["relation"] != "="
        ):
            lines.append(f"{'':12}tightest at {spell_comparison(form['tightest'], '≤')[-300:]}")
    if "finding" in entry:
        lines.append(f"  {entry['finding']['weight']}: {entry['finding']['text']}")
    wrapped = (
        textwrap.fill(part, 100, initial_indent=" " * 12 * bool(j), subsequent_indent=" " * 14)
        for line in lines
        for j, part in enumerate(line.split("\n"))
    )
    return "\n".join(wrapped)


def as_text(report: Entry, detailed: bool) -> str:
    entries = report["statements"]
    if detailed:
        return "\n\n".join([*map(_details, entries), _summary(report)])
    rows = [
        [
            e["id"],
            _cell(e["printed"]),
            _cell(e.get("repaired")),
            e.get("finding", {}).get("weight", ""),
        ]
        for e in entries
    ]
    listing = table([["statement", "as printed", "as repaired", "finding"], *rows])
    surprises = [_details(entry) for entry in entries if entry["id"] in report["differing"]]
    return "\n\n".join([listing, *surprises, _summary(report)])


def as_markdown(report: Entry) -> str:
    lines = ["# Audit of arXiv:2006.11182", "", markdown(_summary(report)), ""]
    lines += ["| statement | form | claim | verdict | evidence |", "|---|---|---|---|---|"]
    for entry in report["statements"]:
        for name, form in forms(entry):
            found = evidence(form).replace("\n", "; ")
            cells = (entry["id"], name, spell_claim(form), form["verdict"], found)
            lines.append(f"| {' | '.join(map(markdown, cells))} |")
    return "\n".join(lines) + "\n"


def as_junit(report: Entry) -> bytes:
    """A test passes if its verdict is the recorded one, be that `refuted`."""
    cases = []
    for entry in report["statements"]:
        for name, form in forms(entry):
            text = f"{form['verdict']}: {evidence(form)}"
            if form["verdict"] != form["recorded"]:
                outcome, text = "failure", f"recorded as {form['recorded']}, but {text}"
            else:
                outcome = "skipped" if form["verdict"] == "not-checkable" else ""
            cases.append(junit.Case(entry["id"], name, outcome, text))
    return junit.document("proofs-check", cases)


def witnesses(report: Entry) -> Entry:
    """What scripts/recheck_witnesses.py reads."""
    found = [
        {"id": entry["id"]} | witness
        for entry in report["statements"]
        for witness in entry["printed"].get("witnesses", [])
    ]
    return {"format": report["format"], "witnesses": found}
