"""What every command prints: a readable answer, or one JSON object."""

import json
import sys
from collections.abc import Iterable, Mapping
from enum import IntEnum
from fractions import Fraction
from typing import Any

import click


class Status(IntEnum):
    """Exit statuses. A command returns one."""

    ANSWERED = 0
    REFUTED = 1
    BAD_INPUT = 2
    UNKNOWN = 3
    CRASHED = 4
    INTERRUPTED = 130
    PIPE_CLOSED = 141


json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")


def emit(as_json: bool, payload: Mapping[str, Any], lines: Iterable[str]) -> None:
    """Print `payload` as JSON, with fractions as strings, or else the readable `lines`."""
    if as_json:
        click.echo(json.dumps(payload, default=to_json, allow_nan=False))
        return
    encoding = sys.stdout.encoding or "utf-8"
    for line in lines:
        click.echo(line.encode(encoding, "replace").decode(encoding))


def to_json(value: Any) -> Any:
    """The JSON form of a fraction, or of a numpy array or scalar."""
    return str(value) if isinstance(value, Fraction) else value.tolist()


def from_one(elements: Iterable[int]) -> list[int]:
    """A set of Python indices as the command line counts them."""
    return sorted(int(element) + 1 for element in elements)


def show_set(elements: Iterable[int]) -> str:
    return "{" + ", ".join(map(str, from_one(elements))) + "}"
