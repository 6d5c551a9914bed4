"""Conjecture 1 for one case: by a certificate, of trees or of boards, or by SAT."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from combrpca.certificates import Certificate, Refutation
from combrpca.conjecture.candidates import (
    Case,
    best_candidate,
    candidate_generators,
    conjectured_maximum,
    show_case,
)
from combrpca.conjecture.generators import Generators, members
from combrpca.conjecture.proof import (
    Counterexample,
    Proof,
    Verdict,
    confirmed,
    prove_every_k,
    prove_goals,
    takes_boards,
    unfolded,
)
from combrpca.conjecture.tree.forest import Goal
from combrpca.conjecture.tree.limits import require_pair, within_reach
from combrpca.display import Result, brief
from combrpca.errors import InputError, TimeLimitError
from combrpca.running.runner import Runner

Decider = Literal["tree", "sat"]
Grounds = Literal["trivial", "certificate", "sat", "counterexample", "cited"]

MAX_LISTED = 10_000
"""A larger family is given only by its generators, to keep a result small."""
CITATION = "the complete intersection theorem of Ahlswede and Khachatrian (1997)"


@dataclass(frozen=True, repr=False)
class Decision(Result):
    """The verdict on Conjecture 1 for one case.

    Attributes
    ----------
    case
        Its d, s, k and t.
    conjectured
        The size of the largest F_i.
    verdict
        "holds", "fails", or "unknown" if the case was not decided.
    maximum
        The size of the largest valid family; None if it is unknown.
    rests_on
        "trivial", a "certificate" that the checker accepted, the "sat" solver, a confirmed
        "counterexample", or a "cited" theorem (k = 2 past the tree's limits). None if unknown.
    family
        A largest family, counting from 0; None if it has more than 10,000 members.
    generators
        The same family, if it is shifted, as every set that lies below one of these.
    certificate, refutation
        The proof for `check`, or the SAT formula and DRAT proof, where `certify` asked for it.

    Examples
    --------
    >>> from combrpca import check_conjecture
    >>> decision = check_conjecture(d=5, s=2, k=2, t=0)
    >>> decision.maximum, decision.rests_on, decision.family
    (4, 'certificate', ((0, 1), (0, 2), (0, 3), (0, 4)))
    """

    case: Case
    conjectured: int
    verdict: Verdict
    maximum: int | None = None
    rests_on: Grounds | None = None
    family: Sequence[tuple[int, ...]] | None = None
    generators: Generators | None = None
    certificate: Certificate | None = None
    refutation: Refutation | None = None

    def summary(self) -> str:
        maximum = "unknown" if self.maximum is None else brief(self.maximum)
        sizes = f"maximum {maximum}, conjectured {brief(self.conjectured)}"
        return f"{self.verdict} at {show_case(self.case)}, {sizes}"


def check_conjecture(
    d: int,
    s: int,
    k: int,
    t: int,
    *,
    method: Decider | None = None,
    distinct: bool = False,
    certify: bool = False,
    stored: bool = True,
    runner: Runner | None = None,
) -> Decision:
    """Find the largest family of s-subsets of [d] in which no k can be perfectly (s-t)-matched.

    Sets are perfectly (s - t)-matched if they have disjoint subsets of s - t elements each.
    Conjecture 1 says that no such family beats every `F_i = {S : |S ∩ [ik - 1]| >= t + i}`.
    For each s - t <= 4 one certificate covers every case, however large k is.

    Parameters
    ----------
    d
        The size of the ground set.
    s
        The size of each set.
    k
        How many sets must not be matched.
    t
        How many of its elements a set may leave out, from 0 to s - 1.
    method
        "tree" by default, and "sat" for the distinct reading, to which the tree does not apply.
    distinct
        Forbid only matchings of k distinct members. By default a member may repeat.
    certify
        Keep a proof of the maximum in the result. It claims just this case, unless k is past the
        limits of the tree search.
    stored
        Use a stored certificate, after checking it, where that is quicker than a search.
    runner
        Where to run, and for how long. When its time runs out the verdict is "unknown".

    Returns
    -------
    Decision
        The verdict, the maximum, a largest family, and what the verdict rests on.

    Raises
    ------
    InputError
        If an argument is out of range; TooLargeError if the method cannot take the case on.

    Examples
    --------
    >>> from combrpca import check_conjecture
    >>> check_conjecture(d=10, s=4, k=3, t=1)
    <Decision: holds at d=10 s=4 k=3 t=1, maximum 70, conjectured 70>
    >>> check_conjecture(d=2500, s=2, k=1000, t=0).maximum
    1998000

    References
    ----------
    Conjecture 1 of the paper.
    """
    case = Case.checked(d, s, k, t)
    runner = runner or Runner()
    try:
        with runner:
            if choose_method(method, distinct) == "sat":
                return _by_sat(case, distinct, certify, runner)
            return _by_certificate(case, certify, stored, runner)
    except TimeLimitError:
        return unknown(case)


def choose_method(method: str | None, distinct: bool) -> Decider:
    """The method that was asked for, or the default for this reading."""
    if method not in (None, "tree", "sat"):
        raise InputError(f"method must be 'tree' or 'sat', not {method!r}")
    if method == "tree" and distinct:
        raise InputError("the tree does not apply to the distinct reading: use the method 'sat'")
    return "sat" if distinct or method == "sat" else "tree"


def grounds_without_search(case: Case) -> Grounds | None:
    """Why the case holds, if that takes no search. See docs/mathematics/conjecture.md."""
    n = case.r * case.k
    if case.d < n or case.s >= n or case.r == 1:
        return "trivial"
    if case.k == 2 and not within_reach(case.r, case.k):
        return "cited"
    return None


def holding(case: Case, grounds: Grounds) -> Decision:
    size = conjectured_maximum(*case)
    return Decision(case=case, conjectured=size, verdict="holds", maximum=size, rests_on=grounds)


def unknown(case: Case) -> Decision:
    return Decision(case=case, conjectured=conjectured_maximum(*case), verdict="unknown")


def refuted(found: Counterexample) -> Decision:
    """The verdict that a counterexample gives. It need not be a largest family."""
    return Decision(
        case=found.case,
        conjectured=found.conjectured,
        verdict="fails",
        rests_on="counterexample",
        generators=found.generators,
    )


def from_sat(case: Case, distinct: bool, family: Sequence[tuple[int, ...]]) -> Decision:
    """The verdict that a largest family gives. One that beats the conjecture is tested again."""
    decision = replace(holding(case, "sat"), family=family)
    if len(family) < decision.conjectured:
        raise RuntimeError(f"the SAT model misses a valid F_i at {case}")
    if len(family) == decision.conjectured:
        return decision
    from combrpca.sets.matchings.matching import largest_matching

    if largest_matching(family, case.r, repeats=not distinct).size >= case.k:
        raise RuntimeError(f"the SAT model's counterexample at {case} is false: {family}")
    return replace(decision, verdict="fails", maximum=len(family), rests_on="counterexample")


def _by_sat(case: Case, distinct: bool, certify: bool, runner: Runner) -> Decision:
    from combrpca.conjecture import sat

    sat.require_size(case, distinct)
    family = runner.call(sat.largest_family, case, distinct)
    refutation = runner.call(sat.refute_larger, case, distinct, len(family)) if certify else None
    return replace(from_sat(case, distinct, family), refutation=refutation)


def _by_certificate(case: Case, certify: bool, stored: bool, runner: Runner) -> Decision:
    """A case that needs no search gets a certificate only if one is asked for."""
    if certify and case.k == 1:
        raise InputError("k = 1 allows only the empty family, and has no tree certificate")
    grounds = grounds_without_search(case)
    decision = holding(case, grounds or "certificate")
    if grounds is None or certify:
        proof = _prove_case(case, certify, stored, runner)
        if proof.counterexample and proof.counterexample.case == case:
            return _with_true_maximum(proof.counterexample, runner)
        if proof.verdict != "holds":
            return unknown(case)
        if certify:
            decision = replace(decision, certificate=proof.certificate)
    return _with_family(decision, candidate_generators(*case, best_candidate(*case)))


def _prove_case(case: Case, certify: bool, stored: bool, runner: Runner) -> Proof:
    if takes_boards(case.r, case.k, stored=stored, certify=certify):
        return prove_every_k(case.r, runner, stored=stored, keep_certificate=certify)
    r, k = require_pair(case.r, case.k)
    [proof] = prove_goals([Goal(r, k, cases=((case.t, case.d, case.d),))], runner, stored)
    return proof


def _with_true_maximum(found: Counterexample, runner: Runner) -> Decision:
    """The verdict on a refuted case, after a second search for its maximum, if there is time."""
    from combrpca.conjecture.tree.heaviest import largest_in_case

    try:
        generators = unfolded(found.case, largest_in_case(found.case, runner))
    except TimeLimitError:
        return refuted(found)
    largest = confirmed(found.case, generators, found.conjectured)
    return _with_family(replace(refuted(largest), maximum=largest.size), generators)


def _with_family(decision: Decision, generators: Generators) -> Decision:
    """Add a largest family by its generators, and list it if it is small."""
    is_small = decision.maximum is not None and decision.maximum <= MAX_LISTED
    family = tuple(members(generators)) if is_small else None
    return replace(decision, family=family, generators=generators)
