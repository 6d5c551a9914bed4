"""Random permutation groups of the kinds that large packings tend to have.

A permutation is a `bytes` object, so that `bytes.translate` composes two of them.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache
from random import Random

import numpy as np

from combrpca.sets.packings.fields import is_prime_power, small_field

MAX_DEGREE = 256
"""An element has to fit in a byte."""
MAX_SETS = 20_000
"""The search stops at this many sets: one of its rounds could not even go through more."""

Group = list[bytes]
"""All the permutations of a group, the identity first."""
Images = Sequence[int]
Action = tuple[list[Images], Callable[[], Images]]
"""Generators of a transitive group, and a source of random permutations that normalise it."""


def generate(d: int, generators: Sequence[bytes], most: int) -> Group | None:
    """The group that the permutations generate, or None if it has over `most` elements."""
    tables = [generator.ljust(MAX_DEGREE) for generator in generators]
    group = [bytes(range(d))]
    seen = set(group)
    for element in group:
        for table in tables:
            if (product := element.translate(table)) not in seen:
                seen.add(product)
                group.append(product)
        if len(group) > most:
            return None
    return group


def random_subgroup(group: Group, random: Random) -> Group:
    generators = random.choices(group, k=random.choice((1, 2, 2)))
    return generate(len(group[0]), generators, len(group)) or group


def random_generators(d: int, random: Random) -> list[bytes]:
    """A group that acts alike on some copies of a ring, a field or a projective line.

    Up to two further generators twist each copy, while they turn the copies and the few elements
    that are left over.
    """
    (size, copies), *_ = random.choices(*_layouts(d))
    spare = d - size * copies
    kinds = [_ring] * 2 + [_field] * 2 * (is_prime_power(size) and small_field(size).degree > 1)
    kind = random.choice(kinds + [_projective_line] * (size > 4 and is_prime_power(size - 1)))
    moves, twist = kind(size, random)

    def lift(images: Images, turn: Images, rest: Images) -> bytes:
        inside = (copy * size + image for copy in turn for image in images)
        return bytes([*inside, *(size * copies + image for image in rest)])

    generators = [
        lift(move, range(copies), _cycles(spare, size if kind is _ring else 1, random))
        for move in moves
    ]
    for _ in range(random.choice((0, 1, 1, 1, 2))):
        images = twist()
        order = _order(images) * random.choice((1, 1, copies))
        turn, rest = (_cycles(count, order, random) for count in (copies, spare))
        generators.append(lift(images, turn, rest))
    return generators


@cache
def _layouts(d: int) -> tuple[list[tuple[int, int]], list[float]]:
    """The sizes and numbers of copies, with weights that favour few elements left over."""
    layouts = [(size, copies) for size in range(2, d + 1) for copies in range(1, d // size + 1)]
    return layouts, [(1 + d - size * copies) ** -1.5 / copies**0.5 for size, copies in layouts]


def _ring(size: int, random: Random) -> Action:
    units = [a for a in range(1, size) if math.gcd(a, size) == 1]

    def twist() -> Images:
        factor = pow(random.choice(units), random.choice(_divisors(len(units))), size)
        return [factor * x % size for x in range(size)]

    return [[*range(1, size), 0]], twist


def _field(size: int, random: Random) -> Action:
    field, elements = small_field(size), np.arange(size)

    def twist() -> Images:
        factor = field.powers[random.choice(_divisors(size - 1)) % (size - 1)]
        frobenius = field.prime ** random.choice((0, random.randrange(field.degree)))
        images = field.times(factor, field.power(elements, frobenius))
        if random.random() < 0.5:
            matrix = np.reshape(random.choices(range(size), k=field.degree**2), (field.degree, -1))
            linear = field.digits(elements) @ matrix % field.prime @ field.places
            images = linear if linear[1:].all() else images
        return list(images.tolist())

    return [field.plus(elements, place).tolist() for place in field.places], twist


def _projective_line(size: int, random: Random) -> Action:
    """PSL(2, q), with q for infinity. The twists extend it towards PΓL(2, q)."""
    q = size - 1
    field, elements = small_field(q), np.arange(q)
    primitive = field.powers[1]
    shift = [*field.plus(elements, 1).tolist(), q]
    scale = [*field.times(elements, field.power(primitive, 2)).tolist(), q]
    flip = [q, *field.times(field.prime - 1, field.power(elements[1:], -1)).tolist(), 0]

    def twist() -> Images:
        frobenius = field.power(elements, field.prime ** random.randrange(field.degree))
        return [*field.times(frobenius, random.choice((1, primitive))).tolist(), q]

    return [shift, scale, flip], twist


def _cycles(count: int, order: int, random: Random) -> Images:
    """A permutation of `count` things, in as many cycles as fit of a length dividing `order`."""
    length = random.choice([n for n in _divisors(order) if n <= count] or [1])
    moved = count - count % length
    return [x - x % length + (x + 1) % length if x < moved else x for x in range(count)]


def _order(images: Images) -> int:
    return len(generate(len(images), [bytes(images)], MAX_DEGREE) or [0])


@cache
def _divisors(number: int) -> list[int]:
    return [n for n in range(1, number + 1) if number % n == 0]
