"""A worker process: it does one job at a time, for as long as the service lives."""

import multiprocessing
import os
import signal
import threading
from typing import Any

from faultsheet.hosts.garbage import collect_seldom
from faultsheet.outputs import Options
from faultsheet_server import jobs
from faultsheet_server.replies import guarded


def main(connection: Any) -> None:
    """Each reply comes with whether abandoned work is still running here, in which case the worker is replaced."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the service, which then ends its workers
    threading.Thread(target=_end_with_the_service, daemon=True).start()
    _warm_up()
    threads_when_idle = threading.active_count()
    try:
        connection.send(None)  # ready
        while True:
            job = connection.recv()
            connection.send(None)  # taken
            reply = guarded(job)
            still_busy = threading.active_count() > threads_when_idle
            connection.send((reply, still_busy))
    except (EOFError, OSError):
        return


def _warm_up() -> None:
    """Runs an example, so that the first request does not wait for imports."""
    example = jobs.download("reactor-cooling.xlsx", server="")
    upload = jobs.Upload(name=example.filename, content=example.body)
    jobs.outputs(upload, Options(quick=True), forms=["json", "workbook", "report"])
    jobs.outputs(upload, Options(), forms=["workbook"])
    collect_seldom()


def _end_with_the_service() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)
