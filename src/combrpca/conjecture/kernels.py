"""The hot loops of the tree search.

The *room* of a multiset of sets is the array whose entry a says how many of the positions 0..a
stay free when each of their elements takes the highest free position at or below it. A further
set fits if it has at most room[a] elements up to a, for every a.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from combrpca.compiled import jit

Array = NDArray[Any]

OUT, UNDECIDED, IN = -1, 0, 1

compiled = jit(nogil=True)


@compiled
def spread(status: Array, neighbours: Array, starts: Array, value: int) -> Array:
    """Give `value` to each start and all that it reaches. Return which starts were undecided."""
    stack = np.empty(len(status), np.int32)
    was_undecided = np.empty(len(starts), np.bool_)
    for place in range(len(starts)):
        was_undecided[place] = status[starts[place]] == UNDECIDED
        if not was_undecided[place]:
            continue
        status[starts[place]], stack[0], height = value, starts[place], 1
        while height:
            height -= 1
            current = stack[height]
            for j in range(len(neighbours)):
                other = neighbours[j, current]
                if other >= 0 and status[other] == UNDECIDED:
                    status[other], stack[height] = value, other
                    height += 1
    return was_undecided


@compiled
def place(room: Array, elements: Array, result: Array) -> bool:
    """Write the room that is left after one more set, or return False if it does not fit."""
    least, used = len(room), len(elements)
    for a in range(len(room) - 1, -1, -1):
        least = min(least, room[a] - used)
        result[a] = least
        if used and elements[used - 1] == a:
            used -= 1
    return least >= 0


@compiled
def least_set(room: Array, copies: int, digits: Array) -> int:
    """The number of the least set of which `copies` copies fill the room."""
    number = found = 0
    for a in range(len(room)):
        if found < len(digits) and room[a] >= copies * (found + 1):
            number += digits[found, a]
            found += 1
    return number


@compiled
def at_most(first: Array, second: Array) -> bool:
    for a in range(len(first)):  # noqa: SIM110 - numba has no generator expressions
        if first[a] > second[a]:
            return False
    return True


@compiled
def extend_rooms(
    parents: Array, elements: Array, rooms: Array, kept: Array, copies: int, digits: Array
) -> Array:
    """Place a set in each parent room, and keep only rooms that no other room contains.

    The results go after the known `rooms`, in the order of `parents`. Returns their least sets.
    """
    known = len(rooms) - len(parents)
    least = np.empty(len(parents), np.int32)
    for new in range(known, len(rooms)):
        kept[new] = place(parents[new - known], elements, rooms[new])
        for old in range(new):
            if not kept[new]:
                break
            if kept[old] and at_most(rooms[new], rooms[old]):
                kept[new] = False
            elif kept[old] and at_most(rooms[old], rooms[new]):
                kept[old] = False
        least[new - known] = least_set(rooms[new], copies, digits) if kept[new] else -1
    return least


@compiled
def count_shapes(status: Array, shape: Array, counts: Array) -> None:
    """Count the sets of each shape that are not out."""
    for number in range(len(status)):
        counts[shape[number]] += status[number] != OUT


@compiled
def best_split(
    status: Array, up: Array, down: Array, weights: Array, shape: Array, damped: bool
) -> int:
    """The set with the most (undecided weight above) x (undecided sets below); -1 if all is 0.

    If `damped`, the second factor has the power 0.6.
    """
    live = np.empty(len(status), np.int32)
    # The spare last entry, like every decided set, stays 0: it stands for "no neighbour".
    above, below = np.zeros(len(status) + 1), np.zeros(len(status) + 1)
    size = 0
    for number in range(len(status)):
        if status[number] == UNDECIDED:
            live[size], above[number], below[number] = number, weights[shape[number]], 1.0
            size += 1
    # Running sums along one element at a time count every comparable set once.
    for j in range(len(up)):
        raised, lowered = up[j], down[len(up) - 1 - j]
        for index in range(size):
            high, low = live[size - 1 - index], live[index]
            above[high] += above[raised[high]]
            below[low] += below[lowered[low]]
    best, best_score = -1, 0.0
    for index in range(size):
        count = below[live[index]]
        score = above[live[index]] * (count**0.6 if damped else count)
        if score > best_score:
            best, best_score = live[index], score
    return best
