"""Worker processes, each with a backend of its own. One that dies takes a single task with it."""

import multiprocessing
import signal
import sys
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any, Generic, TypeVar

from harness.backends.registry import open_backend
from harness.errors import BackendError, HarnessError
from harness.running.tuning import tune_process
from harness.running.work import Renderer, Work

Task = TypeVar("Task")
Done = TypeVar("Done")

_LARGEST_BATCH = 64
_MOST_FAILED_STARTS = 3
_SECONDS_TO_CLOSE = 5.0


@dataclass(eq=False)
class _Worker(Generic[Task]):
    process: BaseProcess
    connection: Connection
    started: bool = False
    tasks: deque[tuple[int, Task]] = field(default_factory=deque)
    """Sent and not yet answered. Each is answered at once, so the first is the one in hand."""


class Pool(Generic[Task, Done]):
    """Works through `waiting`: tasks, each with a number by which its result is known."""

    def __init__(self, work: Work[Task, Done], waiting: deque[tuple[int, Task]], threads: int) -> None:
        self.renderer: Renderer | None = None
        self._work = work
        self._waiting = waiting
        self._threads = threads
        self._workers: list[_Worker[Task]] = []
        self._failed_starts = 0

    def grow(self, size: int) -> None:
        # Forking is not portable, and is unsafe once a driver or a thread is running.
        context = multiprocessing.get_context("spawn")
        while len(self._workers) < size:
            ours, theirs = context.Pipe()
            process = context.Process(target=_serve, args=(theirs, self._work, self._threads))
            with _deaf_to_interrupts():
                process.start()
                self._workers.append(_Worker(process, ours))
            theirs.close()

    def greet(self) -> Renderer:
        """Waits for a backend to start, and raises its error if it cannot. No task is sent yet."""
        while self.renderer is None:
            for worker, is_dead in self._heard():
                self._receive(worker, is_dead)
        return self.renderer

    def results(self) -> Iterator[tuple[int, Done]]:
        while self._waiting or any(worker.tasks for worker in self._workers):
            for worker in self._workers:
                if worker.started and self._waiting and not worker.tasks:
                    self._feed(worker)
            for worker, is_dead in self._heard():
                if (result := self._receive(worker, is_dead)) is not None:
                    yield result

    def close(self) -> None:
        for worker in self._workers:
            worker.connection.close()
            if worker.tasks or not worker.started:
                worker.process.terminate()
        for worker in self._workers:
            _reap(worker.process)
        self._workers.clear()

    def _feed(self, worker: _Worker[Task]) -> None:
        """Batches shrink towards the end, so that the workers finish together.

        Neighbouring tasks share files and programs, so workers eat their way in from both ends.
        """
        count = min(_LARGEST_BATCH, 1 + len(self._waiting) // (8 * len(self._workers)))
        take = self._waiting.pop if self._workers.index(worker) % 2 else self._waiting.popleft
        worker.tasks.extend(take() for _ in range(count))
        with suppress(OSError):  # its death shows at the next read
            worker.connection.send([task for _, task in worker.tasks])

    def _heard(self) -> list[tuple[_Worker[Task], bool]]:
        """Waits for a message or a death. A worker's own children can keep its pipe open after it dies."""
        ready = wait([worker.connection for worker in self._workers], timeout=1.0)
        if ready:
            return [(worker, False) for worker in self._workers if worker.connection in ready]
        return [(worker, True) for worker in self._workers if not worker.process.is_alive()]

    def _receive(self, worker: _Worker[Task], is_dead: bool) -> tuple[int, Done] | None:
        try:
            if is_dead and not worker.connection.poll():
                raise EOFError
            message = worker.connection.recv()
        except (EOFError, OSError):
            return self._replace(worker)
        if worker.started:
            return worker.tasks.popleft()[0], message
        if isinstance(message, HarnessError):
            raise message
        worker.started, self.renderer, self._failed_starts = True, message, 0
        return None

    def _replace(self, worker: _Worker[Task]) -> tuple[int, Done] | None:
        size = len(self._workers)
        self._workers.remove(worker)
        worker.connection.close()
        death = _reap(worker.process)
        self._failed_starts += not worker.started
        if self._failed_starts >= _MOST_FAILED_STARTS:
            raise BackendError(f"the backend {self._work.backend!r} cannot start: its process {death}")
        in_hand = worker.tasks.popleft() if worker.tasks else None
        self._waiting.extendleft(reversed(worker.tasks))
        if self._waiting or self.renderer is None:
            self.grow(size)
        if in_hand is None:
            return None
        number, task = in_hand
        return number, self._work.lost(task, BackendError(f"the worker crashed on this case: it {death}"))


def _reap(process: BaseProcess) -> str:
    """Waits for a process to end, and says how it did."""
    process.join(_SECONDS_TO_CLOSE)
    if process.exitcode is None:
        process.kill()
        process.join()
    code = process.exitcode or 0
    if code >= 0:
        return f"exited with status {code}"
    return f"was ended by signal {-code} ({signal.strsignal(-code)})"


@contextmanager
def _deaf_to_interrupts() -> Iterator[None]:
    """A process that starts in here ignores Ctrl-C from the first, and leaves it to its parent."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


def _serve(connection: Connection, work: Work[Any, Any], threads: int) -> None:
    """A worker's life. It ends when its parent closes the pipe, or dies."""
    tune_process()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Unwinding closes the backend, and removes a partial file.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    with suppress(EOFError, ConnectionError):
        try:
            backend = open_backend(work.backend, threads)
        except HarnessError as error:
            connection.send(error)
            return
        with backend:
            connection.send(Renderer(backend.name, backend.driver))
            while True:
                for task in connection.recv():
                    connection.send(work.do(task, backend))
