"""Checking trees and duals with the program that is extracted from the Coq proofs."""

import os
import subprocess
import tempfile
from functools import cache
from pathlib import Path

from combrpca.certificates import Checked
from combrpca.errors import InputError, TooLargeError
from combrpca.formal.building import built
from combrpca.formal.installation import require_coq, require_zarith
from proofs_check.container import PastLimitError, RejectedError
from proofs_check.formal.translation import OtherKindError, Translation, translate, words

_PROGRAM = "Program/checker"

# Extracted code recurses along lists, and a leaf can have a million pairs.
_WITH_A_LARGE_STACK = 'ulimit -s "$(ulimit -H -s)"; exec "$0"'


def check_formally(path: str | os.PathLike[str]) -> Checked:
    """Check trees or duals with the verified checker, which is built when first needed.

    Raises
    ------
    InputError
        If the file cannot be read or is of another kind, or the checker cannot be built.
        TooLargeError if the file is past the checker's limits.
    """
    try:
        return _run(translate(path), program())
    except OSError as error:
        raise InputError(f"cannot check {path}: {error.strerror}") from None
    except OtherKindError as error:
        raise InputError(f"{path}: {_why_not_checked(error.kind)}") from None
    except PastLimitError as error:
        raise TooLargeError(f"{path}: {error}") from None
    except RejectedError as error:
        return Checked(False, reason=str(error))


@cache
def program() -> Path:
    """The verified checker. Coq has accepted the proof of its soundness before it is compiled."""
    require_coq()
    require_zarith()
    return built(_PROGRAM) / _PROGRAM


def _why_not_checked(kind: object) -> str:
    reason = (
        "not checked: the verified checker reads only trees and duals, and the kind is "
        f"{kind!r:.40}. Plain `combrpca check` reads the other kinds"
    )
    if kind != "boards":
        return reason
    return (
        f"{reason}. For s - t = 3 and every k, Coq has a proof that needs no such file: "
        "`combrpca verify --formal --claim conjecture-1-every-k`"
    )


def _run(translation: Translation, checker: Path) -> Checked:
    claim, steps = translation
    lines = []
    with tempfile.TemporaryFile("w+") as stream:
        print(words(claim), file=stream)
        for line, step in steps:
            lines.append(line)
            print(words(step), file=stream)
        stream.seek(0)
        command = ["sh", "-c", _WITH_A_LARGE_STACK, str(checker)]
        done = subprocess.run(command, stdin=stream, capture_output=True, text=True)
    verdict, _, rest = done.stdout.strip().partition(" ")
    if done.returncode or verdict not in ("valid", "rejected"):
        cause = " ".join(done.stderr.split()) or f"status {done.returncode}"
        raise PastLimitError(f"the verified checker stopped, perhaps for lack of memory ({cause})")
    if verdict == "valid":
        return Checked(True, statement=rest)
    position, _, reason = rest.partition(" ")
    place = "at the end" if position == "-1" else f"line {lines[int(position)]}"
    return Checked(False, reason=f"{place}: {reason}")
