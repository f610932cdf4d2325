"""docs/errata.md, made from the catalogue. `proofs-check errata` prints it."""

from typing import Any

from _ridgevol_io.text import markdown
from proofs_check._audit import audit
from proofs_check._catalogue import CATALOGUE
from proofs_check._render import spell_claim, spell_comparison

_OPENING = """\
# Errata for Tantipongpipat (2020), arXiv:2006.11182

**The main result stands.** Algorithm 1 has the ratio 1 + ε/√(1 + λ′) that the paper claims, under
the paper's own condition (20). Theorem 6.1 leaves Σx = k unsaid, and its proof has a gap for
β > 2, which [a short argument](#closing-the-gap-for-β--2) closes. The other slips below are
local, and each has a repair.

`proofs-check errata` prints this page, and `proofs-check audit ID` checks any entry again.
Candidates are the rows of V, numbered from 0. M_x = Σ x_i v_i v_iᵀ, f(M) = tr M⁻¹,
s = √(1 + λ′), P(T) = Pr\\[S ⊇ T\\] under μ, ρ = E_ℓ′/E_ℓ, and OPT is the least tr Z_S⁻¹ of a k-set.
A witness lists μ as pairs of a set and its mass.
"""

_CLOSING = """\
## Closing the gap for β > 2

Let Σx ≤ k and t = ε/(4s), which equals ε²/(16(β − 1)). Toss a coin of chance x_i/β for each item
outside a set R of at most d items, and let Y count the heads. Then P(R) is proportional to
x^R β^(−|R|) Pr\\[Y ≤ k − |R|\\], with one factor for all R. So μ is (1/(1 − t), β)-near-pairwise
independent as soon as Pr\\[Y > k − d\\] ≤ t.

- For β ≤ 2 the paper's route gives this. (26) implies (β − 1)k > βd, so the repaired Lemma 5.1
  applies, and Claim 1 bounds the tail by (ε/4)^s ≤ t.
- For β ≥ 2, Y has mean at most k/2 and variance at most k/β, and (20) gives k/2 > d. By
  Chebyshev's inequality the tail is at most (k/β)/(k/2 − d)², and `large-beta` proves that this
  is below t.

The rest is the paper's: Theorem 4.3 and Claim 2 bound the ratio by (1 + t)/(1 − t), which (29)
bounds by 1 + ε/s. The one change to the text is to take ε′ = t in (27). The audit proves each
scalar step; the two probabilistic steps are textbook inequalities, and it checks their
conclusion on instances.
"""

_ORDER = ("misleads an implementer", "gap in a proof", "unstated hypothesis", "typo")
_HEADINGS = ("Slips that mislead an implementer", "Gaps in proofs", "Unstated hypotheses", "Typos")


def _entry(entry: dict[str, Any]) -> str:
    printed, repaired = entry["printed"], entry["repaired"]
    items = [
        ("As printed", spell_claim(printed)),
        *(("Witness", spell_comparison(witness)) for witness in printed.get("witnesses", [])),
        (f"Repaired ({repaired['verdict']})", spell_claim(repaired)),
    ]
    listed = "".join(f"- **{name}.** {markdown(text)}.\n" for name, text in items)
    return (
        f"### {entry['where']}\n\n`{entry['id']}`. {markdown(entry['finding']['text'])}\n\n{listed}"
    )


def errata() -> str:
    entries = audit([name for name, statement in CATALOGUE.items() if statement.finding])[
        "statements"
    ]
    parts = [_OPENING]
    for weight, heading in zip(_ORDER, _HEADINGS, strict=True):
        parts += [
            f"## {heading}\n",
            *(_entry(e) for e in entries if e["finding"]["weight"] == weight),
        ]
    return "\n".join([*parts, _CLOSING])
