"""Check every stored certificate, and that each proves what its name says. Exits with 1 if not."""

import argparse
import time
from concurrent.futures import ProcessPoolExecutor

import combrpca
from combrpca.certificates import stored_pairs, stored_path


def checked(pair: tuple[int, int]) -> tuple[bool, str]:
    start, (r, k) = time.process_time(), pair
    result = combrpca.check(stored_path(r, k))
    is_right = result.statement == f"Conjecture 1 holds for s - t = {r}, k = {k} and every d and t"
    outcome = "proved" if is_right else f"NOT PROVED: {result.summary()}"
    return is_right, f"({r},{k}): {outcome}, in {time.process_time() - start:.1f} s of CPU"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--workers", type=int, help="by default, one for each core")
    pairs, proved = stored_pairs(), 0
    with ProcessPoolExecutor(parser.parse_args().workers) as pool:
        for is_right, line in pool.map(checked, pairs):
            print(line, flush=True)
            proved += is_right
    print(f"{proved} of {len(pairs)} stored certificates prove what their names say")
    return 0 if pairs and proved == len(pairs) else 1


if __name__ == "__main__":
    raise SystemExit(main())
