"""Hand tasks to this process, to the local cores, or to any `concurrent.futures.Executor`."""

import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from itertools import islice
from typing import Any

from frechetlab.arrays import as_count

# Enough to keep a large cluster busy, without every result waiting in memory.
_TASKS_AHEAD = 512
ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")


def as_finished(
    function: Callable[..., Any],
    tasks: Sequence[tuple[Any, ...]],
    executor: Executor | None,
    workers: int | None,
) -> Iterator[tuple[tuple[Any, ...], Any]]:
    """Each task with `function(*task)`, in the order that they finish."""
    if executor is not None:
        if workers is not None or not hasattr(executor, "submit"):
            raise ValueError("Give either workers, or a concurrent.futures.Executor.")
        yield from _submitted(executor, function, tasks)
    elif (count := min(len(tasks), _cores(workers))) <= 1:
        yield from ((task, function(*task)) for task in tasks)
    else:
        # Unlike the standard pool, loky's can run a function that was defined in a notebook.
        from loky import ProcessPoolExecutor

        pool = ProcessPoolExecutor(count, timeout=30, env=ONE_THREAD)
        try:
            yield from _submitted(pool, function, tasks, ahead=2 * count, cancel=False)
        finally:
            pool.shutdown(kill_workers=True)


def _cores(workers: int | None) -> int:
    count = None if workers is None else as_count(workers, "workers")
    if sys.platform == "emscripten":  # a browser cannot start processes
        return 1
    if count is not None:
        return count
    from loky import cpu_count

    return int(cpu_count())


def _submitted(
    executor: Executor,
    function: Callable[..., Any],
    tasks: Sequence[tuple[Any, ...]],
    ahead: int = _TASKS_AHEAD,
    cancel: bool = True,
) -> Iterator[tuple[tuple[Any, ...], Any]]:
    waiting = iter(tasks)
    running: dict[Future[Any], tuple[Any, ...]] = {}
    try:
        while True:
            for task in islice(waiting, ahead - len(running)):
                running[executor.submit(function, *task)] = task
            if not running:
                return
            finished = wait(running, return_when=FIRST_COMPLETED).done
            # Good results go first, so that a failure loses none of them.
            for future in sorted(finished, key=lambda each: each.exception() is not None):
                yield running.pop(future), future.result()
    finally:
        for future in running if cancel else ():
            future.cancel()
