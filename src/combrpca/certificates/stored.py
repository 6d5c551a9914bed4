"""The tree certificates that come with the package."""

import re
from pathlib import Path

import proofs_check

STORED = Path(proofs_check.__file__).parent / "certificates"


def stored_path(r: int, k: int) -> Path:
    return STORED / f"r{r}-k{k}.jsonl.xz"


def stored_pairs() -> list[tuple[int, int]]:
    """The pairs (r, k) that have a stored certificate. This does not check them."""
    names = (re.fullmatch(r"r(\d+)-k(\d+)\.jsonl\.xz", path.name) for path in STORED.glob("*"))
    return sorted((int(name[1]), int(name[2])) for name in names if name)
