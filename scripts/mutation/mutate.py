"""Mutation testing: plant one small bug at a time, and see whether a test fails.

    python scripts/mutation/mutate.py bounds subspace conjecture --sample 70

The tests run once, to learn which of them reach each planted line. Each mutant then gets a fork of
that warm process, in which the one function is replaced, and runs those tests, cheapest first, up
to the first failure. No file is changed. It needs fork, so not Windows.

Survivors that cannot change an answer are listed, with the reason, in harmless_mutants.toml. The
exit status is 1 if more than 5% of the sample is neither killed nor listed there.
"""

import argparse
import gc
import hashlib
import math
import os
import resource
import signal
import sys
import time
import tomllib
from collections import Counter, defaultdict
from collections.abc import Iterator
from importlib import import_module
from itertools import count
from pathlib import Path
from types import FrameType, FunctionType
from typing import Any

import hypothesis
import pytest
from _pytest.runner import runtestprotocol

from mutants import Mutant, mutants_of

ROOT = Path(__file__).resolve().parents[2]
MEMORY_BYTES = 6 * 2**30
WANTED_SHARE = 0.95

# Code that only proposes, and whose answer exact code or the checker then tests, is left out.
GROUPS = {
    "checker": (
        "proofs_check",
        "boards breakdown checker container dominance subspace tree "
        "duals/cases duals/labelled duals/polynomials "
        "duals/reading duals/steps duals/weightings",
        "tests/checker",
    ),
    "bounds": ("src/combrpca/bounds", "best_alpha evaluation formulas", "tests/bounds"),
    "subspace": (
        "src/combrpca/subspace",
        "arrangement exact_pursuit lines audit/sampling audit/subspace_bound "
        "breakdown/circuits breakdown/records breakdown/result breakdown/signed_sets "
        "dominance/box dominance/criterion dominance/patterns dominance/ties "
        "lp/confirm lp/mass lp/simplex threshold/by_lines threshold/by_patterns threshold/level "
        "worst_case/by_rank worst_case/by_set worst_case/optimum worst_case/rounded",
        "tests/subspace",
    ),
    "conjecture": (
        "src/combrpca/conjecture",
        "candidates decide every_k generators proof sat sweep extremal/classes extremal/unshifting",
        "tests/conjecture",
    ),
}


def sample(group: str, size: int, seed: int) -> list[Mutant]:
    """The mutants whose names hash lowest, so that an edit leaves most of the sample alone."""
    folder, modules, _ = GROUPS[group]
    paths = (ROOT / folder / f"{module}.py" for module in modules.split())
    found = [mutant for path in paths for mutant in mutants_of(path, (ROOT / folder).parent)]
    return sorted(found, key=lambda m: hashlib.sha256(f"{seed} {m.name}".encode()).digest())[:size]


class Campaign:
    """A pytest plugin that takes over the loop through the tests."""

    def __init__(self, mutants: list[Mutant], seconds: float) -> None:
        self.mutants, self.seconds = mutants, seconds
        self.survivors: list[Mutant] = []
        self.finished = False
        self.trusted: set[pytest.Item] = set()
        self.cost: dict[pytest.Item, float] = {}
        self.reached: dict[pytest.Item, dict[str, set[int]]] = {}
        self.kills: dict[Any, Counter[pytest.Item]] = defaultdict(Counter)

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection(self) -> None:
        phases = hypothesis.Phase.explicit, hypothesis.Phase.generate
        hypothesis.settings.register_profile("mutation", hypothesis.settings(), phases=phases)
        hypothesis.settings.load_profile("mutation")

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        for item in session.items:
            self._learn(item)
        for path in {mutant.path for mutant in self.mutants}:
            import_module(
                ".".join(path.relative_to(ROOT).with_suffix("").parts).removeprefix("src.")
            )
        files = {str(mutant.path) for mutant in self.mutants}
        everything = gc.get_objects()
        self.functions = [
            each
            for each in everything
            if type(each) is FunctionType and each.__code__.co_filename in files
        ]
        self.caches = [
            each
            for each in everything
            if type(each).__name__ == "_lru_cache_wrapper"
            and str(getattr(each, "__module__", "")).startswith(("combrpca", "proofs_check"))
        ]
        gc.freeze()
        for mutant in self.mutants:
            if not self._is_killed(mutant):
                self.survivors.append(mutant)
                print(f"survived at line {min(mutant.lines)}  {mutant.name}", flush=True)
        self.finished = True
        return True

    def _learn(self, item: pytest.Item) -> None:
        """Run a test on the code as it is, and note its cost and the lines that it reaches."""
        reached: dict[str, set[int]] = {str(mutant.path): set() for mutant in self.mutants}
        wanted: dict[Any, set[int]] = {}

        def on_line(frame: FrameType, *_: object) -> Any:
            reached[frame.f_code.co_filename].add(frame.f_lineno)
            return on_line

        def on_call(frame: FrameType, *_: object) -> Any:
            code = frame.f_code
            if code.co_filename not in reached:
                return None
            if code not in wanted:
                wanted[code] = {line for *_, line in code.co_lines() if line} - {
                    code.co_firstlineno
                }
            return on_line if wanted[code] - reached[code.co_filename] or not wanted[code] else None

        start = time.process_time() + sum(os.times()[2:4])
        sys.settrace(on_call)
        passed = _passes(item)
        sys.settrace(None)
        if passed:
            self.cost[item] = time.process_time() + sum(os.times()[2:4]) - start
            self.reached[item] = reached
        else:
            print(f"left out, because it fails with no mutant: {item.nodeid}")

    def _tests_for(self, mutant: Mutant) -> Iterator[pytest.Item]:
        """Those that reach it, while the time lasts.

        Killers in the same function go first, then the cheapest case of each test, and so on.
        """
        kills, spent = self.kills[mutant.function], 0.0
        tests = [each for each in self.cost if mutant.lines & self.reached[each][str(mutant.path)]]
        rounds: dict[str, Iterator[int]] = defaultdict(count)
        turn = {
            item: next(rounds[item.nodeid.partition("[")[0]])
            for item in sorted(tests, key=self.cost.__getitem__)
        }
        for item in sorted(turn, key=lambda item: (-kills[item], turn[item])):
            if spent < self.seconds:
                spent += self.cost[item]
                yield item

    def _is_killed(self, mutant: Mutant) -> bool:
        while killer := self._first_failure(list(self._tests_for(mutant)), mutant):
            # A control: the fork, its limits or the emptied caches might be to blame.
            if killer in self.trusted or not self._first_failure([killer], None):
                self.trusted.add(killer)
                self.kills[mutant.function][killer] += 1
                return True
            print(f"left out, because it fails in a fork with no mutant: {killer.nodeid}")
            del self.cost[killer]
        return False

    def _first_failure(self, tests: list[pytest.Item], mutant: Mutant | None) -> pytest.Item | None:
        if not tests:
            return None
        reading, writing = os.pipe()
        if not (child := os.fork()):
            for stream in (1, 2):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
            try:
                if mutant:
                    self._plant(mutant)
                for cache in self.caches:
                    cache.cache_clear()
                for item in tests:
                    os.write(writing, b".")
                    # The signal ends a mutant that loops, which counts as killed.
                    signal.setitimer(signal.ITIMER_PROF, 3 + 5 * self.cost[item])
                    if not _passes(item):
                        os._exit(1)
            finally:
                os._exit(0)
        os.close(writing)
        failed = os.waitpid(child, 0)[1] != 0
        started = len(os.read(reading, len(tests) + 1))
        os.close(reading)
        return tests[started - 1] if failed else None

    def _plant(self, mutant: Mutant) -> None:
        first = min(each.lineno for each in [mutant.function, *mutant.function.decorator_list])
        for function in self.functions:
            code = function.__code__
            here = code.co_filename, code.co_firstlineno, code.co_name
            if here == (str(mutant.path), first, mutant.function.name):
                function.__code__ = mutant.code(code)


def _passes(item: pytest.Item) -> bool:
    return not any(report.failed for report in runtestprotocol(item, log=False))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("groups", nargs="+", choices=GROUPS)
    parser.add_argument("--sample", type=int, default=100, help="mutants from each group")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--seconds", type=float, default=math.inf, help="of tests for a mutant")
    parser.add_argument("--retry", type=Path, help="only the survivors in this earlier output")
    parser.add_argument("--tests", nargs="+", help="run these in place of the groups' tests")
    options = parser.parse_args()
    harmless = tomllib.loads((Path(__file__).parent / "harmless_mutants.toml").read_text("utf-8"))
    listed = {name for reason in harmless["reason"] for name in reason["mutants"]}
    samples = {group: sample(group, options.sample, options.seed) for group in options.groups}
    if options.retry:
        names = {line.partition("  ")[2] for line in options.retry.read_text().splitlines()}
        samples = {group: [m for m in found if m.name in names] for group, found in samples.items()}
    mutants = [mutant for found in samples.values() for mutant in found]
    campaign = Campaign(
        [mutant for mutant in mutants if mutant.name not in listed], options.seconds
    )
    tests = options.tests or [str(ROOT / GROUPS[group][2]) for group in options.groups]
    pytest.main(
        [*tests, "-qq", "-s", "--tb=no", "--disable-warnings", "-pno:cacheprovider"],
        plugins=[campaign],
    )
    if not campaign.finished:
        return 2
    for group, found in samples.items():
        known = sum(mutant.name in listed for mutant in found)
        alive = sum(mutant in campaign.survivors for mutant in found)
        killed = len(found) - known - alive
        print(f"{group}: {len(found)} mutants, {killed} killed, {known} harmless, {alive} survived")
    return int(len(campaign.survivors) > (1 - WANTED_SHARE) * len(mutants))


if __name__ == "__main__":
    sys.exit(main())
