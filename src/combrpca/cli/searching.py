"""The options that long searches share, and the runner built from them."""

import functools
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from combrpca.cli.output import Status

if TYPE_CHECKING:
    from combrpca.running.runner import Progress

Command = Callable[..., Status]

_TIME_LIMIT = click.option(
    "--time-limit", type=float, metavar="SECONDS", help="Stop after this long, with status 3."
)
_PLACEMENT = (
    click.option(
        "--workers", type=click.IntRange(min=1), help="Local processes.  [default: all cores]"
    ),
    click.option("--scheduler", metavar="ADDRESS", help="Run on this dask.distributed cluster."),
    click.option(
        "--work-dir",
        type=click.Path(file_okay=False, path_type=Path),
        help="Keep finished pieces here.  [default: the user's cache, until there is an answer]",
    ),
)


def with_time_limit(command: Command) -> Command:
    """Add --time-limit, and pass the command a `runner`."""

    @functools.wraps(command)
    def with_runner(*, time_limit: float | None, **arguments: Any) -> Status:
        from combrpca.running.runner import Runner

        with _Bar() as bar, Runner(time_limit=time_limit, progress=bar.show) as runner:
            return command(runner=runner, **arguments)

    return _TIME_LIMIT(with_runner)


def long_search(command: Command) -> Command:
    """Add --time-limit, --workers, --scheduler and --work-dir, and pass the command a `runner`."""

    @functools.wraps(command)
    def with_runner(*, work_dir: Path | None, **arguments: Any) -> Status:
        from combrpca.running.runner import Runner

        settings = {name: arguments.pop(name) for name in ("time_limit", "workers", "scheduler")}
        folder = work_dir or _cache_folder()
        with _Bar() as bar, Runner(work_dir=folder, progress=bar.show, **settings) as runner:
            status = command(runner=runner, **arguments)
        if bar.rejected:
            click.echo(f"combrpca: {bar.rejected} damaged saved pieces were done again", err=True)
        if work_dir is None and status != Status.UNKNOWN:
            runner.discard_saved_work()
        return status

    for option in (*reversed(_PLACEMENT), _TIME_LIMIT):
        option(with_runner)
    return with_runner


def _cache_folder() -> Path | None:
    """Where searches are saved by default. Without a home that can be written, they are not."""
    from platformdirs import user_cache_path

    folder = user_cache_path("combrpca") / "searches"
    nearest = next(place for place in (folder, *folder.parents) if os.path.exists(place))
    return folder if nearest.is_dir() and os.access(nearest, os.W_OK) else None


class _Bar:
    """A progress bar on standard error, on a terminal only."""

    def __init__(self) -> None:
        self._bar: Any = None
        self.rejected = 0

    def __enter__(self) -> "_Bar":
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None

    def show(self, progress: "Progress") -> None:
        self.rejected = max(self.rejected, progress.rejected)
        if not sys.stderr.isatty():
            return
        if not progress.left:
            # Clear the line before the answer is printed.
            self.__exit__()
            return
        if self._bar is None:
            from tqdm import tqdm

            self._bar = tqdm(desc=progress.search, unit=" pieces", leave=False)
        self._bar.total = progress.done + progress.left
        self._bar.set_postfix(left=progress.left, resumed=progress.resumed, refresh=False)
        self._bar.update(progress.done - self._bar.n)
