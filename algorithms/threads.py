"""How many threads the kernels use, and how work is shared among them.

They are plain Python threads that live for one call, so a process may fork between calls.
"""

import os
from collections.abc import Callable
from itertools import pairwise
from typing import TypeVar

from laguerre_lab.algorithms import arguments

VARIABLE = "LAGUERRE_LAB_THREADS"
MAX_THREADS = 1024

# In steps of the recurrence, each about half a nanosecond. Starting a thread takes 0.1 ms, so
# it should get 1 ms of work. A kernel cannot be interrupted, so it gets at most about 50 ms.
_LEAST_WORK = 2 * 10**6
_MOST_WORK = 10**8
_PIECES_PER_THREAD = 8  # so that a slow piece or a busy core does not hold up the rest

Result = TypeVar("Result")
_chosen: int | None = None


def set_threads(count: int | None) -> int | None:
    """Set the most threads that one evaluation or transform may use.

    The setting holds for the whole process. Results do not depend on it.

    Arguments:
        count: The number of threads. None restores the default: the environment variable
            LAGUERRE_LAB_THREADS, or else every CPU that the process may run on.

    Returns:
        The previous setting, which is None for the default.

    Limits:
        1 ≤ count ≤ 1,024. Small calls, quadrature rules and methods other than the default do not
        use these threads.

    Example:
        >>> from laguerre_lab.algorithms import set_threads
        >>> previous = set_threads(1)
        >>> set_threads(previous)
        1
    """
    global _chosen
    previous = _chosen
    _chosen = None if count is None else arguments.count(count, "count", 1, MAX_THREADS)
    return previous


def thread_count() -> int:
    """Return the most threads that one evaluation may use."""
    if _chosen is not None:
        return _chosen
    if text := os.environ.get(VARIABLE, "").strip():
        if not (text.isdecimal() and 1 <= int(text) <= MAX_THREADS):
            raise ValueError(f"{VARIABLE} must be an integer from 1 to {MAX_THREADS}, not {text!r}")
        return int(text)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def share(task: Callable[[int, int], Result], size: int, block: int, work: int) -> list[Result]:
    """Return task(begin, end) for pieces of range(size) that begin at multiples of `block`."""
    blocks = -(-size // block)
    if min(blocks, work // _LEAST_WORK) < 2:
        return [task(0, size)]
    threads = min(thread_count(), blocks, work // _LEAST_WORK)
    balanced = min(threads * _PIECES_PER_THREAD, work // _LEAST_WORK) if threads > 1 else 1
    pieces = min(blocks, max(balanced, work // _MOST_WORK))
    edges = [min(size, blocks * piece // pieces * block) for piece in range(pieces + 1)]
    if threads == 1:
        return [task(begin, end) for begin, end in pairwise(edges)]
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(task, edges[:-1], edges[1:]))
