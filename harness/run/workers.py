"""Where parts are computed: here, in local processes, or on a Dask cluster."""

import queue
import uuid
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.formats.run_folder import Result
from laguerre_lab.harness.run.part import Part
from laguerre_lab.harness.run.versions import environment
from laguerre_lab.harness.targets.child import LONGEST_WAIT, Child, ChildLost
from laguerre_lab.harness.targets.digests import own_digest

_CONNECT_SECONDS = 10
_WORKER_SECONDS = 60
_TOPIC = "laguerre-lab"  # one for all runs, since a scheduler keeps the last events of each

Write: TypeAlias = Callable[[str], None]


class Workers(NamedTuple):
    submit: Callable[[Part, list[str]], Future[Result]]
    width: Callable[[], int]  # how many parts to keep under way
    #: Given a function that writes on this machine, it returns one that a part can call.
    relay: Callable[[Write], Write] = lambda write: write


def open_workers(
    jobs: int, scheduler: str | None, packages: Sequence[str] = ()
) -> AbstractContextManager[Workers]:
    """Start them. A cluster's results name the versions of `packages` that computed them."""
    if scheduler:
        return _cluster(scheduler, packages)
    return _processes(jobs) if jobs > 1 else nullcontext(Workers(_run_here, lambda: 1))


def compute(
    parts: Sequence[Part],
    done: dict[int, Result],
    workers: Workers,
    save: Callable[[int, Result], None],
) -> None:
    """Compute and save the parts that are not done, which `done` then lists without their tables.

    A part skips the targets that have used up our patience in the parts before it. One that
    started too early to know is done again, so the tables do not depend on timing.
    """

    def to_skip(index: int) -> list[str]:
        total: dict[str, float] = {}
        for earlier in struck:
            if earlier < index:
                for key, share in done[earlier].strikes.items():
                    total[key] = total.get(key, 0) + share
        return sorted(key for key, share in total.items() if share >= 1)

    def collect(running: dict[Future[Result], int]) -> None:
        for future in wait(running, LONGEST_WAIT, FIRST_COMPLETED).done:
            index, result = running.pop(future), future.result()
            save(index, result)
            done[index] = result.without_tables()
            if result.strikes:
                struck.add(index)

    struck = {index for index, result in done.items() if result.strikes}
    while todo := [k for k in range(len(parts)) if k not in done or done[k].skipped != to_skip(k)]:
        running: dict[Future[Result], int] = {}
        for index in todo:
            while len(running) >= workers.width():
                collect(running)
            running[workers.submit(parts[index], to_skip(index))] = index
        while running:
            collect(running)


def _run_here(part: Part, skipped: list[str]) -> Future[Result]:
    future: Future[Result] = Future()
    future.set_result(part(skipped))
    return future


@contextmanager
def _processes(jobs: int) -> Iterator[Workers]:
    children = [Child() for _ in range(jobs)]
    idle: queue.SimpleQueue[Child] = queue.SimpleQueue()
    for child in children:
        idle.put(child)

    def run(part: Part, skipped: list[str]) -> Result:
        child = idle.get()
        try:
            return child.call(part, skipped, timeout=None)
        except ChildLost as lost:
            raise ChildProcessError(f"a worker was lost: {lost.message}") from None
        finally:
            idle.put(child)

    threads = ThreadPoolExecutor(jobs)
    try:
        yield Workers(lambda part, skipped: threads.submit(run, part, skipped), lambda: jobs)
    finally:
        for child in children:
            child.kill()
        threads.shutdown(cancel_futures=True)
        for child in children:
            child.close()


@contextmanager
def _cluster(address: str, packages: Sequence[str]) -> Iterator[Workers]:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: install laguerre-lab's `dask` extra") from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except (TimeoutError, distributed.TimeoutError):
            raise InputError(f"the Dask scheduler at {address} has no workers") from None
        executor, post = client.get_executor(pure=False), _Post()
        client.subscribe_topic(_TOPIC, post.deliver)
        on_worker = partial(_on_worker, own_digest(), tuple(packages))
        try:
            yield Workers(
                lambda part, skipped: executor.submit(on_worker, _Opaque(part, skipped)),
                lambda: 2 * max(sum(client.nthreads().values()), 1),
                post.relay,
            )
        except distributed.KilledWorker:
            raise ChildProcessError("one part has killed several Dask workers") from None
        except Exception as error:
            if client.status == "running" and not isinstance(error, CancelledError):
                raise
            raise ConnectionError(f"lost the Dask scheduler at {address}") from None


class _Opaque:
    """A part and its argument, in a form that Dask does not look into or rebuild."""

    def __init__(self, part: Part, skipped: list[str]) -> None:
        self.part, self.skipped = part, skipped


class _Post:
    """Carries text from a part on a Dask worker to a function on this machine."""

    def __init__(self) -> None:
        self._writers: dict[str, Write] = {}

    def relay(self, write: Write) -> Write:
        address = uuid.uuid4().hex
        self._writers[address] = write
        return partial(_send, address)

    def deliver(self, event: Any) -> None:
        _, message = event
        if write := self._writers.get(message["to"]):
            with suppress(OSError):  # a full disk shows when the part is saved
                write(message["text"])


def _send(address: str, text: str) -> None:
    from distributed import get_worker

    get_worker().log_event(_TOPIC, {"to": address, "text": text})


def _on_worker(digest: str, packages: Sequence[str], task: _Opaque) -> Result:
    if own_digest() != digest:
        raise InputError("a Dask worker has another version of laguerre-lab than this machine")
    return replace(task.part(task.skipped), environment=environment(packages))
