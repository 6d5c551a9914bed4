"""Where pieces run. Each place is a `concurrent.futures.Executor` that can be stopped at once."""

import ctypes
import logging
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import ExitStack, contextmanager
from functools import partial
from queue import SimpleQueue
from typing import Any, TypeVar

from combrpca.errors import InputError

Result = TypeVar("Result")

CONNECT_SECONDS = 10
_FEEDER_SECONDS = 1
"""How long to wait for loky's thread to end. It never does if a killed worker left it mid-write."""
_PR_SET_PDEATHSIG = 1


class InlineExecutor(Executor):
    """Runs each piece in the calling process, as it is submitted."""

    def submit(self, fn: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Future[Result]:
        future: Future[Result] = Future()
        future.set_result(fn(*args, **kwargs))
        return future


def local_cores() -> int:
    """The cores that this process may use, under affinity and container quotas."""
    import loky

    return int(loky.cpu_count())


def is_pool_worker() -> bool:
    """Whether this process belongs to someone else's pool, which has the cores busy already."""
    return multiprocessing.current_process().daemon


class LocalPool(Executor):
    """Worker processes that are killed on exit: a SAT solver cannot be asked to stop.

    Linux kills a worker when the thread that started it ends, and any submission may start one.
    So a thread of the pool's own submits, whichever thread calls.
    """

    def __init__(self, workers: int) -> None:
        import loky

        threads = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
        self._pool = loky.ProcessPoolExecutor(
            workers, initializer=_bind_to_parent, initargs=(os.getpid(),), env=threads
        )
        self._requests: SimpleQueue[tuple[Any, Future[Any]] | None] = SimpleQueue()
        self._starter = threading.Thread(target=self._serve, daemon=True)
        self._starter.start()

    def submit(self, fn: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Future[Result]:
        submitted: Future[Future[Result]] = Future()
        self._requests.put((partial(fn, *args, **kwargs), submitted))
        return submitted.result()

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._requests.put(None)
        self._starter.join()

    def _serve(self) -> None:
        while request := self._requests.get():
            call, submitted = request
            try:
                with _children_allowed():
                    submitted.set_result(self._pool.submit(call))
            except Exception as error:
                submitted.set_exception(error)
        # This daemon thread frees the queue's semaphores. If Python exits while it does, loky
        # reports them as leaked.
        feeder = getattr(getattr(self._pool, "_call_queue", None), "_thread", None)
        self._pool.shutdown(wait=True, kill_workers=True)
        if feeder:
            feeder.join(_FEEDER_SECONDS)


@contextmanager
def _children_allowed() -> Iterator[None]:
    """A pool's worker may have no children, lest it orphan them. Ours die with their parent."""
    process = multiprocessing.current_process()
    was_daemon, process.daemon = process.daemon, False
    try:
        yield
    finally:
        process.daemon = was_daemon


def _bind_to_parent(parent: int) -> None:
    """Leave Ctrl-C to the parent, and die with it even if it is killed outright."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        # A SAT solver would put its own handler in place of that one.
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    if sys.platform == "linux":
        # Unlike the thread below, this works while a solver holds the GIL.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)

    def exit_when_orphaned() -> None:
        import psutil

        while psutil.pid_exists(parent):
            time.sleep(0.5)
        os._exit(1)

    threading.Thread(target=exit_when_orphaned, daemon=True).start()


@contextmanager
def dask_cluster(scheduler: Any) -> Iterator[tuple[Executor, int]]:
    """The executor of a dask client or address, and its number of threads. A client stays open."""
    with ExitStack() as stack:
        client = scheduler
        if not hasattr(scheduler, "get_executor"):
            client = stack.enter_context(_connect(scheduler))
        if client.status != "running":
            raise InputError(f"the dask client is {client.status}: give one that is running")
        executor = client.get_executor(pure=False)
        stack.callback(executor.shutdown, wait=False)
        yield executor, max(1, sum(client.nthreads().values()))


@contextmanager
def _connect(address: Any) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs dask: install combrpca with the extra 'dask'") from None
    # dask logs a traceback for what is reported here in one line.
    logger = logging.getLogger("distributed")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        try:
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, TypeError, ValueError) as error:
            raise InputError(f"no dask scheduler answers at {address}: {error}") from None
        with client:
            yield client
    finally:
        logger.setLevel(level)
