"""The checker on files: the stored certificates, broken files, and its limits."""

import ast
import gzip
import json
import lzma
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import proofs_check
from combrpca import TooLargeError, check
from combrpca.certificates import stored_path
from proofs_check import checker, container
from tests.processes import run_capped

FOLDER = Path(proofs_check.__file__).parent
HEADER = {"format": "combrpca-certificate", "version": 1, "kind": "tree", "claim": "Conjecture 1"}


def header(**fields):
    return json.dumps(HEADER | {"r": 3, "k": 3, "cases": "all"} | fields).encode() + b"\n"


def plain():
    return lzma.decompress(stored_path(3, 3).read_bytes())


def test_the_checker_imports_only_the_standard_library():
    imported = set()
    for source in [*FOLDER.glob("*.py"), *FOLDER.glob("duals/*.py")]:
        for node in ast.walk(ast.parse(source.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name.split(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module.split(".")[0])
    assert imported - sys.stdlib_module_names == {"proofs_check"}


def test_the_checker_runs_alone(tmp_path):
    def alone(path):
        command = [sys.executable, "-I", "-S", FOLDER, path]
        return subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)

    assert "valid: Conjecture 1 holds" in alone(stored_path(3, 3)).stdout
    (tmp_path / "short").write_bytes(header())
    assert (alone("short").returncode, alone("missing").returncode) == (1, 2)


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lzma.compress])
@given(data=st.data())
def test_a_file_that_is_cut_off_is_rejected(tmp_path, pack, data):
    content = pack(plain().rstrip())
    (tmp_path / "cut").write_bytes(content[: data.draw(st.integers(0, len(content) - 1))])
    assert not check(tmp_path / "cut").valid


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lzma.compress])
@given(data=st.data())
def test_a_changed_byte_never_crashes_or_changes_the_statement(tmp_path, pack, data):
    content = bytearray(pack(plain()))
    content[data.draw(st.integers(0, len(content) - 1))] = data.draw(st.integers(0, 255))
    (tmp_path / "changed").write_bytes(content)
    result = check(tmp_path / "changed")
    assert result.reason or result.statement == check(stored_path(3, 3)).statement


def test_windows_line_ends_a_byte_order_mark_and_blank_lines_are_harmless(tmp_path):
    (tmp_path / "saved").write_bytes(b"\xef\xbb\xbf" + plain().replace(b"\n", b"\r\n") + b"\r\n")
    assert check(tmp_path / "saved").valid


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (header(version=2), "version 2 is not known"),
        (header(kind=["tree"]), "kind"),
        (b"p cnf 1 1\n", "line 1: not JSON"),
        (b"", "not the header"),
    ],
)
def test_another_format_is_rejected(tmp_path, content, cause):
    (tmp_path / "other").write_bytes(content)
    assert cause in check(tmp_path / "other").reason


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: header(r=10**6), "C(3000000, 1000000) sets"),
        (lambda: header() + b"[" * 10**6, "nests too deeply"),
        (
            lambda: header() + b'["tree",[[0,9,9,3]]]\n' + b'["split",[1,2,3]]\n' * 10**5,
            "nest deeper",
        ),
        (lambda: gzip.compress(header()) + gzip.compress(b" " * 2**24) * 300, "unpacks to more"),
    ],
)
def test_a_certificate_past_the_limits_is_refused(tmp_path, content, cause):
    (tmp_path / "huge").write_bytes(content())
    finished = run_capped("check", tmp_path / "huge")
    assert (finished.returncode, finished.stderr.count("\n")) == (2, 1)
    assert cause in finished.stderr
    with pytest.raises(TooLargeError):
        check(tmp_path / "huge")


def test_the_status_of_the_stand_alone_program_is_that_of_its_worst_file(tmp_path, capsys):
    (tmp_path / "short").write_bytes(header())
    good, bad, missing = str(stored_path(2, 2)), str(tmp_path / "short"), str(tmp_path / "none")
    lists = [good], [bad, good], [missing, bad, good], [], ["--help", bad], [good, "-h"]
    assert list(map(checker.main, lists)) == [0, 1, 2, 2, 0, 2]
    printed = capsys.readouterr()
    assert (printed.out.count(": valid: "), printed.out.count(": REJECTED: ")) == (4, 2)
    assert (printed.err.count("usage"), printed.err.count("not checked")) == (2, 2)


@pytest.mark.parametrize(
    "change", [{"version": True}, {"version": 1.0}, {"format": "other"}, {"kind": "other"}]
)
def test_a_header_of_another_format_is_rejected_whatever_follows(tmp_path, change):
    (tmp_path / "other").write_bytes(header(**change) + plain().split(b"\n", 1)[1])
    assert check(tmp_path / "other").reason.startswith("line 1: ")


@pytest.mark.parametrize("limit", ["MAX_LINE_BYTES", "MAX_UNPACKED_BYTES"])
def test_both_sides_of_a_limit_on_size(monkeypatch, limit):
    size = max(map(len, plain().splitlines(True))) if "LINE" in limit else len(plain())
    monkeypatch.setattr(container, limit, size)
    assert check(stored_path(3, 3)).valid
    monkeypatch.setattr(container, limit, size - 1)
    with pytest.raises(TooLargeError):
        check(stored_path(3, 3))


def test_a_rejection_counts_the_lines_of_the_file(tmp_path):
    (tmp_path / "bad").write_bytes(header() + b'\n["leaf"]\n')
    assert check(tmp_path / "bad").reason.startswith("line 3: ")


def test_a_damaged_archive_is_named_as_such(tmp_path):
    (tmp_path / "cut").write_bytes(gzip.compress(plain())[:-4])
    assert "cannot unpack" in check(tmp_path / "cut").reason


@pytest.mark.parametrize("error", [MemoryError, RecursionError])
def test_running_out_of_memory_or_stack_is_no_verdict(monkeypatch, error):
    def fail(_):
        raise error

    monkeypatch.setattr(container, "_unpacked", fail)
    with pytest.raises(TooLargeError):
        check(stored_path(2, 2))
