"""Who solves a sweep's cases: this process, processes of its own, or a Dask cluster."""

from __future__ import annotations

import itertools
import logging
import os
import signal
import threading
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, Pipe
from typing import Any

from dss import progress
from dss.database.runs import Record
from dss.errors import DataError, UsageError
from dss.interrupts import ctrl_c_held
from dss.option_names import option
from dss.studies.sweep.grid import Grid, solve_case

Rows = Generator[Record, None, None]


def on_this_machine(grid: Grid, cases: Sequence[int], workers: int | None) -> Rows:
    # Unlike multiprocessing, loky neither forks (which can hang after a solve) nor imports the user's script again.
    from loky import ProcessPoolExecutor, cpu_count

    workers = min(workers or cpu_count(), len(cases))
    if workers <= 1:
        yield from (solve_case(grid, case) for case in cases)
        return
    lifeline, own_end = Pipe(duplex=False)  # on Windows, getppid goes on naming a dead parent
    waiting = iter(cases)
    pool = ProcessPoolExecutor(workers, initializer=_end_with, initargs=(lifeline,))
    try:
        with _deaf_children():
            running: set[Future[Record]] = {
                pool.submit(solve_case, grid, c) for c in itertools.islice(waiting, 2 * workers)
            }
        while running:
            with ctrl_c_held():  # or it could leave a future locked, and the pool would never shut down
                done, running = wait(running, 0.1, return_when=FIRST_COMPLETED)
                running |= {pool.submit(solve_case, grid, case) for case in itertools.islice(waiting, len(done))}
                rows = [future.result() for future in done]
            yield from rows
    except BrokenExecutor:
        cause = "A worker process was killed, perhaps because memory ran out"
        raise DataError(f"{cause}; try a smaller number for {option('workers')}.") from None
    finally:
        pool.shutdown(kill_workers=True)
        lifeline.close()
        own_end.close()


@contextmanager
def cluster(scheduler: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise UsageError(
            f"{option('scheduler')} needs Dask; install it with: pip install 'dask[distributed]'"
        ) from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = Client(scheduler, timeout=10, set_as_default=False)
    except (OSError, ValueError, RuntimeError):
        raise DataError(f"No Dask scheduler answers at {scheduler}.") from None
    with client:
        if not client.nthreads():
            progress.notice("notice: the cluster has no workers yet, so the sweep waits for some")
        yield client


def on_cluster(grid: Grid, cases: Sequence[int], client: Any) -> Rows:
    from distributed import as_completed

    # As a task's result rather than scattered data, the grid can be made again when its worker dies.
    shared = client.submit(_kept, [grid], pure=False)
    futures = client.map(_solve_kept, cases, kept=shared, pure=False)
    for future in as_completed(futures, loop=client.loop):
        try:
            row = future.result()
        except Exception as error:
            raise DataError(f"The cluster failed: {type(error).__name__}: {error}.") from None
        yield row


def _kept(grid: list[Grid]) -> Grid:
    return grid[0]


def _solve_kept(case: int, kept: Grid) -> Record:
    return solve_case(kept, case)


@contextmanager
def _deaf_children() -> Iterator[None]:
    """Processes started meanwhile ignore Ctrl-C for good, and leave it to this one."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


def _end_with(lifeline: Connection) -> None:
    """A worker must not go on solving after the sweep has been killed, which closes the other end of this pipe."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv_bytes()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Windows does not hand this down
    threading.Thread(target=watch, daemon=True).start()
