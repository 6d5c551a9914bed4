"""Which rows of the ledger the theorems of proofs_check/formal/Theorems.v cover.

A row stands here only if those theorems give all that its statement says. docs/formal.md has the
step from each theorem to its row.

>>> FORMAL_THEOREMS["sharp-linear"]
('lemma_9_holds', 'linear_tail_holds')
"""

import math
from collections.abc import Mapping

_STATEMENTS = {
    "theorem-2-first": ("theorem_2",),
    "theorem-2-second": ("theorem_2",),
    "theorem-2-third": ("theorem_2",),
    "corollary-3": ("corollary_3",),
    "lemma-9": ("lemma_9",),
    "lemma-9-monotone": ("dominance_monotone", "lemma_9"),
    "lemma-10": ("lemma_10_sharp",),
    "lemma-10-reduction": ("lemma_10_reduction",),
    "lemma-12": ("lemma_12",),
    "lemma-12-families": ("lemma_12_families",),
    "lemma-14": ("lemma_14",),
    "lemma-14-families": ("lemma_14_families",),
    "conjecture-1-candidates": ("candidates_valid",),
    "appendix-b-tail": ("lemma_9", "geometric_tail"),
    "sharp-sensitivities": ("sensitivity_sum",),
    "sharp-weight": ("dominant_weight",),
    "sharp-constraint": ("lemma_10_sharp",),
    "sharp-theorem-2": ("lemma_9", "theorem_2_sharp"),
    "sharp-counting": ("lemma_12", "lemma_14"),
    "sharp-linear": ("lemma_9", "linear_tail"),
}

FORMAL_THEOREMS: Mapping[str, tuple[str, ...]] = {
    row: tuple(f"{name}_holds" for name in names) for row, names in _STATEMENTS.items()
}
"""For the id of a row, the theorems that together prove it."""


def proved_rows(seconds: float = math.inf) -> set[str]:
    """Build the proofs, and return the ids of the rows whose theorems Coq accepts.

    Raises
    ------
    InputError
        If Coq is missing, rejects a proof, or reports an axiom.
    TimeLimitError
        After `seconds`.
    """
    from combrpca.formal.building import proved_theorems

    proved = set(proved_theorems(seconds))
    return {row for row, needed in FORMAL_THEOREMS.items() if proved.issuperset(needed)}
