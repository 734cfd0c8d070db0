"""Where orders go, and the pool of this machine's cores."""

import queue
from concurrent.futures import ThreadPoolExecutor
from typing import Protocol

from fjsp_desktop.studies.running.orders import Order, Outcome
from fjsp_desktop.studies.running.worker import Worker


class Pool(Protocol):
    """Makes runs in any order."""

    @property
    def size(self) -> int:
        """How many runs it makes at once, just now."""

    def submit(self, order: Order) -> None:
        """Queue a run."""

    def collect(self, seconds: float) -> tuple[str, Outcome] | None:
        """The key and outcome of a run, unless none ends within the time."""

    def close(self) -> None:
        """Give up whatever is under way."""


class LocalPool:
    """Worker processes, each with a thread that waits for it."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._workers = [Worker() for _ in range(size)]
        self._idle: queue.LifoQueue[Worker] = queue.LifoQueue()
        for worker in self._workers:
            self._idle.put(worker)
        self._ended: queue.SimpleQueue[tuple[str, Outcome]] = queue.SimpleQueue()
        self._threads = ThreadPoolExecutor(size, thread_name_prefix="fjsp-study")

    def submit(self, order: Order) -> None:
        self._threads.submit(self._carry_out, order)

    def collect(self, seconds: float) -> tuple[str, Outcome] | None:
        try:
            return self._ended.get(timeout=seconds)
        except queue.Empty:
            return None

    def close(self) -> None:
        for worker in self._workers:
            worker.close()
        self._threads.shutdown(cancel_futures=True)

    def _carry_out(self, order: Order) -> None:
        worker = self._idle.get()
        try:
            outcome = worker.carry_out(order)
        except Exception as error:
            outcome = f"unexpected {type(error).__name__}: {error}"
        self._idle.put(worker)
        self._ended.put((order.key, outcome))
