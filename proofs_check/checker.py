"""Checks certificate files of every kind, and reports on them."""

import os
import sys
from collections.abc import Sequence

from proofs_check import boards, breakdown, container, dominance, tree
from proofs_check.container import PastLimitError, RejectedError
from proofs_check.duals import steps as duals

_CHECK_OF_KIND = {
    "tree": tree.check,
    "boards": boards.check,
    "duals": duals.check,
    "dominance": dominance.check,
    "breakdown": breakdown.check,
}


def check_file(path: str | os.PathLike[str]) -> str:
    """Return the statement that a certificate proves, or raise RejectedError."""
    header, steps = container.read(path)
    kind = header.get("kind")
    if not isinstance(kind, str) or kind not in _CHECK_OF_KIND:
        raise RejectedError(f"line 1: the kind {kind!r:.40} is not known")
    return _CHECK_OF_KIND[kind](header, steps)


def main(paths: Sequence[str]) -> int:
    """Exit status: 0 all valid, 1 one rejected, 2 one unreadable or past a limit."""
    if not paths or paths[0] in ("-h", "--help"):
        print("usage: python proofs_check CERTIFICATE...", file=sys.stderr)
        return 0 if paths else 2
    status = 0
    for path in paths:
        try:
            print(f"{path}: valid: {check_file(path)}")
        except (OSError, PastLimitError) as error:
            print(f"{path}: not checked: {error}", file=sys.stderr)
            status = 2
        except RejectedError as error:
            print(f"{path}: REJECTED: {error}")
            status = max(status, 1)
    return status
