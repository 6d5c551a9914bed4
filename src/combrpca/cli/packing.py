"""The command packing."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click

from combrpca.cli.output import Status, emit, from_one, json_option, show_set
from combrpca.cli.reading import reading_options
from combrpca.cli.searching import with_time_limit
from combrpca.errors import InputError
from combrpca.files.options import ReadOptions

if TYPE_CHECKING:
    from combrpca.running.runner import Runner
    from combrpca.sets.packing import Packing

_METHODS = {
    "polynomial": "polynomials over GF({q}), as in Lemma 13",
    "sunflower": "sets that meet only in a common core",
    "all": "all the sets, since delta is at least s",
    "greedy": "a greedy search",
    "sat": "a SAT search",
}
_OUT_OF_TIME = "The time limit passed."


@click.command("packing")
@click.option("--d", "d", type=int, required=True, help="Size of the ground set.")
@click.option("--s", "s", type=int, required=True, help="Size of each set.")
@click.option("--delta", type=int, required=True, help="Two sets share fewer elements than this.")
@click.option("--exact", is_flag=True, help="Find a largest packing by SAT.")
@click.option("--no-sets", is_flag=True, help="Give the size and the bounds, without the sets.")
@click.option(
    "--check",
    type=click.Path(path_type=Path),
    metavar="FAMILY",
    help="Build nothing: check that this file is such a packing.",
)
@json_option
@reading_options("family")
@with_time_limit
def packing_command(
    d: int,
    s: int,
    delta: int,
    exact: bool,
    no_sets: bool,
    check: Path | None,
    as_json: bool,
    family: ReadOptions,
    runner: "Runner",
) -> Status:
    """Build many s-sets that overlap little, and bound how many can be."""
    if check is not None:
        if exact or no_sets:
            raise InputError("--check builds no packing: leave out --exact and --no-sets")
        return _check(check, family, d, s, delta, as_json)
    from combrpca.sets.packing import packing

    found = packing(d, s, delta, exact, runner, list_sets=not no_sets)
    keys = ("size", "upper", "optimal", "method", "q", "counting", "johnson", "checked")
    payload = {key: getattr(found, key) for key in keys}
    if as_json and found.sets is not None:
        payload["sets"] = [from_one(member) for member in found.sets]
    unsettled = exact and not found.optimal
    emit(as_json, payload, _describe(found, f"m({d}, {s}, {delta})", unsettled))
    return Status.UNKNOWN if unsettled else Status.ANSWERED


def _describe(found: "Packing", number: str, unsettled: bool) -> Iterator[str]:
    """The summary is in comments, so that the output is itself a family file."""
    if found.optimal:
        yield f"# {number} = {found.size}"
    else:
        yield f"# {found.size} <= {number} <= {found.upper}" + f". {_OUT_OF_TIME}" * unsettled
    yield f"# built from {_METHODS[found.method].format(q=found.q)}"
    by_sat = f", SAT {found.upper}" if found.upper < found.johnson else ""
    yield f"# upper bounds: counting {found.counting}, Johnson {found.johnson}{by_sat}"
    yield from map(show_set, found.sets or ())


def _check(path: Path, options: ReadOptions, d: int, s: int, delta: int, as_json: bool) -> Status:
    from combrpca.arguments import require_int
    from combrpca.files.family import read_family
    from combrpca.sets.validity import offending_pair

    require_int("s", s, 1, require_int("d", d, 1))
    require_int("delta", delta, 1)
    family = read_family(path, options)
    misfits = [place for place, each in enumerate(family) if len(each) != s or max(each) >= d]
    offending = misfits[:1] or offending_pair(family, delta) or ()
    if not offending:
        verdict = f"a ({d}, {s}, {delta})-packing of size {len(family)}"
    elif misfits:
        verdict = f"not a packing: set {misfits[0] + 1} is not {s} of the elements 1 to {d}"
    else:
        first, second = offending
        shared = show_set(family[first] & family[second])
        verdict = f"not a packing: sets {first + 1} and {second + 1} share {shared}"
    payload = {"valid": not offending, "size": len(family), "offending": from_one(offending)}
    emit(as_json, payload, [verdict])
    return Status.REFUTED if offending else Status.ANSWERED
