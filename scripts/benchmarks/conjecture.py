"""Benchmarks of Conjecture 1. Name the sections to run; by default all of them run.

The sections are boards, duals, rc2, sweep, large, pairs, cores, start and agreement.
With COMBRPCA_PEER set to another checkout, `pairs` compares with that one.
"""

import argparse
import os
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial

import psutil

import combrpca
from combrpca.certificates import stored_path
from combrpca.conjecture import sat
from combrpca.conjecture.candidates import Case, cases_up_to
from combrpca.conjecture.tree import leaf_bound, ranges
from combrpca.conjecture.tree.nodes import by_columns, lattice
from combrpca.conjecture.tree.splitting import depth_first
from proofs_check import tree as checker

COMMAND = [sys.executable, "-m", "combrpca"]
RC2_SECONDS = 60
AGREEMENT_SECONDS = 20
PAIRS = ((3, 20), (4, 10), (5, 5), (5, 6), (6, 3), (6, 4), (7, 3), (9, 2), (10, 2))
# Prints the median processor time of the proofs that fit in five seconds, compiling left out.
TIME_ONE_PAIR = """
import statistics, sys, time, combrpca
def timed(r, k):
    start = time.process_time()
    assert combrpca.prove(r, k, runner=combrpca.Runner(workers=0)).verdict == "holds"
    return time.process_time() - start
timed(7, 2)
times = []
while sum(times) < 5:
    times.append(timed(*map(int, sys.argv[1:])))
print(statistics.median(times))
"""


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def report(what: str, figure: str, met: bool) -> None:
    print(f"{what}: {figure}: {'met' if met else 'MISSED'}", flush=True)


def run(*arguments: object, **environment: str) -> None:
    command = [*COMMAND, *map(str, arguments)]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL, env=os.environ | environment)


def tree_from_nothing(case: Case) -> None:
    """Decide a case with every cache of the search and of the checker emptied."""
    for module in (by_columns, lattice, leaf_bound, ranges, depth_first, checker):
        for value in vars(module).values():
            getattr(value, "cache_clear", lambda: None)()
    assert combrpca.check_conjecture(*case, stored=False).verdict == "holds"


def processor_seconds_of_children() -> float:
    times = os.times()
    return times.children_user + times.children_system


def report_command(what: str, action: Callable[[], object], limit: float) -> None:
    """Run a command, and compare its time with a limit in seconds."""
    before = processor_seconds_of_children()
    taken = seconds(action)
    figure = f"{taken:.1f} s, {processor_seconds_of_children() - before:.1f} s of CPU"
    report(f"{what}, at most {limit} s", figure, taken <= limit)


def boards() -> None:
    """The proof for every k, its check, and one case. The first proof has an empty numba cache."""
    with tempfile.TemporaryDirectory() as empty:
        cold = partial(run, NUMBA_CACHE_DIR=empty, XDG_CACHE_HOME=empty)
        file = os.path.join(empty, "proof.xz")
        proving = partial(cold, "prove", "--r", 3, "--certificate", file)
        for label in ("first run", "again"):
            report_command(f"prove --r 3, {label}", proving, limit=30)
        report_command("check of its certificate", partial(cold, "check", file), limit=30)
        one_case = partial(cold, "conjecture", "--d", 3500, "--s", 4, "--k", 1000, "--t", 1)
        report_command("conjecture at k = 1000", one_case, limit=5)


def duals() -> None:
    """The check of the stored proof for r = 4, beside that of the slowest stored tree."""
    four, tree = (
        seconds(partial(run, "check", stored_path(*scope))) for scope in ((4, None), (6, 5))
    )
    figure = f"{four:.1f} s, {four / tree:.2f}x of {tree:.1f} s"
    report("check of r = 4 and every k, at most 2x that of (6,5)", figure, four <= 2 * tree)


def rc2() -> None:
    """The tree, with its check, beside RC2 on the direct model; imports and compiling left out."""
    for case in (Case(10, 4, 3, 1), Case(12, 5, 3, 1)):
        tree_from_nothing(case)
        ours = statistics.median(seconds(partial(tree_from_nothing, case)) for _ in range(21))
        with combrpca.Runner(workers=1, time_limit=RC2_SECONDS) as runner:
            runner.call(sat.largest_family, Case(3, 2, 2, 0))
            start, stopped = time.perf_counter(), ""
            try:
                runner.call(sat.largest_family, case)
            except combrpca.TimeLimitError:
                stopped = "over "
            theirs = time.perf_counter() - start
        figure = (
            f"tree {ours * 1000:.1f} ms, RC2 {stopped}{theirs:.1f} s, {stopped}{theirs / ours:.0f}x"
        )
        report(f"{tuple(case)}, at least 1000x", figure, theirs >= 1000 * ours)


def sweep() -> None:
    """With an empty numba cache, so compiling is counted."""
    for max_d, limit in ((15, 20), (20, None)):
        with tempfile.TemporaryDirectory() as empty:
            cold = partial(run, NUMBA_CACHE_DIR=empty, XDG_CACHE_HOME=empty)
            taken = seconds(partial(cold, "sweep", "--max-d", max_d))
        target = f"at most {limit} s" if limit else "no case unknown"
        report(f"sweep --max-d {max_d}, {target}", f"{taken:.1f} s", taken <= (limit or taken))


def large() -> None:
    """With an empty numba cache, so compiling is counted."""
    with tempfile.TemporaryDirectory() as empty:
        cold = partial(run, NUMBA_CACHE_DIR=empty, XDG_CACHE_HOME=empty)
        for label in ("first run", "again"):
            proving = partial(cold, "prove", "--r", 3, "--k", 45)
            report_command(f"prove (3,45), {label}", proving, limit=30)


def pairs() -> None:
    """The processor time of each proof with its check. A peer runs at the same time."""
    paths, peer = [{}], os.environ.get("COMBRPCA_PEER")
    if peer:
        paths.append({"PYTHONPATH": os.pathsep.join([os.path.join(peer, "src"), peer])})
    for r, k in PAIRS:
        command = [sys.executable, "-P", "-c", TIME_ONE_PAIR, str(r), str(k)]
        runs = [
            subprocess.Popen(command, stdout=subprocess.PIPE, env=os.environ | p) for p in paths
        ]
        ours, *others = (float(process.communicate()[0]) for process in runs)
        print(f"({r},{k}): {ours:.2f} s", flush=True)
        for theirs in others:
            figure = f"{ours / theirs:.2f}x of {theirs:.2f} s"
            report("  at most 1.1x the peer", figure, ours <= 1.1 * theirs)


def cores() -> None:
    """(6,3) on one worker and on two, by the median ratio of alternating runs."""

    def ratio(timed: Callable[[int], float], rounds: int) -> tuple[str, bool]:
        runs = [(timed(1), timed(2)) for _ in range(rounds)]
        one, two = map(min, zip(*runs, strict=True))
        median = statistics.median(single / double for single, double in runs)
        return f"{median:.2f}x (at best {one:.2f} s and {two:.2f} s)", median >= 1.7

    def started(workers: int) -> float:
        """The whole search, this process included, is held to as many cores as workers."""
        process = psutil.Process()
        allowed = process.cpu_affinity()
        process.cpu_affinity(allowed[:workers])
        with combrpca.Runner(workers=workers) as runner:
            combrpca.prove(5, 4, runner=runner)
            taken = seconds(lambda: combrpca.prove(6, 3, runner=runner))
        process.cpu_affinity(allowed)
        return taken

    def whole(r: int, k: int, workers: int) -> float:
        return seconds(lambda: run("prove", "--r", r, "--k", k, "--workers", workers))

    report("(6,3) on started workers, at least 1.7x", *ratio(started, 21))
    print("(6,3) as a command, start-up included:", ratio(partial(whole, 6, 3), 5)[0])
    print("(7,3) as a command, start-up included:", ratio(partial(whole, 7, 3), 3)[0])


def start() -> None:
    """How soon the command line starts, and how soon it stops after Ctrl-C."""
    taken = statistics.median(seconds(partial(run, "--help")) for _ in range(9))
    report("--help, under 0.4 s", f"{taken:.2f} s", taken < 0.4)
    hard = ["conjecture", "--d", "12", "--s", "4", "--k", "3", "--t", "0", "--method", "sat"]
    for arguments in (hard, ["prove", "--r", "6", "--k", "4"]):
        with tempfile.TemporaryDirectory() as work:
            command = [*COMMAND, *arguments, "--work-dir", work]
            process = subprocess.Popen(command, stderr=subprocess.DEVNULL, start_new_session=True)
            time.sleep(5)
            children = psutil.Process(process.pid).children(recursive=True)
            workers = [child for child in children if "Loky" in str(child.cmdline())]
            os.killpg(process.pid, signal.SIGINT)
            taken = seconds(process.wait)
        busy = [worker for worker in workers if worker.is_running()]
        figure = f"{taken:.2f} s, {len(busy)} of {len(workers)} workers left"
        report(f"Ctrl-C in {arguments[0]}, within 2 s", figure, taken < 2 and not busy)


def agreement() -> None:
    """The tree beside the unshifted model at d = 9 and 10, where the model finishes."""
    agreed, unfinished, cases = 0, [], [case for case in cases_up_to(10) if case.d > 8]
    for case in cases:
        solve = partial(combrpca.check_conjecture, *case, method="sat")
        is_hard = case.r > 1 and case.r * case.k <= case.d
        runner = combrpca.Runner(workers=1 if is_hard else 0, time_limit=AGREEMENT_SECONDS)
        maximum = solve(runner=runner).maximum
        if maximum is None:
            unfinished.append(tuple(case))
        elif maximum == combrpca.check_conjecture(*case).maximum:
            agreed += 1
    figure = f"{agreed} of {len(cases)} agree; unfinished in {AGREEMENT_SECONDS} s: {unfinished}"
    report("d = 9 and 10", figure, agreed + len(unfinished) == len(cases))


if __name__ == "__main__":
    known = (boards, duals, rc2, sweep, large, pairs, cores, start, agreement)
    sections = {section.__name__: section for section in known}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION")
    for name in parser.parse_args().sections or sections:
        sections[name]()
