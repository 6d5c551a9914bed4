"""The commands on Conjecture 1: `conjecture`, `prove`, `sweep` and `shifted`."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from combrpca.cli.output import Status, emit, from_one, json_option, show_set
from combrpca.cli.searching import Command, long_search, with_time_limit
from combrpca.conjecture.candidates import show_case

if TYPE_CHECKING:
    from combrpca.conjecture.decide import Decider, Decision
    from combrpca.conjecture.proof import Proof
    from combrpca.conjecture.sweep import Sweep
    from combrpca.running.runner import Runner

_STATUS = {"holds": Status.ANSWERED, "fails": Status.REFUTED, "unknown": Status.UNKNOWN}
_SHOWN_SETS = 12
"""About as many sets as fit on two lines."""

_r_option = click.option("--r", type=int, required=True, help="s - t, the size of a matched part.")
_k_option = click.option("--k", type=int, required=True, help="No k sets may be matched.")
_method_option = click.option(
    "--method", type=click.Choice(["tree", "sat"]), help="[default: tree; sat with --distinct]"
)
_distinct_option = click.option(
    "--distinct", is_flag=True, help="The k sets must be distinct. By default they may repeat."
)
_stored_option = click.option(
    "--stored/--no-stored",
    default=True,
    show_default=True,
    help="Check a stored certificate where that is quicker than a search.",
)
_FILE = click.Path(dir_okay=False, path_type=Path)


def case_options(command: Command) -> Command:
    """Add --d, --s, --k and --t."""
    options = (
        click.option("--d", type=int, required=True, help="The size of the ground set."),
        click.option("--s", type=int, required=True, help="The size of each set."),
        _k_option,
        click.option("--t", type=int, required=True, help="How many elements a set may lose."),
    )
    for option in reversed(options):
        command = option(command)
    return command


@click.command("conjecture")
@case_options
@_method_option
@_distinct_option
@_stored_option
@click.option(
    "--certificate",
    type=_FILE,
    help="Write the proof here. For sat: NAME.cnf and NAME.drat.",
)
@json_option
@long_search
def conjecture_command(
    certificate: Path | None, as_json: bool, runner: "Runner", **arguments: Any
) -> Status:
    """Decide one case of Conjecture 1."""
    from combrpca.atomic import require_writable
    from combrpca.certificates import write_certificate
    from combrpca.conjecture.decide import check_conjecture

    if certificate:
        require_writable(certificate)
    decision = check_conjecture(**arguments, certify=bool(certificate), runner=runner)
    proof = decision.certificate or decision.refutation
    written = write_certificate(certificate, proof) if certificate and proof else ()
    lines = [*_describe(decision), *(f"wrote {path}" for path in written)]
    emit(as_json, _decision_json(decision) | {"files": list(map(str, written))}, lines)
    return _STATUS[decision.verdict]


@click.command("prove")
@_r_option
@click.option("--k", type=int, help="No k sets may be matched.  [default: every k]")
@click.option("--certificate", type=_FILE, help="Write the proof; .xz or .gz compresses it.")
@click.option(
    "--stored/--no-stored",
    default=True,
    show_default=True,
    help="For R = 4 and every k, check the stored proof. A search takes many minutes.",
)
@json_option
@long_search
def prove_command(
    r: int, k: int | None, certificate: Path | None, stored: bool, as_json: bool, runner: "Runner"
) -> Status:
    """Decide Conjecture 1 for s - t = R, all d and t, and K or every k."""
    from combrpca.atomic import require_writable
    from combrpca.certificates import write_certificate
    from combrpca.conjecture.proof import prove

    if certificate:
        require_writable(certificate)
    proof = prove(r, k, stored=stored, runner=runner)
    lines = _describe_proof(proof)
    if certificate and proof.certificate:
        write_certificate(certificate, proof.certificate)
        lines.append(f"wrote {certificate}")
    emit(as_json, _proof_json(proof), lines)
    return _STATUS[proof.verdict]


@click.command("sweep")
@click.option("--max-d", type=int, required=True, help="The largest ground set.")
@_method_option
@_distinct_option
@_stored_option
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    help="A folder for the table of verdicts and the certificates.",
)
@json_option
@long_search
def sweep_command(
    max_d: int,
    method: "Decider | None",
    distinct: bool,
    stored: bool,
    out: Path | None,
    as_json: bool,
    runner: "Runner",
) -> Status:
    """Decide every case of Conjecture 1 up to some d."""
    from combrpca.atomic import require_writable
    from combrpca.certificates import write_sweep
    from combrpca.conjecture.sweep import sweep

    if out:
        out.mkdir(parents=True, exist_ok=True)
        require_writable(out / "sweep.json")
    result = sweep(
        max_d, method=method, distinct=distinct, certify=bool(out), stored=stored, runner=runner
    )
    if out:
        rows = [_verdict_json(decision) for decision in result.decisions]
        write_sweep(out, rows, result.certificates, distinct)
    _emit_sweep(result, as_json)
    if result.fails:
        return Status.REFUTED
    return Status.UNKNOWN if result.unknown else Status.ANSWERED


@click.command("shifted")
@_r_option
@_k_option
@click.option("--list", "listed", is_flag=True, help="Give each family by its maximal members.")
@json_option
@with_time_limit
def shifted_command(r: int, k: int, listed: bool, as_json: bool, runner: "Runner") -> Status:
    """Count maximal shifted families with no K disjoint R-sets."""
    from combrpca.conjecture.tree.shifted import shifted

    result = shifted(r, k, listed=listed, runner=runner)
    families = result.families or ()
    listing = {"families": [_sets_json(family) for family in families]} if listed else {}
    emit(as_json, {"count": result.count} | listing, [result.summary(), *map(_show_sets, families)])
    return Status.ANSWERED


def _emit_sweep(result: "Sweep", as_json: bool) -> None:
    grounds = Counter(decision.rests_on for decision in result.decisions if decision.rests_on)
    failures = [decision for decision in result.decisions if decision.verdict == "fails"]
    payload = {
        "cases": result.cases,
        "holds": result.holds,
        "fails": result.fails,
        "unknown": result.unknown,
        "rests_on": grounds,
        "failures": [_decision_json(decision) for decision in failures],
    }
    lines = [
        result.summary(),
        "verdicts rest on: " + ", ".join(f"{name} {count}" for name, count in grounds.items()),
    ]
    if failures:
        lines += ["The first failure:", *_describe(failures[0])]
    emit(as_json, payload, lines)


def _proof_json(proof: "Proof") -> dict[str, Any]:
    payload: dict[str, Any] = {
        "verdict": proof.verdict,
        "nodes": proof.nodes,
        "statement": proof.statement,
        "reason": proof.reason,
    }
    if found := proof.counterexample:
        payload["counterexample"] = found.case._asdict() | {
            "size": found.size,
            "conjectured": found.conjectured,
            "generators": _sets_json(found.generators),
        }
    return payload


def _describe_proof(proof: "Proof") -> list[str]:
    from combrpca.conjecture.proof import OUT_OF_TIME

    if proof.verdict == "holds":
        return [f"{proof.statement}.", f"The checker accepted a proof of {proof.nodes} nodes."]
    if found := proof.counterexample:
        return [
            f"Conjecture 1 FAILS at {show_case(found.case)}: {found.size} > {found.conjectured}",
            f"family, confirmed by flows: every set below {_show_sets(found.generators)}",
        ]
    if proof.reason == OUT_OF_TIME and proof.k is not None:
        return [f"unknown: {proof.reason}. The same command resumes."]
    return [f"unknown: {proof.reason}."]


def _verdict_json(decision: "Decision") -> dict[str, Any]:
    return decision.case._asdict() | {
        "maximum": decision.maximum,
        "conjectured": decision.conjectured,
        "verdict": decision.verdict,
        "rests_on": decision.rests_on,
    }


def _decision_json(decision: "Decision") -> dict[str, Any]:
    """The verdict, with the family: by its generators, if it is too large to list."""
    sets = decision.generators if decision.family is None else decision.family
    return _verdict_json(decision) | {
        "family": None if sets is None else _sets_json(sets),
        "family_is_generators": decision.family is None and sets is not None,
    }


def _describe(decision: "Decision") -> Iterator[str]:
    from combrpca.conjecture.decide import CITATION

    maximum = "unknown" if decision.maximum is None else decision.maximum
    yield f"{show_case(decision.case)}: {decision.verdict}"
    yield f"maximum {maximum}, conjectured {decision.conjectured}"
    if decision.rests_on:
        yield f"rests on: {CITATION if decision.rests_on == 'cited' else decision.rests_on}"
    if decision.maximum == 0:
        yield "family: empty"
    elif decision.generators:
        yield f"family: every set below {_show_sets(decision.generators)}, element by element"
    elif decision.family and decision.verdict == "fails":
        yield f"family: {_show_sets(decision.family)}"
    elif decision.family:
        yield f"family: {show_first_sets(decision.family)}"


def show_first_sets(family: Sequence[Iterable[int]]) -> str:
    """The first few members, and how many more there are."""
    shown = _show_sets(family[:_SHOWN_SETS])
    if len(family) <= _SHOWN_SETS:
        return shown
    return f"{shown} and {len(family) - _SHOWN_SETS} more (see --json)"


def _show_sets(sets: Iterable[Iterable[int]]) -> str:
    return " ".join(map(show_set, sets))


def _sets_json(sets: Iterable[Iterable[int]]) -> list[list[int]]:
    return [from_one(members) for members in sets]
