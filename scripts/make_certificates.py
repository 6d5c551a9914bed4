"""Make certificates and store them: `make_certificates.py 3 6,3 4,11-20`.

An r alone stands for every k. A file that is in the folder is passed over, so a run that is stopped
resumes. A file gets its name only after the stand-alone checker has accepted it.
"""

import argparse
import tempfile
import time
from pathlib import Path

from platformdirs import user_cache_path

import combrpca
from combrpca.certificates.stored import STORED, statement_of, stored_path, stored_scopes


def scopes(text: str) -> list[tuple[int, int | None]]:
    """The values of r and k that R, R,K or R,K-K stands for."""
    r, _, values_of_k = text.partition(",")
    if not values_of_k:
        return [(int(r), None)]
    least, _, largest = values_of_k.partition("-")
    return [(int(r), k) for k in range(int(least), int(largest or least) + 1)]


def make(r: int, k: int | None, path: Path, runner: combrpca.Runner) -> str:
    """Prove, check and store. Returns a line with the size and the time."""
    wall_start, processor_start = time.perf_counter(), time.process_time()
    proof = combrpca.prove(r, k, stored=False, runner=runner)
    if proof.certificate is None:
        raise SystemExit(f"{path.name}: {proof.verdict}: {proof.counterexample or proof.reason}")
    wall, processor = time.perf_counter() - wall_start, time.process_time() - processor_start
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        unchecked = Path(folder, path.name)
        combrpca.write_certificate(unchecked, proof.certificate)
        checked = combrpca.check(unchecked)
        if checked.statement != statement_of(r, k):
            raise SystemExit(f"{path.name} does not prove what its name says: {checked.summary()}")
        unchecked.rename(path)
    runner.discard_saved_work()
    times = f"{wall:.1f} s ({processor:.1f} s of CPU in this process)"
    return f"{path.name}: {proof.nodes} nodes, {path.stat().st_size:,} bytes, {times}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "scopes", nargs="*", type=scopes, metavar="R[,K[-K]]", help="by default, all that is stored"
    )
    parser.add_argument("--out", type=Path, default=STORED, help="by default, the stored folder")
    parser.add_argument("--workers", type=int, help="0 does all the work in this process")
    arguments = parser.parse_args()
    arguments.out.mkdir(parents=True, exist_ok=True)
    saved = user_cache_path("combrpca") / "searches"
    asked = [scope for group in arguments.scopes for scope in group]
    with combrpca.Runner(workers=arguments.workers, work_dir=saved) as runner:
        for r, k in asked or stored_scopes():
            path = arguments.out / stored_path(r, k).name
            print(f"{path} is there" if path.exists() else make(r, k, path, runner), flush=True)


if __name__ == "__main__":
    main()
