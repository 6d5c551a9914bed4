"""The main findings as sentences. Each is said only if the rows under it have just passed."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from combrpca.bounds.any_rate import QUARTER_CONSTANT
from combrpca.bounds.formulas import PAPER_FACTOR, SHARP_FACTOR
from combrpca.certificates import stored_pairs
from combrpca.claims.model import Level, SlipKind
from combrpca.claims.rows import LedgerRow, Standing
from combrpca.claims.sharper.conjecture import Pair, affordable_pairs, fresh_pairs, show_pairs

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
_CONSTANTS = "sharp-constraint", "sharp-linear", "sharp-attained", "lemma-10", "theorem-2-second"


def findings_of(rows: Iterable[LedgerRow], level: Level) -> tuple[str, ...]:
    """The findings that these rows support."""
    passed = {row.id: row for row in rows if row.passed}
    return (*_conjecture(passed, level), *_bounds(passed), *_errata(passed))


def checked_pairs(rows: Iterable[LedgerRow], level: Level) -> set[Pair]:
    """The pairs (s - t, k) whose certificates these rows have checked."""
    pairs = {"conjecture-1-stored": affordable_pairs, "conjecture-1-every-d": fresh_pairs}
    proved = (row.id for row in rows if row.id in pairs and row.status == Standing.PROVED)
    return {pair for name in proved for pair in pairs[name](level)}


def _conjecture(passed: Mapping[str, LedgerRow], level: Level) -> Iterator[str]:
    if checked := checked_pairs(passed.values(), level):
        others = set(stored_pairs()) - checked
        yield (
            "Conjecture 1 is proved for every d and t, by certificates checked in this run, at "
            f"(s-t,k) = {show_pairs(checked)}. In general it stays open."
            + (f" Stored but not checked here: {show_pairs(others)}." if others else "")
        )


def _bounds(passed: Mapping[str, LedgerRow]) -> Iterator[str]:
    def support(proposition: str, ids: tuple[str, ...]) -> str:
        """What stands behind the first of these rows. The others are the steps of its proof."""
        if passed[ids[0]].status == Standing.PROVED:
            return f"{proposition}, proved in Coq"
        tested = sum(passed[name].informative for name in ids)
        return f"{proposition}: a written proof, tested on {tested:,} cases"

    if passed.keys() >= set(_SECTION_6_1):
        yield (
            "The open problem of Section 6.1 is solved without the conjecture: the expected error "
            "of Basis Pursuit is at most 15 ks/d once ks/d <= 1/(2e^2) "
            f"({support('our Proposition 7', _SECTION_6_1)})."
        )
    if passed.keys() >= set(_SECTION_6_2):
        yield (
            "Section 6.2 is answered for a known subspace: the expected error is at most "
            f"{QUARTER_CONSTANT} ks/d whenever s <= d/4, however large ks/d is "
            f"({support('our Proposition 10', _SECTION_6_2)}). "
            "Learning the subspace there stays open."
        )
    if passed.keys() >= set(_CONSTANTS):
        yield (
            f"The constants are right but loose. Lemma 10 holds with {SHARP_FACTOR}k + 1 sets in "
            f"place of {PAPER_FACTOR}k + 1, and the second bound of Theorem 2 with 2 in place of "
            "24. Neither can be lowered further."
        )


def _errata(passed: Mapping[str, LedgerRow]) -> Iterator[str]:
    if passed.keys() >= {"theorem-5", "corollary-6", "theorem-5-expectation", "theorem-5-growth"}:
        yield (
            "Theorem 5 and Corollary 6 need a repair. They hold on the event of high probability "
            "that their proof uses, not in plain expectation, and with a factor sqrt(log n) unless "
            "n <= poly(d)."
        )
    kinds = Counter(row.kind for row in passed.values())
    if kinds[SlipKind.GAP] or kinds[SlipKind.MISPRINT]:
        gaps, misprints = kinds[SlipKind.GAP], kinds[SlipKind.MISPRINT]
        yield (
            f"{gaps} gap{'s' * (gaps != 1)} in proofs and {misprints} "
            f"misprint{'s' * (misprints != 1)} have repairs, and change no result."
        )
