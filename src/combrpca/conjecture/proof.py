"""Conjecture 1 for every d and t at once: by trees for one k, and by boards for every k.

Throughout, r = s - t. A verdict never rests on a search alone. The stand-alone checker accepts each
proof, and each counterexample is counted and tested again.
"""

from collections.abc import Iterable, Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Literal

from combrpca.arguments import require_int
from combrpca.certificates import Certificate, stored_path
from combrpca.conjecture import every_k
from combrpca.conjecture.candidates import Case, candidate_size, show_case
from combrpca.conjecture.generators import Generators, family_size, is_valid
from combrpca.conjecture.tree.forest import Forest, Goal, grow
from combrpca.conjecture.tree.limits import require_pair, within_reach
from combrpca.display import Result, brief
from combrpca.errors import InputError, TimeLimitError
from combrpca.running.runner import Runner

Verdict = Literal["holds", "fails", "unknown"]

OUT_OF_TIME = "the time limit passed"


@dataclass(frozen=True, repr=False)
class Counterexample(Result):
    """A family in which no k sets can be matched, and which is larger than conjectured.

    Attributes
    ----------
    case
        Its d, s, k and t.
    size
        The number of its sets.
    conjectured
        The size of the largest F_i that it was compared with.
    generators
        The family is every set that lies below one of these, element by element, counting from 0.

    Examples
    --------
    >>> from combrpca import prove
    >>> prove(r=2, k=3, candidates=[1]).counterexample
    <Counterexample: 5 sets, not 0, at d=6 s=4 k=3 t=2>
    """

    case: Case
    size: int
    conjectured: int
    generators: Generators

    def summary(self) -> str:
        return f"{brief(self.size)} sets, not {brief(self.conjectured)}, at {show_case(self.case)}"


@dataclass(frozen=True, repr=False)
class Proof(Result):
    """The verdict on Conjecture 1 at every d and t, for one k or for all.

    Attributes
    ----------
    r, k
        r = s - t, and the number of sets. k is None for every k.
    verdict
        "holds" if the independent checker accepted `certificate`, "fails" if `counterexample` was
        confirmed, and otherwise "unknown".
    nodes
        The splits and leaves of the certificate, or those found before a tree search stopped.
    statement
        What the checker says was proved.
    counterexample
        The family that refutes the claim.
    certificate
        The proof, for `check` and `write_certificate`.
    reason
        Why the verdict is "unknown".

    Examples
    --------
    >>> from combrpca import prove
    >>> proof = prove(r=2)
    >>> proof.verdict, proof.certificate.header["kind"]
    ('holds', 'boards')
    """

    r: int
    k: int | None
    verdict: Verdict
    nodes: int
    statement: str | None = None
    counterexample: Counterexample | None = None
    certificate: Certificate | None = None
    reason: str | None = None

    def summary(self) -> str:
        scope = "and every k" if self.k is None else f"k={self.k}"
        return f"{self.verdict} for r={self.r} {scope}, {self.nodes:,} nodes"


def prove(
    r: int,
    k: int | None = None,
    *,
    candidates: Iterable[int] | None = None,
    stored: bool = True,
    runner: Runner | None = None,
) -> Proof:
    """Decide Conjecture 1 for s - t = r and all d and t.

    The conjecture says that a family of s-subsets of [d] in which no k sets have disjoint
    r-subsets is no larger than the largest `F_i = {S : |S ∩ [ik - 1]| >= t + i}`.

    Parameters
    ----------
    r
        s - t, the size of a matched part.
    k
        How many sets must not be matched. Leave it out for every k at once. That is proved for
        r <= 4, and "unknown" for a larger r. For r <= 4, a k past the limits of the tree search
        gets the proof for every k.
    candidates
        Compare with only these F_i, counting from 1, to ask whether the others are needed.
    stored
        For r = 4 and every k, check the stored certificate, since a search takes many minutes.
        Every other proof comes from a search of its own.
    runner
        Where to run, and for how long. When its time runs out the verdict is "unknown".

    Returns
    -------
    Proof
        The verdict, with a certificate that the checker has accepted, or a counterexample.

    Raises
    ------
    InputError
        If r < 1 or k < 2; TooLargeError if the pair is past the limits of the search.

    Examples
    --------
    >>> from combrpca import prove
    >>> prove(r=2).statement
    'Conjecture 1 holds for s - t = 2 and every k, d and t'
    >>> prove(r=4, k=3).statement
    'Conjecture 1 holds for s - t = 4, k = 3 and every d and t'
    >>> prove(r=5).verdict
    'unknown'
    >>> prove(r=2, k=3, candidates=[1]).verdict
    'fails'

    References
    ----------
    Conjecture 1 of the paper. The proof for every k builds on Frankl, arXiv 1205.6847.
    """
    r = require_int("r", r, 1)
    chosen = _checked_candidates(candidates, r)
    runner = runner or Runner()
    stored = stored and not every_k.lists_boards(r)
    if k is None:
        return prove_every_k(r, runner, stored=stored, candidates=chosen)
    k = require_int("k", k, 2)
    if r <= every_k.MAX_R and chosen is None and not within_reach(r, k):
        return replace(prove_every_k(r, runner, stored=stored), k=k)
    require_pair(r, k)
    [proof] = prove_goals([Goal(r, k, cases=None, candidates=chosen)], runner)
    return proof


def _checked_candidates(candidates: Iterable[int] | None, r: int) -> tuple[int, ...] | None:
    if candidates is None:
        return None
    chosen = {require_int("a candidate", i, 1, r) for i in candidates}
    if not chosen:
        raise InputError("candidates must name at least one F_i")
    return tuple(sorted(chosen))


# Every k, by boards


def takes_boards(r: int, k: int, *, stored: bool, certify: bool) -> bool:
    """Whether cases of (r, k) are answered by the proof for every k, and not by trees.

    Trees come first, where the tree search reaches, if the caller wants a search or a certificate
    of just these cases. They also do if they are stored, since those are quicker to check.
    """
    if r > every_k.MAX_R:
        return False
    if not within_reach(r, k):
        return True
    return stored and not certify and not stored_path(r, k).is_file()


def prove_every_k(
    r: int,
    runner: Runner,
    *,
    stored: bool,
    candidates: tuple[int, ...] | None = None,
    keep_certificate: bool = True,
) -> Proof:
    """The proof for every k. `stored` allows the stored one, if the checker accepts it."""
    if r > every_k.MAX_R:
        return _unknown_for_every_k(
            r,
            f"Conjecture 1 is not known for s - t = {r} and every k. That is proved only for "
            f"s - t <= {every_k.MAX_R}: give one k",
        )
    has_all_candidates = candidates is None or len(candidates) == r
    try:
        accepted = every_k.stored(r, runner) if stored and has_all_candidates else None
        proof = _holding_for_every_k(r, accepted) if accepted else _search(r, candidates, runner)
    except TimeLimitError:
        return _unknown_for_every_k(r, OUT_OF_TIME)
    return replace(proof, certificate=deepcopy(proof.certificate) if keep_certificate else None)


def _search(r: int, candidates: tuple[int, ...] | None, runner: Runner) -> Proof:
    """Trees for each small k, and boards for all the larger k."""
    small_trees = {}
    goals = [Goal(r, k, cases=None, candidates=candidates) for k in every_k.small_k(r)]
    for batch in goals[: r - 1], goals[r - 1 :]:  # A counterexample at k <= r is found at once.
        for goal, proof in zip(batch, prove_goals(batch, runner), strict=True):
            if proof.verdict == "fails":
                return replace(proof, k=None)
            if proof.certificate:
                small_trees[goal.k] = proof.certificate.steps
    if len(small_trees) < len(goals):
        return _unknown_for_every_k(r, OUT_OF_TIME)
    accepted = every_k.fresh(r, small_trees, candidates or range(1, r + 1), runner)
    if accepted is None:
        return _unknown_for_every_k(r, "no mixture of the candidates was found above some board")
    return _holding_for_every_k(r, accepted)


def _holding_for_every_k(r: int, accepted: every_k.Accepted) -> Proof:
    return Proof(
        r=r,
        k=None,
        verdict="holds",
        nodes=accepted.nodes,
        statement=accepted.statement,
        certificate=accepted.certificate,
    )


def _unknown_for_every_k(r: int, reason: str) -> Proof:
    return Proof(r=r, k=None, verdict="unknown", nodes=0, reason=reason)


# One k, by trees


def prove_goals(goals: Sequence[Goal], runner: Runner, stored: bool = False) -> list[Proof]:
    """Decide goals of different pairs (r, k) side by side. `stored` allows stored certificates."""
    if not goals:
        return []
    return [_verdict(forest) for forest in grow(goals, runner, stored)]


def _verdict(forest: Forest) -> Proof:
    """What the trees of one goal have come to."""
    r, k = forest.goal.r, forest.goal.k
    undecided = Proof(r=r, k=k, verdict="unknown", nodes=forest.nodes)
    if forest.beaten:
        t, d, _, i = forest.beaten["beaten"]
        case = Case(d=d, s=r + t, k=k, t=t)
        generators = unfolded(case, forest.beaten["generators"])
        found = confirmed(case, generators, conjectured=candidate_size(*case, i))
        return replace(undecided, verdict="fails", counterexample=found)
    if forest.statement is None:
        return replace(undecided, reason=OUT_OF_TIME)
    certificate = Certificate(header=forest.goal.header(), steps=forest.steps())
    return replace(undecided, verdict="holds", statement=forest.statement, certificate=certificate)


def unfolded(case: Case, generators: Iterable[Sequence[int]]) -> Generators:
    """Turn the generators of a family G of r-subsets of range(rk) into those of s-sets in range(d).

    This undoes the reduction that the trees work under. Where a set of G ends in the top elements
    of range(rk), these move to the top of range(d). Then t elements are put just below its least
    one; a set that has no room for them is dropped.
    """
    n = case.r * case.k
    top_set = range(n - case.r, n)
    result = []
    for generator in generators:
        least = generator[0]
        if least >= case.t:
            moved = [
                element + case.d - n if element == top else element
                for element, top in zip(generator, top_set, strict=True)
            ]
            result.append((*range(least - case.t, least), *moved))
    return tuple(result)


def confirmed(case: Case, generators: Generators, conjectured: int) -> Counterexample:
    """Recount a family and test it by flows, with none of the search's code."""
    size = family_size(generators)
    if size <= conjectured or not is_valid(generators, case.k, case.r):
        raise RuntimeError(f"the search's counterexample at {case} is false: {generators}")
    return Counterexample(case=case, size=size, conjectured=conjectured, generators=generators)
