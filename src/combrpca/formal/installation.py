"""Whether Coq and MathComp are there, and how to get them."""

import re
import shutil
import subprocess
from pathlib import Path

from combrpca.errors import InputError
from proofs_check.formal.assumptions import FOLDER, CoqError, run_coq

DEBIAN_PACKAGES = (
    "coq libcoq-mathcomp-ssreflect libcoq-mathcomp-algebra libcoq-mathcomp-zify "
    "make ocaml-findlib libzarith-ocaml-dev libgmp-dev"
)
_PROGRAMS = ("coqc", "coqdep", "make")
_LIBRARIES = ("ssreflect.all_ssreflect", "algebra.all_algebra", "zify.zify")


class CoqMissingError(InputError):
    """The formal proofs were asked for, and cannot be built here. The message says what to get."""


def require_coq() -> list[Path]:
    """The compiled MathComp libraries that the proofs load, or a CoqMissingError."""
    for program in _PROGRAMS:
        if shutil.which(program) is None:
            raise _missing(program)
    try:
        places = run_coq("".join(f"Locate Library mathcomp.{x}.\n" for x in _LIBRARIES), FOLDER)
    except CoqError as error:
        raise _missing("a part of MathComp") from error
    return [Path(place) for place in re.findall(r"file\s+(.*\.vo)", places)]


def require_zarith() -> None:
    """Raise CoqMissingError unless the extracted checker can be compiled."""
    query = ["ocamlfind", "query", "zarith"]
    if shutil.which(query[0]) is None or subprocess.run(query, capture_output=True).returncode:
        raise _missing("OCaml with Zarith")


def _missing(what: str) -> CoqMissingError:
    return CoqMissingError(
        f"the formal proofs need Coq 8.16 with MathComp 1.15, and {what} was not found. "
        f"On Debian 12: apt-get install {DEBIAN_PACKAGES}. Elsewhere: "
        "opam install coq.8.16.1 coq-mathcomp-algebra.1.15.0 coq-mathcomp-zify"
    )
