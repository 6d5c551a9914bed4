"""The entry point: the list of commands, and how errors become exit statuses."""

import json
import sys
from collections.abc import Sequence
from concurrent.futures import BrokenExecutor
from importlib import import_module
from typing import NoReturn

import click

from combrpca import __version__
from combrpca.cli.output import Status
from combrpca.errors import InputError, TimeLimitError

_MODULE_OF = {
    "verify": "verify",
    "conjecture": "conjecture",
    "prove": "conjecture",
    "sweep": "conjecture",
    "shifted": "conjecture",
    "check": "check",
    "match": "sets",
    "packing": "packing",
    "dominant": "subspace",
    "worst-case": "subspace",
    "audit": "subspace",
    "bounds": "bounds",
    "bp": "recovery",
    "recover": "recovery",
}


class _Commands(click.Group):
    """Finds the command `worst-case` as `worst_case_command` in its module."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULE_OF)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULE_OF:
            return None
        module = import_module(f"combrpca.cli.{_MODULE_OF[cmd_name]}")
        command: click.Command = getattr(module, f"{cmd_name.replace('-', '_')}_command")
        return command


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
def combrpca() -> None:
    """Check the mathematics of "A Combinatorial Approach to Robust PCA", and recover data.

    Coordinates and set elements count from 1. Exit status: 0 answered, 1 a claim refuted or a
    certificate rejected, 2 bad input, 3 no verdict within the time limit.
    """


def run(arguments: Sequence[str]) -> int:
    """Run one command line and return its exit status."""
    try:
        return int(combrpca.main(arguments, "combrpca", standalone_mode=False) or Status.ANSWERED)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return Status.BAD_INPUT
    except click.ClickException as error:
        return _fail(error.format_message(), Status.BAD_INPUT)
    except InputError as error:
        return _fail(str(error), Status.BAD_INPUT)
    except TimeLimitError as error:
        if "--json" in arguments:
            click.echo(json.dumps({"verdict": "unknown"}))
        return _fail(str(error), Status.UNKNOWN)
    except (BrokenExecutor, MemoryError):
        return _fail("memory ran out or a worker was killed: no verdict", Status.UNKNOWN)
    except OSError as error:
        cause = f"{error.filename}: {error.strerror}" if error.filename else str(error)
        return _fail(cause, Status.BAD_INPUT)
    except (click.Abort, KeyboardInterrupt):
        return _fail("interrupted", Status.INTERRUPTED)


def _fail(message: str, status: Status) -> Status:
    click.echo(f"combrpca: {' '.join(message.split())}", err=True)
    return status


def main() -> NoReturn:
    # Counts such as C(d, s) outgrow Python's default cap on printing integers.
    sys.set_int_max_str_digits(1_000_000)
    sys.exit(run(sys.argv[1:]))
