"""Warm worker processes, each of which can be killed alone. The standard pools break as a whole when one dies."""

import multiprocessing
import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, wait

import psutil

from faultsheet_server import worker
from faultsheet_server.config import Config
from faultsheet_server.replies import Reply, log, refusal

Job = Callable[[], Reply]

_LOOK_SECONDS = 0.02  # between looks at a busy worker's memory
_QUEUE_LOOK_SECONDS = 0.1  # between looks at whether a waiting job's client is still there
_GRACE_SECONDS = 0.5  # an abandoned job may finish within this, which is quicker than replacing its worker
_START_SECONDS = 120
_MOST_IDLE_BYTES = 500 * 10**6  # a worker that still holds this much after a job is replaced
_WAYS_ROUND = "Try the quick results, one branch at a time, or the command line on your own computer."
_ABANDONED = refusal(499, "The client closed the connection.")  # nobody reads it; the status is for the log


class Pool:
    """`size` jobs run at once, and `config.queue` more may wait, in order of arrival."""

    def __init__(self, size: int, config: Config) -> None:
        self.config = config
        self._lock = threading.Lock()
        self._idle = [_Worker() for _ in range(size)]
        self._waiting: deque[Future[_Worker]] = deque()

    def wait_until_ready(self) -> None:
        for each in self._idle:
            each.wait_until_ready()

    def run(self, job: Job, client_has_gone: Callable[[], bool]) -> Reply:
        """A job whose client has gone leaves the queue, or is stopped, so that it holds nobody up."""
        turn: Future[_Worker] = Future()
        with self._lock:
            if self._idle:
                turn.set_result(self._idle.pop())  # the latest to work has the warmest caches
            elif len(self._waiting) < self.config.queue:
                self._waiting.append(turn)
            else:
                return refusal(503, "The server is busy. Try again in a few seconds.")
        taken = self._wait_for(turn, client_has_gone)
        if taken is None:
            return _ABANDONED
        try:
            if client_has_gone():
                return _ABANDONED
            return taken.run(job, self.config, client_has_gone)
        finally:
            self._hand_on(taken)

    def _wait_for(self, turn: "Future[_Worker]", client_has_gone: Callable[[], bool]) -> "_Worker | None":
        while not wait([turn], timeout=_QUEUE_LOOK_SECONDS).done:
            with self._lock:
                if not turn.done() and client_has_gone():
                    self._waiting.remove(turn)
                    return None
        return turn.result()

    def _hand_on(self, free: "_Worker") -> None:
        with self._lock:
            if self._waiting:
                self._waiting.popleft().set_result(free)
            else:
                self._idle.append(free)


class _Worker:
    """A place in the pool. Its process is replaced whenever it cannot be trusted with the next job."""

    _ready: bool

    def __init__(self) -> None:
        self._start()

    def wait_until_ready(self) -> None:
        if not self._ready:
            self._await_word()
            self._ready = True

    def run(self, job: Job, config: Config, client_has_gone: Callable[[], bool]) -> Reply:
        try:
            try:
                self._give(job)
            except (EOFError, OSError):
                self._replace("it died while idle")
                self._give(job)
            return self._await_reply(config, client_has_gone)
        except (EOFError, OSError, psutil.Error):
            self._replace("it died")
            return refusal(503, "The worker process for this request died, and has been replaced. Try again.")

    def _give(self, job: Job) -> None:
        """Returns when the worker says that it has the job. `is_alive` would not do: it is true of a dying process."""
        self.wait_until_ready()
        self._connection.send(job)
        self._await_word()

    def _await_word(self) -> None:
        if not self._connection.poll(_START_SECONDS):
            raise TimeoutError
        self._connection.recv()

    def _await_reply(self, config: Config, client_has_gone: Callable[[], bool]) -> Reply:
        """Holds the job to its limits of time and memory."""
        most_bytes = config.memory_mb * 10**6
        started = time.monotonic()
        while not self._connection.poll(_LOOK_SECONDS):
            spent = time.monotonic() - started
            if spent > _GRACE_SECONDS and client_has_gone():
                self._replace("its client has gone")
                return _ABANDONED
            if spent > config.seconds:
                return self._stop(f"{config.seconds:g} seconds")
            if self._memory() > most_bytes:
                return self._stop(f"{config.memory_mb:,} MB of memory")
        reply: Reply
        reply, still_busy = self._connection.recv()
        if still_busy or self._memory() > min(_MOST_IDLE_BYTES, most_bytes):
            self._replace("it was left busy or large")
        return reply

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")  # as on Windows; a fork would copy other threads' locks
        self._connection, theirs = context.Pipe()
        self._process = context.Process(target=worker.main, args=(theirs,), daemon=True)
        self._process.start()
        theirs.close()
        self._ready = False

    def _memory(self) -> int:
        try:
            return psutil.Process(self._process.pid).memory_info().rss
        except psutil.NoSuchProcess:
            return 0  # a reply that it has sent still stands, and the pipe shows that it has died

    def _stop(self, limit: str) -> Reply:
        self._replace(f"it passed {limit}")
        message = f"This study needs more than {limit}, which is this server's limit. {_WAYS_ROUND}"
        return refusal(422, message, limit=True)

    def _replace(self, reason: str) -> None:
        log.warning("Replacing a worker: %s.", reason)
        self._process.kill()
        self._process.join()
        self._connection.close()
        self._start()
