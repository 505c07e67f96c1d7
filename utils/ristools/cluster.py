# SPDX-License-Identifier: GPL-2.0-only
"""A Dask cluster that runs the functions of `worker`."""

import contextlib
import logging
import tempfile
import time
import warnings
from collections.abc import Iterator
from typing import Any

import cloudpickle
import dask
import psutil
from distributed import Client, LocalCluster

from . import Mistake, worker

WAIT_SECONDS = 60


def _end_runs(cluster: Any) -> None:
    """Kills the runs in progress, which a local cluster would otherwise wait for when it closes."""
    while any(local.active_threads for local in cluster.workers.values()):
        for child in psutil.Process().children():
            with contextlib.suppress(psutil.NoSuchProcess):
                child.kill()
        time.sleep(0.05)


@contextlib.contextmanager
def connect(scheduler: str | None, jobs: int) -> Iterator[Any]:
    """Yields a Dask client for the scheduler at this address.

    If `scheduler` is None, it starts a local cluster that executes `jobs` runs at a time.
    """
    cloudpickle.register_pickle_by_value(worker)
    warnings.filterwarnings("ignore", "Large object")  # input files must be sent to the workers
    with contextlib.ExitStack() as stack:
        # Silence Dask's logs: its errors also reach the user as a failed run or an exception.
        for logger in ("distributed", "tornado", "asyncio"):
            logging.getLogger(logger).setLevel(logging.CRITICAL)
        if scheduler is None:
            stack.enter_context(dask.config.set(
                temporary_directory=stack.enter_context(tempfile.TemporaryDirectory())))
            # Each run is a separate process, so the worker needs only threads. Dask serves HTTP
            # even without a dashboard, by default on every interface, so bind it to localhost.
            cluster = stack.enter_context(LocalCluster(  # type: ignore[no-untyped-call]
                n_workers=1, threads_per_worker=jobs, processes=False, memory_limit=0,
                protocol="tcp://", host="127.0.0.1", silence_logs=logging.CRITICAL,
                dashboard_address="127.0.0.1:0", worker_dashboard_address="127.0.0.1:0",
                scheduler_kwargs={"dashboard": False}))
            stack.callback(_end_runs, cluster)
        try:
            client = stack.enter_context(Client(  # type: ignore[no-untyped-call]
                cluster if scheduler is None else scheduler))
            client.wait_for_workers(1, timeout=WAIT_SECONDS)
        except (OSError, ValueError) as error:
            raise Mistake(f"--scheduler {scheduler}: {error}") from None
        yield client


def describe(client: Any, program: str, folder: str | None) -> worker.Reply:
    """Returns `worker.describe` for the program, after checking that all builds are the same."""
    replies = client.run(worker.describe, program, folder)
    for address, reply in replies.items():
        if "error" in reply:
            raise Mistake(f"worker {address}: {reply['error']}")
    builds = {reply["build"]: address for address, reply in replies.items()}
    if len(builds) != 1:
        raise Mistake(f"the workers {' and '.join(builds.values())} have different builds of "
                      f"{program}" if builds else "the cluster has no worker left")
    description: worker.Reply = next(iter(replies.values()))
    return description
