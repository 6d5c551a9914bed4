"""The main findings as sentences. Each is said only if the rows under it have just passed."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from combrpca.bounds.any_rate import QUARTER_CONSTANT
from combrpca.bounds.formulas import PAPER_FACTOR, SHARP_FACTOR
from combrpca.certificates import stored_pairs
from combrpca.claims.model import Level, SlipKind
from combrpca.claims.rows import LedgerRow, Standing
from combrpca.claims.sharper.conjecture import Pair, affordable_pairs, fresh_pairs, show_pairs

_EVERY_K = {
    "conjecture-1-every-k-graphs": (1, 2),
    "conjecture-1-every-k": (3,),
    "conjecture-1-every-k-four": (4,),
}
"""The values of s - t that each row proves for every k."""
_SECTION_6_1 = "sharp-mean", "sharp-expected", "sharp-linear", "sharp-exponential", "sharp-integral"
_SECTION_6_2 = tuple(
    f"sharp-any-rate{step}"
    for step in (
        "",
        "-tail",
        "-constant",
        "-witness",
        "-midpoint",
        "-moment",
        "-integrals",
        "-volumes",
    )
)
_UNKNOWN_SUBSPACE = (
    *("convex-incoherence", "convex-optimum", "convex-coupling", "convex-contraction"),
    *("convex-walks", "convex-lift", "convex-signs", "convex-constants"),
    *("exact-recovery-instances", "exact-recovery-thresholds"),
)
_THEOREM_5 = (
    "theorem-5",
    "corollary-6",
    "theorem-5-expectation",
    "theorem-5-growth",
    "theorem-5-radius",
)
_CONSTANTS = "sharp-constraint", "sharp-linear", "sharp-attained", "lemma-10", "theorem-2-second"


def findings_of(rows: Iterable[LedgerRow], level: Level) -> tuple[str, ...]:
    """The findings that these rows support."""
    passed = {row.id: row for row in rows if row.passed}
    return (*_conjecture(passed, level), *_bounds(passed), *_errata(passed))


def checked_pairs(rows: Iterable[LedgerRow], level: Level) -> set[Pair]:
    """The pairs (s - t, k) whose trees these rows have checked."""
    pairs = {"conjecture-1-stored": affordable_pairs, "conjecture-1-every-d": fresh_pairs}
    proved = (row.id for row in rows if row.id in pairs and row.status == Standing.PROVED)
    return {pair for name in proved for pair in pairs[name](level)}


def _conjecture(passed: Mapping[str, LedgerRow], level: Level) -> Iterator[str]:
    """The result for every k, and then the pairs (s - t, k) that it does not cover."""
    settled = [r for row, values in _EVERY_K.items() if row in passed for r in values]
    if settled:
        yield (
            f"The paper's Conjecture 1 is proved for every k when s - t = {_one_of(settled)}: if "
            "no k sets of a family have disjoint parts of that many elements, then the family is "
            "no larger than the best of the paper's constructions, for sets and ground sets of "
            "any size. An independent checker accepted the proof in this run."
        )
    checked = {(r, k) for r, k in checked_pairs(passed.values(), level) if r not in settled}
    if checked:
        others = {(r, k) for r, k in stored_pairs() if r not in settled} - checked
        unchecked = f" Stored but not checked here: {show_pairs(others)}." if others else ""
        yield (
            "For one k at a time, Conjecture 1 is proved for every d and t, by certificates "
            f"checked in this run, at (s-t,k) = {show_pairs(checked)}. In general it stays open."
            f"{unchecked}"
        )


def _one_of(numbers: Sequence[int]) -> str:
    """Write 1, 2, 3 as "1, 2 or 3"."""
    *others, last = map(str, numbers)
    return f"{', '.join(others)} or {last}" if others else last


def _bounds(passed: Mapping[str, LedgerRow]) -> Iterator[str]:
    def support(proposition: str, ids: tuple[str, ...]) -> str:
        """What stands behind the first of these rows. The others are the steps of its proof."""
        if passed[ids[0]].status == Standing.PROVED:
            return f"{proposition}, proved in Coq"
        tested = sum(passed[name].informative for name in ids)
        return f"{proposition}: a written proof, tested on {tested:,} cases"

    if passed.keys() >= set(_SECTION_6_1):
        yield (
            "Section 6.1's open problem is solved with no conjecture: Basis Pursuit's expected "
            "error is at most 15 ks/d once ks/d <= 1/(2e^2) "
            f"({support('our Proposition 7', _SECTION_6_1)})."
        )
    if passed.keys() >= set(_SECTION_6_2):
        yield (
            "Section 6.2 is answered for a known subspace: the expected error is at most "
            f"{QUARTER_CONSTANT} ks/d whenever s <= d/4, however large ks/d is "
            f"({support('our Proposition 10', _SECTION_6_2)})."
        )
    if passed.keys() >= set(_UNKNOWN_SUBSPACE):
        yield (
            "Section 6.3 is answered in part: with clipping, a larger weight, many rows and a "
            "small s/d, convex robust PCA errs by O(ks/d) a row, up to logarithms. No algorithm "
            "finds the subspace exactly once (k+1)s/d >= ln 2 (our Propositions 11 and 12: "
            "written proofs)."
        )
    if passed.keys() >= set(_CONSTANTS):
        yield (
            f"The constants are right but loose. Lemma 10 holds with {SHARP_FACTOR}k + 1 sets in "
            f"place of {PAPER_FACTOR}k + 1, and the second bound of Theorem 2 with 2 in place of "
            "24. Neither can be lowered further."
        )


def _errata(passed: Mapping[str, LedgerRow]) -> Iterator[str]:
    if passed.keys() >= set(_THEOREM_5):
        yield (
            "Theorem 5 and Corollary 6 need a repair. They hold on the event of high probability "
            "that their proof uses, not in plain expectation. The printed clipping radius also "
            "costs a factor sqrt(log n), which a smaller radius avoids."
        )
    kinds = Counter(row.kind for row in passed.values())
    gaps, misprints = kinds[SlipKind.GAP], kinds[SlipKind.MISPRINT]
    if gaps or misprints:
        yield (
            f"{_counted(gaps, 'gap')} in proofs and {_counted(misprints, 'misprint')} have "
            "repairs, and change no result."
        )


def _counted(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number} {noun}s"
