import json
import os
import shutil

import pytest

from combrpca.formal.installation import CoqMissingError, require_coq


@pytest.fixture(scope="session")
def coq():
    """Skips a test that needs Coq where there is none."""
    try:
        require_coq()
    except CoqMissingError as error:
        pytest.skip(str(error))


@pytest.fixture
def other_coqc(coq, tmp_path, monkeypatch):
    """Puts a coqc on the PATH that runs a line of shell, and then the real one."""
    real = shutil.which("coqc")

    def install(line):
        wrapper = tmp_path / "bin" / "coqc"
        wrapper.parent.mkdir()
        wrapper.write_text(f'#!/bin/sh\n{line}\nexec "{real}" "$@"\n')
        wrapper.chmod(0o700)
        monkeypatch.setenv("PATH", str(wrapper.parent), prepend=os.pathsep)

    return install


@pytest.fixture
def write(tmp_path):
    def written(lines):
        path = tmp_path / "certificate.jsonl"
        path.write_text("".join(json.dumps(line) + "\n" for line in lines))
        return path

    return written
