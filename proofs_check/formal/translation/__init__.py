"""Turns a certificate into the input of a verified checker.

The checkers are sound for any list of steps, so nothing here has to be trusted. Run as a module on
some tree certificates, this prints their steps as Coq terms.
"""

import os
from collections.abc import Callable, Iterator
from functools import partial
from math import comb
from typing import Any, NamedTuple

from proofs_check import container
from proofs_check.container import RejectedError
from proofs_check.duals.steps import read_header
from proofs_check.formal.translation.duals import DualSteps
from proofs_check.formal.translation.trees import Step, tree_step
from proofs_check.tree import read_claim


class Translation(NamedTuple):
    """The kind and the claim, in the order of the driver, and the steps with their line numbers."""

    claim: tuple[Any, ...]
    steps: Iterator[tuple[int, Step]]


class OtherKindError(Exception):
    """No verified checker reads this kind of certificate."""

    def __init__(self, kind: object) -> None:
        super().__init__(f"the kind is {kind!r:.40}")
        self.kind = kind


def translate(path: str | os.PathLike[str]) -> Translation:
    """Read a file. What has not even the shape of a step raises RejectedError, when it is met."""
    header, steps = container.read(path)
    match header.get("kind"):
        case "tree":
            r, k, cases = read_claim(header)
            read_step = partial(tree_step, set_count=comb(r * k, r))
            return Translation(("tree", r, k, cases), _steps(steps, read_step))
        case "duals":
            r, least_k, tail = read_header(header)
            reader = DualSteps(r, least_k)
            return Translation(("duals", r, least_k, tail, reader.sets), _steps(steps, reader.read))
        case kind:
            raise OtherKindError(kind)


def _steps(steps: container.Steps, read_step: Callable[[Any], Step]) -> Iterator[tuple[int, Step]]:
    for line, step in steps:
        try:
            yield line, read_step(step)
        except RejectedError as error:
            raise RejectedError(f"line {line}: {error}") from None


def words(value: Any) -> str:
    """A value as Program/input.ml reads it. A list begins with its length, and None is -1."""
    if isinstance(value, tuple):
        return " ".join(map(words, value))
    if isinstance(value, list):
        flat = not value or isinstance(value[0], int)
        return " ".join([str(len(value)), *map(str if flat else words, value)])
    return "-1" if value is None else str(value)
