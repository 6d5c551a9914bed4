"""The certificates of Conjecture 1 that come with the package. Nothing here checks them."""

import re
from pathlib import Path

import proofs_check

STORED = Path(proofs_check.__file__).parent / "certificates"


def stored_path(r: int, k: int | None = None) -> Path:
    """Where the trees for (r, k) would be stored or, with no k, the proof for every k.

    >>> stored_path(4, 3).name, stored_path(3).name
    ('r4-k3.jsonl.xz', 'r3-every-k.jsonl.xz')
    """
    scope = "every-k" if k is None else f"k{k}"
    return STORED / f"r{r}-{scope}.jsonl.xz"


def stored_pairs() -> list[tuple[int, int]]:
    """The pairs (r, k) that have stored trees."""
    names = (re.fullmatch(r"r(\d+)-k(\d+)\.jsonl\.xz", path.name) for path in STORED.glob("*"))
    return sorted((int(name[1]), int(name[2])) for name in names if name)


def stored_scopes() -> list[tuple[int, int | None]]:
    """r and k for each stored certificate. Those for every k come first, with None for k."""
    names = (re.fullmatch(r"r(\d+)-every-k\.jsonl\.xz", path.name) for path in STORED.glob("*"))
    for_every_k = sorted(int(name[1]) for name in names if name)
    return [*((r, None) for r in for_every_k), *stored_pairs()]


def statement_of(r: int, k: int | None = None) -> str:
    """What the checker must say of the file at `stored_path(r, k)`."""
    if k is None:
        return f"Conjecture 1 holds for s - t = {r} and every k, d and t"
    return f"Conjecture 1 holds for s - t = {r}, k = {k} and every d and t"
