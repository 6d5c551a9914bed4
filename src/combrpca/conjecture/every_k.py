"""Certificates for every k, made afresh or taken from the package, and always checked.

Each has trees for the small k. For the rest, it lists the boards if that can be done (the kind
"boards"), and otherwise bounds them by linear programs (the kind "duals").
"""

from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from combrpca.certificates import Certificate, stored_path
from combrpca.errors import TimeLimitError
from combrpca.running.runner import Runner
from proofs_check import boards, container
from proofs_check.duals import steps as duals

MAX_R = 4
"""The largest r that is known for every k."""

_LEAST_K = 24
"""Duals begin where the trees for r = 4 end. Their brackets are wider, the sooner they begin."""
_TAIL = 11
"""From this t on, one weighting serves at r = 4. Below it, its least weights are negative."""


class Accepted(NamedTuple):
    """A `certificate`, the `statement` that it proves, and its `nodes`: its splits and leaves."""

    certificate: Certificate
    statement: str
    nodes: int


def lists_boards(r: int) -> bool:
    """Whether the proof for this r lists the boards, which takes only seconds."""
    return r <= boards.MAX_R


def small_k(r: int) -> range:
    """The values of k that need trees of their own."""
    return range(2, r + 1 if lists_boards(r) else _LEAST_K)


def fresh(
    r: int, small_trees: Mapping[int, list[Any]], candidates: Collection[int], runner: Runner
) -> Accepted | None:
    """Search the boards, and join them to the steps of the trees for each small k.

    Returns None if the search does not show that these candidates outweigh every board.
    """
    found = (_listed if lists_boards(r) else _bounded)(r, candidates, runner)
    if found is None:
        return None
    small = [["small", k, steps] for k, steps in small_trees.items()]
    return _accepted(found._replace(steps=small + found.steps), runner)


def _listed(r: int, candidates: Collection[int], runner: Runner) -> Certificate | None:
    # The searches are imported late, so that a stored certificate does not wait for numpy.
    from combrpca.conjecture.boards.search import cover_boards

    cover = cover_boards(r, candidates, runner)
    if cover is None:
        return None
    mixtures = [list(mixture) for mixture in cover.mixtures]
    header = {"kind": "boards", "claim": "Conjecture 1", "r": r, "mixtures": mixtures}
    return Certificate(header=header, steps=cover.steps)


def _bounded(r: int, candidates: Collection[int], runner: Runner) -> Certificate | None:
    from combrpca.conjecture.duals.search import bound_boards

    if len(candidates) < r:
        return None  # The weightings are made from all the candidates.
    return bound_boards(r, _LEAST_K, _TAIL, runner)


_accepted_files: dict[Path, Accepted | None] = {}


def stored(r: int, runner: Runner) -> Accepted | None:
    """The stored certificate for r, or None if it is missing, damaged or for another r.

    It is checked once in a process, and shared: copy it before handing it to a caller.
    """
    runner.check_time()
    path = stored_path(r)
    if path not in _accepted_files:
        _accepted_files[path] = _read(path, r, runner)
    return _accepted_files[path]


def _read(path: Path, r: int, runner: Runner) -> Accepted | None:
    try:
        header, lines = container.read(path)
        if (header.get("kind"), header.get("r")) != ("boards" if lists_boards(r) else "duals", r):
            return None
        claim = {key: header[key] for key in header if key not in ("format", "version")}
        return _accepted(Certificate(header=claim, steps=[step for _, step in lines]), runner)
    except TimeLimitError:
        raise  # It is an OSError, but says nothing about the file.
    except (OSError, container.RejectedError):
        return None


def _accepted(certificate: Certificate, runner: Runner) -> Accepted:
    """Raises RejectedError unless the checker accepts it, and TimeLimitError if time runs out."""

    def numbered() -> Iterator[tuple[int, Any]]:
        for line in enumerate(certificate.steps, 2):  # The header is line 1.
            runner.check_time()
            yield line

    check = boards.check if certificate.header["kind"] == "boards" else duals.check
    statement = check(certificate.header, numbered())
    return Accepted(certificate, statement=statement, nodes=_count_nodes(certificate.steps))


def _count_nodes(steps: list[Any]) -> int:
    own = sum(1 for step in steps if step[0] in ("split", "leaf", "bound", "empty"))
    return own + sum(_count_nodes(step[2]) for step in steps if step[0] == "small")
