"""The steps of a tree certificate, in the form of Conjecture/Checker.v."""

from itertools import accumulate
from typing import Any

from proofs_check.container import MAX_NUMBER, RejectedError, listed, whole_number, whole_numbers
from proofs_check.tree import MAX_SETS

Step = tuple[Any, ...]
"""A constructor of Coq's `step` and its arguments. A set counts from 0 and has its largest first.
The pairs stay three lists: the numbers of the first sets, those of the second, and the amounts."""


def tree_step(step: Any, set_count: int) -> Step:
    """`set_count` is the number of r-subsets of the rk elements."""
    match step:
        case ["tree", ranges]:
            return "Tree", [_range(row) for row in listed(ranges, "the ranges")]
        case ["split", member]:
            return "Split", _set(member)
        case ["cut", member, beside]:
            return "Cut", _set(member), _sets(beside)
        case ["pairs", copies, beside, first, second, amounts]:
            whole_number(copies, "the number of copies", 0, MAX_NUMBER)
            size = len(whole_numbers(amounts, "the amounts", 0))
            numbers = [_set_numbers(column, size, set_count) for column in (first, second)]
            return "Pairs", copies, _sets(beside), *numbers, amounts
        case ["leaf"]:
            return ("Leaf",)
    raise RejectedError("not a step")


def _range(row: Any) -> tuple[int | None, ...]:
    t, low, high, i = listed(row, "a range", 4)
    whole_numbers([t, low, 0 if high is None else high, i], "a range", 0)
    return t, low, high, i


def _set(value: Any) -> list[int]:
    return [element - 1 for element in reversed(whole_numbers(value, "a set", 1))]


def _sets(value: Any) -> list[list[int]]:
    return [_set(member) for member in listed(value, "the sets beside")]


def _set_numbers(differences: Any, size: int, set_count: int) -> list[int]:
    numbers = list(accumulate(whole_numbers(differences, "the sets of the pairs", -MAX_SETS, size)))
    if numbers and not 0 <= min(numbers) <= max(numbers) < set_count:
        raise RejectedError(f"the numbers of sets run from 0 to {set_count - 1}")
    return numbers
