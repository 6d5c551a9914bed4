"""Prints the steps of the tree certificates that are named, as Coq terms."""

import sys
from collections.abc import Iterable
from itertools import combinations
from typing import Any

from proofs_check.formal.translation import Translation, translate
from proofs_check.formal.translation.trees import Step


def coq_definition(translation: Translation) -> str:
    """The steps as a definition `steps_R_K`, after a name for each set that a pair uses."""
    _, r, k, _ = translation.claim
    steps = [step for _, step in translation.steps]
    name = f"set_{r}_{k}_"
    used = {number for step in steps if step[0] == "Pairs" for number in step[3] + step[4]}
    sets = "".join(
        f"Definition {name}{number} := {_coq_list(member[::-1])}.\n"
        for number, member in enumerate(combinations(range(r * k), r))
        if number in used
    )
    written = _coq_list(f"\n  {_coq_step(step, name)}" for step in steps)
    return f"{sets}Definition steps_{r}_{k} := {written}.\n"


def _coq_step(step: Step, name: str) -> str:
    match step:
        case "Tree", ranges:
            return "Tree " + _coq_list(
                f"Range (Span {t} {low} {'None' if high is None else f'(Some {high}%Z)'}) {i}"
                for t, low, high, i in ranges
            )
        case "Pairs", copies, beside, *columns:
            pairs = (f"Pair {name}{a} {name}{b} {x}" for a, b, x in zip(*columns, strict=True))
            return f"Pairs {copies} {_coq_list(beside)} {_coq_list(pairs)}"
    return " ".join([step[0], *map(_coq_list, step[1:])])


def _coq_list(items: Iterable[Any]) -> str:
    return f"[{'; '.join(_coq_list(x) if isinstance(x, list) else str(x) for x in items)}]"


if __name__ == "__main__":
    print("(* Made from the stored certificates by the package `translation`. *)")
    print("From Coq Require Import ZArith List. Import ListNotations.")
    print("From Combrpca.Conjecture Require Import Ranges Leaf Checker.")
    for file in sys.argv[1:]:
        print(coq_definition(translate(file)))
