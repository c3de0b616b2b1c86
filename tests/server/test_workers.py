"""Runaway and killed workers, and a full queue."""

import http.client
import json
import time
from concurrent.futures import ThreadPoolExecutor, as_completed

import psutil

from support.generated import tangled
from support.service import Service
from support.studies import near, simple

ROUTE, EASY, HARD = "/api/v1/analyses?budget=600", {"sheets": simple()}, {"sheets": tangled(300, 900)}
CALLS = [{"name": "FFP", "arguments": [1]}, {"name": "BN_PROB", "arguments": ["TOP", *reversed(simple().values())]}]


def have_ended(workers):
    def runs(worker):
        try:
            return worker.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    for _ in range(500):
        if not any(map(runs, workers)):
            return True
        time.sleep(0.02)
    return False


def busy_worker(service):
    workers = {worker: worker.cpu_times().user for worker in service.workers}
    for _ in range(1000):
        time.sleep(0.03)
        for worker, before in workers.items():
            if worker.cpu_times().user > before + 0.2:
                return worker
    raise AssertionError("no worker took the job")


def test_a_full_queue_and_then_a_killed_worker():
    with ThreadPoolExecutor() as threads, Service("--workers", 1, "--queue", 1) as service:
        doomed = threads.submit(service.send, ROUTE, HARD)
        worker = busy_worker(service)
        others = [threads.submit(service.send, ROUTE, EASY) for _ in range(2)]
        while not any(other.done() for other in others):
            time.sleep(0.02)
        refused, waiting = sorted(others, key=lambda other: not other.done())
        assert (refused.result().status, refused.result().headers["Retry-After"]) == (503, "2")

        assert service.send("/healthz").status == 200
        answers = [service.send("/api/v1/functions", {"calls": [call]}).json["results"][0][0][0] for call in CALLS]
        assert answers == near([1, 0.19]) and not doomed.done()

        worker.kill()
        assert doomed.result().status == 503 and "died" in doomed.result().json["errors"][0]["message"]
        assert waiting.result().json["probability"] == near(0.19)

        workers = service.workers
        for worker in workers:
            worker.kill()
        assert have_ended(workers) and service.send(ROUTE, EASY).status == 200


def test_a_worker_that_dies_before_taking_its_job_fails_no_request():
    """A suspended worker looks alive and takes nothing, as a dying one does for a moment."""
    with ThreadPoolExecutor() as threads, Service("--workers", 1, "--queue", 1) as service:
        workers = service.workers
        for worker in workers:
            worker.suspend()
        try:
            answers = as_completed([threads.submit(service.send, ROUTE, EASY) for _ in range(3)])
            refused = next(answers).result()  # so one request has the worker, and one waits
        finally:
            for worker in workers:
                worker.kill()
        assert "busy" in refused.json["errors"][0]["message"]
        assert [answer.result().json.get("probability") for answer in answers] == near([0.19, 0.19])


def test_the_time_limit():
    with Service("--workers", 1, "--seconds", 1.5) as service:
        answer = service.send(ROUTE, HARD)
        assert (answer.status, answer.json["limit"]) == (422, True) and "1.5 seconds" in answer.json["errors"][0][
            "message"
        ]
        assert service.send(ROUTE, EASY).status == 200


def test_the_memory_limit_and_that_no_worker_outlives_the_service():
    with Service("--workers", 1, "--memory", 150) as service:
        assert "150 MB of memory" in service.send(ROUTE, HARD).json["errors"][0]["message"]
        assert service.send(ROUTE, EASY).status == 200
        workers = service.workers
        service.process.kill()
        assert len(workers) >= 2 and have_ended(workers)


def test_jobs_whose_clients_have_gone_are_dropped():
    """Each hard job would hold the one worker for longer than the easy one's client waits."""
    with Service("--workers", 1, "--seconds", 600) as service:
        clients = [http.client.HTTPConnection("127.0.0.1", service.port) for _ in range(4)]
        for client in clients:
            client.request("POST", ROUTE, json.dumps(HARD), {"Content-Type": "application/json"})
        worker = busy_worker(service)
        for client in reversed(clients):
            client.close()
        assert service.send(ROUTE, EASY).json["probability"] == near(0.19)
        assert have_ended([worker]) and service.log.count("its client has gone") == 1
