"""Conjecture 1 for every d and t, by certificates: made afresh, and stored."""

import math
from collections.abc import Iterable, Iterator
from itertools import accumulate, groupby

from combrpca.certificates import check, stored_pairs, stored_path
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
    shown = []
    for (r, _), run in groupby(enumerate(sorted(pairs)), lambda x: (x[1][0], x[1][1] - x[0])):
        first, *rest = (k for _, (_, k) in run)
        shown.append(f"({r},{first}..{rest[-1]})" if rest else f"({r},{first})")
    return ", ".join(shown)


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
    from combrpca.conjecture.proof import prove

    for r, k in fresh_pairs(level):
        proof = prove(r, k, candidates=(1, r) if ends_only else None, runner=Runner(workers=0))
        if found := proof.counterexample:
            below = [frozenset(generator) for generator in found.generators]
            yield case(False, **found.case._asdict(), size=found.size, every_set_below=below)
        else:
            yield case(proof.verdict == "holds" or None)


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
        found = check(stored_path(r, k))
        wanted = f"Conjecture 1 holds for s - t = {r}, k = {k + further} and every d and t"
        says = found.statement or found.reason
        yield case(found.statement == wanted, file=stored_path(r, k).name, checker=says)
