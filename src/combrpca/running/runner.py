"""The one code path by which every long search runs its pieces."""

import math
import os
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Self, TypeVar

from combrpca import display
from combrpca.arguments import require_int
from combrpca.errors import InputError, TimeLimitError
from combrpca.running.executors import (
    InlineExecutor,
    LocalPool,
    dask_cluster,
    is_pool_worker,
    local_cores,
)
from combrpca.running.saved_work import SavedWork

Piece = TypeVar("Piece")
Result = TypeVar("Result")

_PIECES_PER_WORKER = 3


@dataclass(frozen=True, repr=False)
class Progress(display.Result):
    """How far a search is.

    Attributes
    ----------
    search
        Its name.
    done, left
        The pieces that are finished, and those known to be left, which may grow.
    resumed, rejected
        The saved pieces that were used, and those that were damaged.
    """

    search: str
    done: int
    left: int
    resumed: int
    rejected: int

    def summary(self) -> str:
        return f"{self.search}, {self.done:,} pieces done and {self.left:,} left"


class Runner:
    """Says where a search runs, for how long, and where it saves its finished pieces.

    Use it in a `with` block to keep its workers between searches; otherwise they stop when each
    search ends.

    Parameters
    ----------
    workers
        Local processes: all cores by default. 0 runs in the calling process, where the time limit
        is looked at only between pieces. That is the default in a worker of
        `multiprocessing.Pool`, unless there is a time limit.
    scheduler
        A dask `Client`, which is left open, or the address of a dask.distributed scheduler. It is
        used in place of local processes.
    time_limit
        Seconds, counted from the creation of the runner.
    work_dir
        A folder for finished pieces. The same search with the same folder resumes.
    progress
        Called with a `Progress` after each piece.

    Examples
    --------
    >>> from combrpca import Runner, prove
    >>> with Runner(workers=0, time_limit=600) as runner:
    ...     prove(r=2, k=3, runner=runner).verdict
    'holds'
    """

    def __init__(
        self,
        *,
        workers: int | None = None,
        scheduler: Any = None,
        time_limit: float | None = None,
        work_dir: str | os.PathLike[str] | None = None,
        progress: Callable[[Progress], None] | None = None,
    ) -> None:
        if time_limit is not None and not time_limit > 0:
            raise InputError(f"the time limit must be above 0 seconds, not {time_limit}")
        self._workers = None if workers is None else require_int("workers", workers, 0, 1024)
        self._scheduler = scheduler
        self._time_limit = time_limit
        self._deadline = time.monotonic() + (time_limit or math.inf)
        self._work_dir = None if work_dir is None else Path(work_dir)
        self._progress = progress
        self._resources = ExitStack()
        self._started: tuple[Executor, int] | None = None
        self._users = 0
        self._lock = threading.RLock()
        self._saved: list[SavedWork] = []

    def __enter__(self) -> Self:
        with self._lock:
            self._users += 1
        return self

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._users -= 1
            if not self._users:
                self._stop_workers()

    def seconds_left(self) -> float:
        """Seconds until the time limit; infinite without one."""
        return self._deadline - time.monotonic()

    def check_time(self) -> None:
        """Raise TimeLimitError if the time limit has passed."""
        if self.seconds_left() <= 0:
            raise TimeLimitError(f"no answer within the time limit of {self._time_limit:g} s")

    def saved_pieces(self, search: dict[str, Any]) -> int:
        """How many pieces of this search, as `run` identifies it, are saved."""
        return 0 if self._work_dir is None else SavedWork(self._work_dir, search).count()

    def discard_saved_work(self) -> None:
        """Delete what this runner's searches saved, once their answer is safe."""
        for saved in self._saved:
            saved.discard()

    def call(self, function: Callable[..., Result], *args: Any, quick: bool = False) -> Result:
        """Run one call that cannot be interrupted, such as a SAT solver, under the time limit."""
        self.check_time()
        with self._executor(quick) as (executor, _):
            future = _submit(executor, function, *args)
            self._wait([future])
            return future.result()

    def run(
        self,
        search: dict[str, Any],
        solve: Callable[[Piece], Result],
        pieces: Iterable[Piece],
        *,
        total: int = 0,
        follow: Callable[[Piece, Result], Iterable[Piece]] | None = None,
        resumable: Callable[[Piece], bool] = lambda _: True,
        ordered: bool = False,
        quick: bool = False,
    ) -> Generator[tuple[Piece, Result], None, None]:
        """Yield each piece with its result, and raise TimeLimitError when time runs out.

        Parameters
        ----------
        search
            JSON that fixes what a result means: the name under "search", every parameter, and a
            "version" of the algorithm. Saved work is used only if all of it is equal.
        solve
            A picklable function. Pieces and results are JSON values (lists, not tuples).
        pieces, total
            The pieces, read lazily, and their number.
        follow
            Gives the further pieces that a result calls for.
        resumable
            Says which pieces are saved. The others run again every time.
        ordered
            Yield in the order of `pieces`, not as results arrive.
        quick
            All of it takes under a second or so: run in this process and save nothing.
        """
        saved = None
        if self._work_dir is not None and not quick:
            saved = SavedWork(self._work_dir, search)
            self._saved.append(saved)
        source, waiting = iter(pieces), deque[Piece]()
        running: dict[Future[Result], tuple[Piece, bool]] = {}
        done = resumed = 0
        with self._executor(quick) as (executor, workers):
            # Follow-ups go first, and would lose that lead behind a long queue.
            width = 1 + workers * (1 if follow else _PIECES_PER_WORKER)
            while True:
                while len(running) < width:
                    batch = [waiting.pop()] if waiting else _take_one(source)
                    if not batch:
                        break
                    self.check_time()
                    found = saved.load(batch[0]) if saved and resumable(batch[0]) else []
                    future = _finished(found[0]) if found else _submit(executor, solve, batch[0])
                    running[future] = batch[0], bool(found)
                if not running:
                    return
                future = self._wait(list(running)[:1] if ordered else list(running))
                (piece, was_saved), result = running.pop(future), future.result()
                if saved and not was_saved and resumable(piece):
                    saved.save(piece, result)
                further = list(follow(piece, result)) if follow else []
                waiting.extend(further)
                done, resumed, total = done + 1, resumed + was_saved, total + len(further)
                if self._progress and not quick:
                    left, rejected = max(0, total - done), saved.rejected if saved else 0
                    self._progress(Progress(search["search"], done, left, resumed, rejected))
                yield piece, result

    @contextmanager
    def _executor(self, quick: bool) -> Iterator[tuple[Executor, int]]:
        """An executor and its number of workers."""
        nested = self._workers is None and self._time_limit is None and is_pool_worker()
        if self._scheduler is None and (quick or nested or self._workers == 0):
            yield InlineExecutor(), 0
            return
        with self:
            try:
                with self._lock:
                    started = self._started = self._started or self._start_workers()
                yield started
            except BaseException:
                # Pieces still in flight would occupy the workers of the next search.
                self._stop_workers()
                raise

    def _start_workers(self) -> tuple[Executor, int]:
        if self._scheduler is not None:
            return self._resources.enter_context(dask_cluster(self._scheduler))
        workers = self._workers or (1 if is_pool_worker() else local_cores())
        return self._resources.enter_context(LocalPool(workers)), workers

    def _stop_workers(self) -> None:
        with self._lock:
            self._started = None
            self._resources.close()

    def _wait(self, futures: list[Future[Result]]) -> Future[Result]:
        while True:
            finished, _ = wait(futures, min(0.5, max(0, self.seconds_left())), FIRST_COMPLETED)
            if finished:
                return next(future for future in futures if future in finished)
            self.check_time()


def _take_one(source: Iterator[Piece]) -> list[Piece]:
    for piece in source:
        return [piece]
    return []


def _finished(result: Result) -> Future[Result]:
    future: Future[Result] = Future()
    future.set_result(result)
    return future


def _submit(executor: Executor, function: Callable[..., Result], *args: Any) -> Future[Result]:
    # Given as arguments, lists would be searched by dask, item by item, for tasks of its own.
    return executor.submit(partial(function, *args))
