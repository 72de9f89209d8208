"""A pool of worker processes, so that a crash or a hang of the kernel costs only one answer.

They also take errands off the caller. Each is served by a thread, and ends when it has had nothing
to do for a while. As many work at a time as there are cores, less one unless the caller waits.
"""

import atexit
import heapq
import os
import threading
import time
from collections.abc import Callable, Collection, Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate

from oamonto.mechanics.kernel import archive
from oamonto.mechanics.kernel.archive import Arrays, as_array
from oamonto.mechanics.kernel.processes import FORKS, OURS, Processes, Worker, cores
from oamonto.progress import announce

MAX_KERNEL_SECONDS = 120
"""To mesh one body. The slowest of real parts take a tenth of this."""

_IDLE_SECONDS = 60
_BYTES_PER_WORKER = 20_000 if FORKS else 1_500_000
"""While a further worker starts, another gets through about this much STEP."""
_SECONDS_PER_HELPER = 0.7
"""Without the kernel a worker starts in a third of a second, so errands of this much repay it."""
_SECONDS_WORTH_SHARING = 0.15
"""The same where one has started already."""


@dataclass(eq=False)
class Job:
    """A request to the kernel. An answer that has a `problem` says why there is no other."""

    key: str
    request: Arrays
    weight: float = 0.0
    """The heaviest job is begun first, so that no core ends up alone with a long one."""
    is_piped: bool = False
    """Whether the answer comes back whole. Otherwise the worker leaves it in the cache."""
    answer: Arrays | None = None
    done: threading.Event = field(default_factory=threading.Event)

    @cached_property
    def size(self) -> int:
        return sum(each.nbytes for each in self.request.values())

    def __lt__(self, other: "Job") -> bool:
        return self.weight > other.weight


@dataclass(eq=False)
class Errand:
    """Work that the caller can also do itself. The request is made only if a worker takes it."""

    request: Callable[[], Arrays]
    seconds: float
    is_cheap_to_send: bool = False
    answer: Arrays | None = None


class _Pool:
    def __init__(self, processes: Processes = OURS) -> None:
        self.changed = threading.Condition()
        self.waiting: list[Job] = []
        """A heap."""
        self.unfinished: dict[str, Job] = {}
        self.offered: dict[Errand, None] = {}
        self.taken: set[Job | Errand] = set()
        self.awaited = 0
        self.workers: set[Worker] = set()
        self.processes = processes

    def submit(self, job: Job) -> Job:
        """The job, or the one that is under way with its key."""
        with self.changed:
            if job.key not in self.unfinished:
                self.unfinished[job.key] = job
                heapq.heappush(self.waiting, job)
            job = self.unfinished[job.key]
            self._hire()
            return job

    def offer(self, errands: Sequence[Errand]) -> None:
        with self.changed:
            self.offered |= dict.fromkeys(errands)
            self._hire()

    @contextmanager
    def core_given_up(self) -> Iterator[None]:
        """Let a worker have the caller's core."""
        with self.changed:
            self.awaited += 1
            self._hire()
        try:
            yield
        finally:
            with self.changed:
                self.awaited -= 1

    def next_back(self, errands: Collection[Errand]) -> Errand:
        """One that a worker has finished, or else one that none has taken."""
        with self.changed:
            while True:
                free = [each for each in errands if each not in self.taken]
                if free:
                    errand = next((each for each in free if each not in self.offered), free[0])
                    self.offered.pop(errand, None)
                    return errand
                with self.core_given_up():
                    self.changed.wait(0.25)

    def stop(self) -> None:
        """End all work at once. The jobs are left without answers."""
        with self.changed:
            self.processes.end()
            for job in self.unfinished.values():
                job.done.set()
            for each in (self.workers, self.waiting, self.unfinished, self.offered, self.taken):
                each.clear()
            self.changed.notify_all()

    @property
    def _cores(self) -> int:
        return max(1, cores() - (not self.awaited))

    @property
    def _offered_seconds(self) -> float:
        return sum(errand.seconds for errand in self.offered)

    def _hire(self) -> None:
        try:
            while self._is_short_handed():
                self._employ()
        except OSError as error:
            while self.waiting and not self.workers:
                self._finish(self.waiting.pop(), _failed(f"could not start: {error.strerror}"))
        self.changed.notify_all()

    def _is_short_handed(self) -> bool:
        count = len(self.workers)
        if count < self._cores and self._has_waiting(_BYTES_PER_WORKER * count):
            return True
        return count < cores() - 1 and self._offered_seconds > _SECONDS_PER_HELPER * (count + 1)

    def _has_waiting(self, size: float) -> bool:
        return any(each >= size for each in accumulate(job.size for job in self.waiting))

    def _employ(self) -> None:
        if self.waiting:
            self.processes.load_kernel()
        self.workers.add(worker := self.processes.start())
        threading.Thread(target=self._serve, args=(worker,), daemon=True).start()

    def _serve(self, worker: Worker) -> None:
        with suppress(OSError):  # one that could not start fails its first job
            worker.answers.readline()
        while job := self._next(worker):
            answer = _ask(worker, job) if isinstance(job, Job) else _send(worker, job)
            with self.changed:
                if worker in self.workers:
                    if worker.answers.closed:
                        self.workers.remove(worker)
                    self._finish(job, answer)
                    self._hire()
        worker.close()

    def _next(self, worker: Worker) -> Job | Errand | None:
        def is_wanted() -> bool:
            return bool(self.waiting or self.offered) and len(self.taken) < self._cores

        with self.changed:
            self.changed.wait_for(lambda: is_wanted() or worker not in self.workers, _IDLE_SECONDS)
            if worker not in self.workers:
                return None
            if not is_wanted():
                self.workers.remove(worker)
                if not self.workers:
                    self.processes.end()
                return None
            job: Job | Errand
            if self._is_job_next():
                job = heapq.heappop(self.waiting)
            else:
                del self.offered[job := next(iter(self.offered))]
            self.taken.add(job)
            return job

    def _is_job_next(self) -> bool:
        """Errands that are dear to send are left to the caller while there are jobs. Others come
        first, which keeps the jobs for the time in which the caller works alone."""
        is_much = self._offered_seconds > _SECONDS_PER_HELPER
        return bool(self.waiting) and not (is_much and next(iter(self.offered)).is_cheap_to_send)

    def _finish(self, job: Job | Errand, answer: Arrays) -> None:
        job.answer = None if "kept" in answer else answer
        self.taken.discard(job)
        if isinstance(job, Job):
            del self.unfinished[job.key]
            job.done.set()


def share(errands: Sequence[Errand]) -> Generator[Errand, None, None]:
    """Each errand, answered by a worker or left to the caller. An interrupt ends the workers."""
    seconds = sum(each.seconds for each in errands)
    if len(errands) < 2 or seconds < (
        _SECONDS_WORTH_SHARING if _pool.workers else _SECONDS_PER_HELPER
    ):
        yield from errands
        return
    left = dict.fromkeys(errands)
    try:
        _pool.offer(errands)
        while left:
            del left[errand := _pool.next_back(left)]
            yield errand
    except BaseException:
        _pool.stop()
        raise


def submit(key: str, request: Arrays, weight: float = 0.0) -> Job:
    """Start on a request, unless the cache has its answer. The key stands for all of it."""
    return recalled(key) or _pool.submit(Job(key, request, weight))


def recalled(key: str) -> Job | None:
    """A finished job, if the cache has its answer."""
    return None if (answer := archive.recall(key)) is None else Job(key, {}, answer=answer)


def are_running() -> bool:
    return bool(_pool.workers)


def wait(jobs: Sequence[Job], doing: str) -> list[Arrays]:
    """The answers to some jobs. An interrupt ends the workers too."""
    if missing := [job for job in jobs if job.answer is None]:
        try:
            with _pool.core_given_up():
                for number, job in enumerate(missing, len(jobs) - len(missing)):
                    while job.answer is None:
                        announce(f"{doing}: {number} of {len(jobs)}")
                        if job.done.wait(0.25) and job.answer is None:
                            job.answer = archive.recall(job.key) or _again(job, doing)
        except BaseException:
            _pool.stop()
            raise
        archive.trim_now_and_then()
    return [job.answer or {} for job in jobs]


def _again(job: Job, doing: str) -> Arrays:
    """The answer to a job that an earlier interrupt ended, or whose entry has been deleted."""
    return wait([_pool.submit(Job(job.key, job.request, is_piped=True))], doing)[0]


def _ask(worker: Worker, job: Job) -> Arrays:
    """A crash or a hang may be the machine's doing, so only a worker's own answer is cached."""
    request = {"seconds": as_array(str(MAX_KERNEL_SECONDS)), **job.request}
    if not job.is_piped:
        request["entry"] = as_array(os.fsencode(archive.entry_of(job.key).absolute()))
    began, limit = time.monotonic(), float(archive.as_text(request["seconds"]))
    try:
        archive.write(request, worker.requests)
        answer = archive.read(worker.answers)
    except (OSError, ValueError):
        worker.close()
        is_late = time.monotonic() - began >= limit
        return _failed(f"did not finish it in {limit:g} s" if is_late else "crashed on it")
    if "unavailable" in answer:
        return _failed(f"could not start: {archive.as_text(answer['unavailable'])}")
    return answer


def _send(worker: Worker, errand: Errand) -> Arrays:
    """No answer leaves the errand to the caller."""
    try:
        archive.write(errand.request(), worker.requests)
        return archive.read(worker.answers)
    except Exception:
        worker.close()
        return {}


def _failed(how: str) -> Arrays:
    return {"problem": as_array(f"OpenCASCADE {how}"), "unfinished": as_array("")}


_pool = _Pool()
atexit.register(_pool.stop)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=lambda: _Pool.__init__(_pool))
