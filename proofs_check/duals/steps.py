"""Checks a certificate of kind "duals": Conjecture 1 for one r = s - t and every k, d and t.

docs/mathematics/four.md proves that the checks below are enough. Each k below `least_k` has trees
of its own, which `tree.py` checks. For all the larger k:

- `weightings.py` lists some weightings of the sets of a board. Each needs a tree.
- A tree begins with a *bracket*: whole numbers between which its weighting lies for every k.
- It divides the boards into cases, by the rules of `cases.py`.
- Each case is empty, or has duals which show that one candidate outweighs all its boards.
"""

from typing import Any

from proofs_check import tree
from proofs_check.container import MAX_NUMBER, PastLimitError, RejectedError, Steps, whole_number
from proofs_check.duals.cases import Case, every_board
from proofs_check.duals.labelled import Labelled
from proofs_check.duals.polynomials import Polynomial
from proofs_check.duals.reading import End, Move, Price, read_dual, read_end, read_point, read_set
from proofs_check.duals.weightings import Weighting, Weightings

MAX_R = 4
"""A board has 5,035 sets at r = 4. At r = 5 it would have 146,595, and 120 symmetries."""
MAX_TAIL = 30
"""Each t below the tail has polynomials of its own, whose degrees grow with t."""
MAX_OPEN_CASES = 1_000


def check(header: dict[str, Any], steps: Steps) -> str:
    """Return the statement that the certificate proves, or raise RejectedError."""
    r, least_k, tail = read_header(header)
    trees = _Trees(Labelled(r), least_k, tail)
    small_k_done = set()
    for line, step in steps:
        try:
            match step:
                case ["small", k, tree_steps]:
                    tree.check_one_k(r, whole_number(k, "a small k", 2, least_k - 1), tree_steps)
                    small_k_done.add(k)
                case ["tree", str(name), scale, far, near] if not trees.open:
                    trees.begin(name, scale, far, near)
                case _ if trees.open:
                    trees.follow(step)
                case _:
                    raise RejectedError("not a step that can stand here")
        except RejectedError as error:
            raise type(error)(f"line {line}: {error}") from None
    if trees.open:
        raise RejectedError("at the end: a branch is still open")
    if trees.needed:
        raise RejectedError(f"at the end: no tree covers the weighting {next(iter(trees.needed))}")
    for k in range(2, least_k):
        if k not in small_k_done:
            raise RejectedError(f"at the end: no trees cover k = {k}")
    return f"Conjecture 1 holds for s - t = {r} and every k, d and t"


def read_header(header: dict[str, Any]) -> tuple[int, int, int]:
    if header.get("claim") != "Conjecture 1":
        raise RejectedError('line 1: the header must claim "Conjecture 1"')
    r = whole_number(header.get("r"), "line 1: r", 2, MAX_NUMBER)
    least_k = whole_number(header.get("least_k"), "line 1: least_k", r + 1, MAX_NUMBER)
    tail = whole_number(header.get("tail"), "line 1: tail", 0, least_k - 2)
    if r > MAX_R or tail > MAX_TAIL:
        raise PastLimitError(f"line 1: the checker takes on r <= {MAX_R} and tail <= {MAX_TAIL}")
    tree.require_within_limits(r, least_k - 1)
    return r, least_k, tail


class _Trees:
    """The trees, one after the other, each walked depth first.

    Up to symmetry, each board is in an `open` case or has passed the test of the present tree.
    """

    def __init__(self, board: Labelled, least_k: int, tail: int) -> None:
        self.board = board
        self.span = least_k - board.r
        self.needed = Weightings(board, least_k - 1).needed(tail)
        self.ends: list[End] = []
        self.open: list[Case] = []

    def begin(self, name: str, scale: Any, far: Any, near: Any) -> None:
        if name not in self.needed:
            raise RejectedError(f"{name!r:.60} is not a weighting that still needs a tree")
        self.ends = [read_end(self.board, far), read_end(self.board, near)]
        self._check_bracket(self.needed.pop(name), whole_number(scale, "the scale", 1, MAX_NUMBER))
        self.open = [every_board(self.board)]

    def follow(self, step: Any) -> None:
        """Apply a step to the last open case. The first case of a split is taken first."""
        case = self.open.pop()
        match step:
            case ["split", "member", number]:
                self.open += reversed(case.split_on_member(read_set(self.board, number)))
            case ["split", "below", low, high]:
                pair = read_point(self.board, low), read_point(self.board, high)
                self.open += reversed(case.split_on_order(*pair))
            case ["cut", *matching]:
                self.open.append(case.cut([read_set(self.board, number) for number in matching]))
            case ["empty"]:
                if not case.is_empty():
                    raise RejectedError("the case is not shown to be empty")
            case ["bound", i, far, near]:
                if self.board.impossible & ~case.outside:
                    raise RejectedError("a set of impossible shape is not known to be out")
                for end, dual in zip(self.ends, (far, near), strict=True):
                    self._check_dual(
                        case, whole_number(i, "a candidate", 1, self.board.r), end, dual
                    )
            case _:
                raise RejectedError("not a step that can stand here")
        if len(self.open) > MAX_OPEN_CASES:
            raise PastLimitError(f"more than {MAX_OPEN_CASES:,} cases are open")

    def _check_bracket(self, weighting: Weighting, scale: int) -> None:
        """Step 5. With e = span / (x + span), scale * weight / unit must lie between the means
        (1 - e) far + e near of the lows and of the highs. All is multiplied by unit (x + span)."""
        least, most, unit = weighting
        if unit.sign() != 1:
            raise RejectedError("the unit of the weighting is not plainly positive")
        far, near = self.ends
        factor = scale * Polynomial([self.span, 1])
        for shape in least:
            low = Polynomial([self.span * near.low[shape], far.low[shape]]) * unit
            high = Polynomial([self.span * near.high[shape], far.high[shape]]) * unit
            gaps = factor * least[shape] - low, high - factor * most[shape]
            if not all(gap.is_never_negative() for gap in gaps):
                raise RejectedError(f"the bracket does not hold the weight of {shape}")

    def _check_dual(self, case: Case, i: int, end: End, dual: Any) -> None:
        """Step 7: no board of the case gains more than the i-th candidate.

        Take the mean of a board's images under the group of the case. It holds the same share of
        each set of an orbit. No change below lowers `paid` plus the sum of share * value.
        """
        board, orbit_of = self.board, case.orbit_of
        candidate = board.candidates[i]
        gains = [
            end.low[shape] if number in candidate else end.high[shape]
            for number, shape in enumerate(board.shape)
        ]
        value = dict.fromkeys(orbit_of, 0)
        for orbit, gain in zip(orbit_of, gains, strict=True):
            value[orbit] += gain

        paid = 0
        for change in read_dual(board, dual):
            match change:
                case Price(price, matching):
                    case.require_disjoint(matching)
                    paid += board.r * price
                    for number in matching:
                        value[orbit_of[number]] -= price
                case Move(given, source, sink):
                    if not case.order.implying(sink) >> source & 1:
                        raise RejectedError(f"the set {source} does not imply the set {sink}")
                    amount = max(value[orbit_of[source]], 0) if given is None else given
                    value[orbit_of[source]] -= amount
                    value[orbit_of[sink]] += amount

        most = paid
        for orbit, amount in value.items():
            is_held = case.inside >> orbit & 1 or (amount > 0 and not case.outside >> orbit & 1)
            most += amount if is_held else 0
        excess = most - sum(gains[number] for number in candidate)
        if excess > 0:
            raise RejectedError(f"the dual leaves an excess of {excess} over candidate {i}")
