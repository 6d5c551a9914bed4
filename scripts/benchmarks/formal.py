"""The verified checker beside the Python checker, in CPU seconds, in the same run.

    python scripts/benchmarks/formal.py [--minutes 60] [--alone] [FILE...]

With no file it takes the stored duals and then all stored trees, those with the fewest sets first,
until the time is up. The time includes reading the file, and leaves out building the checker.
"""

import argparse
import os
import sys
from math import comb
from pathlib import Path

from combrpca import check
from combrpca.certificates import stored_pairs, stored_path
from combrpca.formal.checker import check_formally, program


def timed(checker, path):
    before = sum(os.times()[:4])  # This process and its children.
    result = checker(path)
    return result, sum(os.times()[:4]) - before


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--minutes", type=float, default=60)
    parser.add_argument("--alone", action="store_true", help="leave out the Python checker")
    options = parser.parse_args()
    pairs = sorted(stored_pairs(), key=lambda pair: comb(pair[0] * pair[1], pair[0]))
    paths = options.files or [stored_path(4), *(stored_path(r, k) for r, k in pairs)]

    program()
    accepted, ours, peers = 0, 0.0, 0.0
    for path in paths:
        if ours > 60 * options.minutes:
            break
        result, seconds = timed(check_formally, path)
        plain, peer = (result, 0) if options.alone else timed(check, path)
        if not result.valid or result != plain:
            sys.exit(f"{path}: the verified checker says {result}, and Python says {plain}")
        accepted, ours, peers = accepted + 1, ours + seconds, peers + peer
        print(f"{path.name}: {seconds:.1f} s" + (f", Python {peer:.1f} s" if peer else ""))
    beside = f", {ours / peers:.1f} times Python's {peers:.0f} s" if peers else ""
    print(f"accepted {accepted} of {len(paths)} in {ours:.0f} s{beside}")


if __name__ == "__main__":
    main()
