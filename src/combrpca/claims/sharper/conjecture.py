"""Conjecture 1 for every d and t, by certificates: boards for every k, and trees for one k."""

import math
from collections.abc import Iterable, Iterator
from itertools import accumulate

from combrpca.certificates import check, stored_pairs, stored_path
from combrpca.certificates.stored import statement_of
from combrpca.claims.model import Level, Method, Observation, Origin, case, claim, variant
from combrpca.claims.paper.section_6 import CONJECTURE, REPEATS
from combrpca.running.runner import Runner

Pair = tuple[int, int]

_BUDGETS = 250_000, 20_000_000
"""The work of checking at each level: a few seconds, and a few minutes. A unit is one r-set or one
stored byte, on which the checker spends about equally long."""

_STATEMENT = f"{CONJECTURE} For these $s-t$ and $k$ it holds at every $d$ and $t$."


def fresh_pairs(level: Level) -> list[Pair]:
    """The pairs (s - t, k) that are proved from nothing."""
    quick = [(2, 2), (3, 2), (4, 2), (5, 2), (6, 2), (2, 3), (3, 3), (4, 3), (3, 4), (3, 5)]
    more = [(7, 2), (8, 2), (5, 3), (6, 3), (4, 4), (5, 4), (4, 5), (3, 10)]
    return level.pick(quick, quick + more)


def affordable_pairs(level: Level) -> list[Pair]:
    """The stored pairs that are cheapest to check, as many as the budget of the level allows."""
    work = {
        (r, k): math.comb(r * k, r) + stored_path(r, k).stat().st_size for r, k in stored_pairs()
    }
    pairs = sorted(work, key=work.__getitem__)
    spent = accumulate(map(work.__getitem__, pairs))
    budget = level.pick(*_BUDGETS)
    return [pair for pair, total in zip(pairs, spent, strict=True) if total <= budget]


def show_pairs(pairs: Iterable[Pair]) -> str:
    """Pairs with each run of k written as a range.

    >>> show_pairs([(3, 2), (3, 3), (3, 4), (3, 9), (4, 2)])
    '(3,2..4), (3,9), (4,2)'
    """
    listed = set(pairs)
    shown = []
    for r, first in sorted(listed):
        if (r, first - 1) in listed:
            continue
        last = first
        while (r, last + 1) in listed:
            last += 1
        shown.append(f"({r},{first}..{last})" if last > first else f"({r},{first})")
    return ", ".join(shown)


def _stored_file(r: int, k: int | None, wanted: str) -> Observation:
    """Whether the checker finds that a stored file proves the `wanted` statement."""
    path = stored_path(r, k)
    found = check(path)
    return case(found.statement == wanted, file=path.name, checker=found.statement or found.reason)


def _fresh_proof(r: int, k: int | None, candidates: Iterable[int] | None) -> Observation:
    """What a search from nothing finds, when it compares with these F_i, or with all."""
    from combrpca.conjecture.proof import prove

    proof = prove(r, k, candidates=candidates, runner=Runner(workers=0))
    if found := proof.counterexample:
        below = [frozenset(generator) for generator in found.generators]
        return case(False, **found.case._asdict(), size=found.size, every_set_below=below)
    return case(True if proof.verdict == "holds" else None)


def _every_k(r: int, level: Level, left_out: int | None) -> Iterator[Observation]:
    """The stored certificate for every k. A thorough run, or a changed claim, searches as well."""
    if left_out is None:
        yield _stored_file(r, None, wanted=statement_of(r))
    if left_out is not None or level == Level.THOROUGH:
        yield _fresh_proof(r, None, [i for i in range(1, r + 1) if i != left_out])


_EVERY_K_SCOPE = (
    "every k, d and t: the stored certificate is checked",
    "every k, d and t: the stored certificate is checked, and one is made afresh",
)


@claim(
    id="conjecture-1-every-k-four",
    source="Conjecture 1",
    statement=f"{CONJECTURE} For $s-t=4$ it holds at every $k$, $d$ and $t$.",
    conditions=REPEATS,
    method=Method.CERTIFICATE,
    scope=_EVERY_K_SCOPE[0],  # A search would take longer than all the rest of the ledger.
    false_variants=(variant("F_2 left out of the maximum", left_out=2),),
    origin=Origin.PROJECT,
    seconds=50,
)
def conjecture_1_every_k_four(level: Level, left_out: int | None = None) -> Iterator[Observation]:
    yield from _every_k(4, Level.QUICK, left_out)


@claim(
    id="conjecture-1-every-k",
    source="Conjecture 1",
    statement=f"{CONJECTURE} For $s-t=3$ it holds at every $k$, $d$ and $t$.",
    conditions=REPEATS,
    method=Method.CERTIFICATE,
    scope=_EVERY_K_SCOPE,
    false_variants=(variant("F_2 left out of the maximum", left_out=2),),
    origin=Origin.PROJECT,
    seconds=3,
)
def conjecture_1_every_k(level: Level, left_out: int | None = None) -> Iterator[Observation]:
    yield from _every_k(3, level, left_out)


@claim(
    id="conjecture-1-every-k-graphs",
    source="Conjecture 1",
    statement=f"{CONJECTURE} For $s-t=1$ and $s-t=2$ it holds at every $k$, $d$ and $t$.",
    conditions=REPEATS,
    method=Method.CERTIFICATE,
    scope=_EVERY_K_SCOPE,
    false_variants=(variant("F_2 left out of the maximum", left_out=2),),
    origin=Origin.PROJECT,
)
def conjecture_1_every_k_graphs(level: Level, left_out: int | None = None) -> Iterator[Observation]:
    for r in (1, 2):
        yield from _every_k(r, level, left_out)


@claim(
    id="conjecture-1-every-d",
    source="Conjecture 1",
    statement=_STATEMENT,
    conditions=REPEATS,
    method=Method.CERTIFICATE,
    scope=tuple(
        f"(s - t, k) = {show_pairs(fresh_pairs(level))}, proved and checked afresh"
        for level in Level
    ),
    false_variants=(variant("only the first and the last F_i", ends_only=True),),
    origin=Origin.PROJECT,
    seconds=8,
)
def conjecture_1_every_d(level: Level, ends_only: bool = False) -> Iterator[Observation]:
    for r, k in fresh_pairs(level):
        yield _fresh_proof(r, k, candidates=(1, r) if ends_only else None)


@claim(
    id="conjecture-1-stored",
    source="Conjecture 1",
    statement=f"The stored certificates of these pairs are valid. {_STATEMENT}",
    conditions=REPEATS,
    method=Method.CERTIFICATE,
    scope=tuple(f"(s - t, k) = {show_pairs(affordable_pairs(level))}" for level in Level),
    false_variants=(variant("each file proves the next k", further=1),),
    origin=Origin.PROJECT,
    seconds=5,
)
def conjecture_1_stored(level: Level, further: int = 0) -> Iterator[Observation]:
    for r, k in affordable_pairs(level):
        yield _stored_file(r, k, wanted=statement_of(r, k + further))
