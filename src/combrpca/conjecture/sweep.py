"""Conjecture 1 for every case up to some d."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from combrpca.arguments import approximate, require_int
from combrpca.certificates import Certificate
from combrpca.conjecture.candidates import Case, cases_up_to
from combrpca.conjecture.decide import (
    Decider,
    Decision,
    choose_method,
    from_sat,
    grounds_without_search,
    holding,
    refuted,
    unknown,
)
from combrpca.conjecture.proof import Proof, prove_every_k, prove_goals, takes_boards
from combrpca.conjecture.tree.forest import Goal
from combrpca.conjecture.tree.limits import within_reach
from combrpca.display import Result
from combrpca.errors import TimeLimitError, TooLargeError
from combrpca.running.runner import Runner

MAX_D = {"tree": 40, "sat": 12}
"""Past these, most of the cases that are not trivial would be out of the method's reach."""

_SAT_VERSION = 1
"""Saved pieces of a sweep by SAT are used only if they have this version."""

Pair = tuple[int, int]


@dataclass(frozen=True, repr=False)
class Sweep(Result):
    """The verdicts on Conjecture 1 for every case up to some d.

    Attributes
    ----------
    cases
        The number of cases.
    holds, fails, unknown
        How many of them got each verdict.
    decisions
        The verdict of each case, with what it rests on.
    certificates
        For each pair (s - t, k) that needed one, a proof that covers its cases.

    Examples
    --------
    >>> from combrpca import sweep
    >>> result = sweep(max_d=4)
    >>> result.holds, list(result.certificates)
    (45, [(2, 2)])
    """

    cases: int
    holds: int
    fails: int
    unknown: int
    decisions: tuple[Decision, ...]
    certificates: Mapping[tuple[int, int], Certificate]

    def summary(self) -> str:
        return f"{self.cases} cases: {self.holds} hold, {self.fails} fail, {self.unknown} unknown"


def sweep(
    max_d: int,
    *,
    method: Decider | None = None,
    distinct: bool = False,
    certify: bool = False,
    stored: bool = True,
    runner: Runner | None = None,
) -> Sweep:
    """Decide Conjecture 1 in every case with s <= d <= max_d, 2 <= k <= d and 0 <= t < s.

    A case holds if no family of s-subsets of [d] without k perfectly (s - t)-matched sets is
    larger than every F_i. The tree makes one proof for all the cases of a pair (s - t, k).

    Parameters
    ----------
    max_d
        The largest ground set: at most 40 by the tree, and 12 by SAT.
    method
        "tree" by default, and "sat" for the distinct reading, to which the tree does not apply.
    distinct
        Forbid only matchings of k distinct members. By default a member may repeat.
    certify
        Give each pair trees that claim just its cases. Otherwise a pair with s - t <= 4 may get
        the certificate for every k.
    stored
        Use a stored certificate, after checking it, where that is quicker than a search.
    runner
        Where to run, and for how long.

    Returns
    -------
    Sweep
        A verdict for each case. It is "unknown" if time ran out or the pair is past the limits.

    Raises
    ------
    InputError
        If max_d < 2 or the method does not apply; TooLargeError if max_d is past its limit.

    Examples
    --------
    >>> from combrpca import sweep
    >>> sweep(max_d=9)
    <Sweep: 990 cases: 990 hold, 0 fail, 0 unknown>

    References
    ----------
    Conjecture 1 of the paper, which reports a check up to d = 8.
    """
    method = choose_method(method, distinct)
    runner = runner or Runner()
    if require_int("max_d", max_d, 2) > MAX_D[method]:
        raise TooLargeError(
            f"max_d = {max_d} gives about {approximate(max_d**4 // 8)} cases; the limit of the "
            f"{method} method is {MAX_D[method]}: use `prove`, which covers every d of one pair"
        )
    cases = list(cases_up_to(max_d))
    if method == "sat":
        proofs: dict[Pair, Proof] = {}
        found = _by_sat(cases, distinct, runner)
    else:
        proofs = _prove_goals(_goals(cases, max_d), runner, stored=stored, certify=certify)
        found = _by_proofs(cases, proofs)
    decided = {decision.case: decision for decision in found}
    decisions = tuple(decided.get(case) or unknown(case) for case in cases)
    verdicts = Counter(decision.verdict for decision in decisions)
    return Sweep(
        cases=len(cases),
        holds=verdicts["holds"],
        fails=verdicts["fails"],
        unknown=verdicts["unknown"],
        decisions=decisions,
        certificates={pair: each.certificate for pair, each in proofs.items() if each.certificate},
    )


def _goals(cases: Sequence[Case], max_d: int) -> list[Goal]:
    """One goal for each pair (r, k) that has cases to prove, and is within reach."""
    values_of_t = defaultdict[Pair, set[int]](set)
    for case in cases:
        if grounds_without_search(case) is None and within_reach(case.r, case.k):
            values_of_t[case.r, case.k].add(case.t)
    return [
        Goal(r, k, cases=tuple((t, r * k, max_d) for t in sorted(values)))
        for (r, k), values in sorted(values_of_t.items())
    ]


def _prove_goals(
    goals: Sequence[Goal], runner: Runner, *, stored: bool, certify: bool
) -> dict[Pair, Proof]:
    """The proof of each pair, in order. Boards go first, since the trees may use up the time."""
    by_boards = [
        goal for goal in goals if takes_boards(goal.r, goal.k, stored=stored, certify=certify)
    ]
    by_trees = [goal for goal in goals if goal not in by_boards]
    for_every_k = {
        r: prove_every_k(r, runner, stored=stored, keep_certificate=True)
        for r in sorted({goal.r for goal in by_boards})
    }
    proofs = {(goal.r, goal.k): for_every_k[goal.r] for goal in by_boards}
    for goal, proof in zip(by_trees, prove_goals(by_trees, runner, stored), strict=True):
        proofs[goal.r, goal.k] = proof
    return dict(sorted(proofs.items()))


def _by_proofs(cases: Sequence[Case], proofs: Mapping[Pair, Proof]) -> Iterator[Decision]:
    """The verdicts on those cases that are trivial, or that the proof of their pair decides."""
    for case in cases:
        proof = proofs.get((case.r, case.k))
        if grounds := grounds_without_search(case):
            yield holding(case, grounds)
        elif proof and proof.verdict == "holds":
            yield holding(case, "certificate")
        elif proof and proof.counterexample and proof.counterexample.case == case:
            yield refuted(proof.counterexample)


def _by_sat(cases: Sequence[Case], distinct: bool, runner: Runner) -> Iterator[Decision]:
    """The verdicts on those cases that the solver decides in time. Each case is one piece."""
    search = {"search": "sat-sweep", "version": _SAT_VERSION, "distinct": distinct}
    pieces = (list(case) for case in cases)
    results = runner.run(search, partial(_solve, distinct), pieces, total=len(cases))
    with suppress(TimeLimitError):
        for piece, family in results:
            if family is not None:
                yield from_sat(Case(*piece), distinct, tuple(map(tuple, family)))


def _solve(distinct: bool, piece: list[int]) -> list[list[int]] | None:
    """A largest family of one case, or None if its formula is too large."""
    from combrpca.conjecture import sat

    case = Case(*piece)
    try:
        sat.require_size(case, distinct)
    except TooLargeError:
        return None
    return [list(members) for members in sat.largest_family(case, distinct)]
