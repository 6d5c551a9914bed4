"""Make certificates and store them: `make_certificates.py 6,3 4,11-20`.

A pair that has a file in the folder is passed over, so a run that is stopped resumes. A file gets
its name only after the stand-alone checker has accepted it.
"""

import argparse
import tempfile
import time
from pathlib import Path

from platformdirs import user_cache_path

import combrpca
from combrpca.certificates.stored import STORED, stored_pairs, stored_path


def pairs(text: str) -> list[tuple[int, int]]:
    r, ks = text.split(",")
    least, _, largest = ks.partition("-")
    return [(int(r), k) for k in range(int(least), int(largest or least) + 1)]


def make(r: int, k: int, path: Path, runner: combrpca.Runner) -> str:
    start = time.perf_counter(), time.process_time()
    proof = combrpca.prove(r, k, runner=runner)
    if proof.certificate is None:
        raise SystemExit(f"({r},{k}) {proof.verdict}: {proof.counterexample}")
    wall, processor = time.perf_counter() - start[0], time.process_time() - start[1]
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        unchecked = Path(folder, path.name)
        combrpca.write_certificate(unchecked, proof.certificate)
        checked = combrpca.check(unchecked)
        if checked.statement != proof.statement:
            raise SystemExit(f"({r},{k}) is not accepted: {checked.reason}")
        unchecked.rename(path)
    runner.discard_saved_work()
    times = f"{wall:.1f} s ({processor:.1f} s of CPU in this process)"
    return f"({r},{k}): {proof.nodes} nodes, {path.stat().st_size:,} bytes, {times}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "pairs", nargs="*", type=pairs, metavar="R,K[-K]", help="by default, every stored pair"
    )
    parser.add_argument("--out", type=Path, default=STORED, help="by default, the stored folder")
    parser.add_argument("--workers", type=int, help="0 does all the work in this process")
    arguments = parser.parse_args()
    arguments.out.mkdir(parents=True, exist_ok=True)
    saved = user_cache_path("combrpca") / "searches"
    with combrpca.Runner(workers=arguments.workers, work_dir=saved) as runner:
        for r, k in [pair for group in arguments.pairs for pair in group] or stored_pairs():
            path = arguments.out / stored_path(r, k).name
            print(f"{path} is there" if path.exists() else make(r, k, path, runner), flush=True)


if __name__ == "__main__":
    main()
