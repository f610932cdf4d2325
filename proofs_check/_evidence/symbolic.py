"""Proofs by SymPy. A prover returns the scope of its proof, or None if it found none."""

from collections.abc import Iterator, Mapping
from itertools import count
from typing import Any

import sympy

from proofs_check._evidence.domains import Domain, Instance, Range, Size, call, resolve
from proofs_check._maths.relations import Claim, Relation

Variables = Mapping[str, Domain]


def _shapes(variables: Variables) -> list[Instance]:
    shapes: list[Instance] = [{}]
    for name, domain in variables.items():
        if isinstance(domain, Size):
            shapes = [s | {name: value} for s in shapes for value in domain.values(s, True)]
    return shapes


def _scope(variables: Variables, method: str) -> str:
    sizes = [
        f"{name} ≤ {d.proved}" for name, d in variables.items() if isinstance(d, Size) and d.proved
    ]
    return f"{method}, for all real values{' with ' + ', '.join(sizes) if sizes else ''}"


def _generic(variables: Variables, shape: Instance, supply: Iterator[Any]) -> Instance:
    instance = dict(shape)
    for name, domain in variables.items():
        if name not in shape:
            instance[name] = domain.generic(supply.__next__, instance)
    return instance


def prove_identity(claim: Claim, variables: Variables) -> str | None:
    """Compute both sides in the field of rational functions of every entry, for each shape."""
    relations = 0
    for shape in _shapes(variables):
        counter = count()
        _generic(variables, shape, counter)
        _, *indeterminates = sympy.field(sympy.symbols(f"t:{next(counter) + 1}"), sympy.ZZ)
        for left, sign, right, _ in call(claim, _generic(variables, shape, iter(indeterminates))):
            if sign != "=" or left - right != 0:
                return None
            relations += 1
    return _scope(variables, "a SymPy identity") if relations else None


def _parametrized(domain: Range, instance: Instance) -> list[Any]:
    """Expressions in a new variable u ≥ 0, or u > 0, that together cover the range."""
    low, high = sympy.sympify(resolve(domain.low, instance)), resolve(domain.high, instance)
    closed = domain.ends[0] == "[" if high is None else domain.ends[1] == "]"
    u = sympy.Dummy(nonnegative=True) if closed else sympy.Dummy(positive=True)
    if high is None:
        return [low + u]
    return [low + (high - low) / (1 + u), *([low] if domain.ends[0] == "[" else [])]


def _follows(relation: Relation) -> bool:
    left, right = sympy.sympify(relation.left), sympy.sympify(relation.right)
    roots = any(not p.exp.is_Integer for side in (left, right) for p in side.atoms(sympy.Pow))
    if roots and left.is_nonnegative and right.is_nonnegative:
        left, right = left**2, right**2
    gap = sympy.factor(sympy.expand(right - left) if roots else right - left)
    if relation.sign == "=":
        return bool(gap == 0)
    return bool(gap.is_positive if relation.sign == "<" else gap.is_nonnegative)


def prove_inequality(claim: Claim, variables: Variables) -> str | None:
    """Map the ranges onto u ≥ 0, and factor right − left into terms of evident sign."""
    instances = _shapes(variables)
    for name, domain in variables.items():
        if isinstance(domain, Range):
            instances = [i | {name: x} for i in instances for x in _parametrized(domain, i)]
    relations = [relation for instance in instances for relation in call(claim, instance)]
    if relations and all(map(_follows, relations)):
        return _scope(variables, "a SymPy factorization into terms of known sign")
    return None
