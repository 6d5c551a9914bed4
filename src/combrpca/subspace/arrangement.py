"""The vertices and lines of an arrangement of hyperplanes, in integers."""

from collections.abc import Iterator, Sequence

from combrpca.subspace.space import dot

Plane = Sequence[int]
"""(a, -b) for the hyperplane a . x = b."""


def vertices(planes: Sequence[Plane], first: Sequence[int] | None = None) -> Iterator[list[int]]:
    """Each point that k of the planes fix, as k numerators and a positive denominator.

    A point comes once for each such choice of planes. `first` limits the first plane of a choice.
    """
    for [point] in flats(planes, 0, first):
        yield point if point[-1] > 0 else [-entry for entry in point]


def flats(
    planes: Sequence[Plane], dimension: int, first: Sequence[int] | None = None
) -> Iterator[list[list[int]]]:
    """As `vertices`, for flats of any dimension: each as one more generator than that."""
    size = len(planes[0])
    identity = [[int(i == j) for j in range(size)] for i in range(size)]
    if size == dimension + 1:
        yield identity
        return
    stack = [(identity, 1, iter(range(len(planes)) if first is None else first))]
    while stack:
        flat, divisor, choices = stack[-1]
        index = next(choices, None)
        if index is None:
            stack.pop()
            continue
        smaller, pivot = cut(flat, planes[index], divisor)
        if not pivot or not any(generator[-1] for generator in smaller):
            continue
        if len(smaller) > dimension + 1:
            later = range(index + 1, len(planes) - len(smaller) + dimension + 2)
            stack.append((smaller, pivot, iter(later)))
        else:
            yield smaller


def cut(flat: list[list[int]], plane: Plane, divisor: int) -> tuple[list[list[int]], int]:
    """Generators of the part of a span on a plane, and the `divisor` of the next cut.

    That is 0 if the whole span lies on the plane.
    """
    values = [dot(generator, plane) for generator in flat]
    for index, pivot in enumerate(values):
        if pivot:
            return [
                [(pivot * a - value * b) // divisor for a, b in zip(own, flat[index], strict=True)]
                for own, value in zip(flat, values, strict=True)
                if own is not flat[index]
            ], pivot
    return flat, 0
