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
    """A local cluster would wait for the runs that an interrupted campaign has started."""
    while any(local.active_threads for local in cluster.workers.values()):
        for child in psutil.Process().children():
            with contextlib.suppress(psutil.NoSuchProcess):
                child.kill()
        time.sleep(0.05)


@contextlib.contextmanager
def connect(scheduler: str | None, jobs: int) -> Iterator[Any]:
    """A client of the scheduler at this address, or of a local one with `jobs` runs at a time."""
    cloudpickle.register_pickle_by_value(worker)
    warnings.filterwarnings("ignore", "Large object")  # an input file, which has to travel
    with contextlib.ExitStack() as stack:
        # Whatever Dask would log comes back as the failure of a run or as an exception.
        for logger in ("distributed", "tornado", "asyncio"):
            logging.getLogger(logger).setLevel(logging.CRITICAL)
        if scheduler is None:
            stack.enter_context(dask.config.set(
                temporary_directory=stack.enter_context(tempfile.TemporaryDirectory())))
            # The runs are processes already, so threads will do. Dask serves HTTP even with no
            # dashboard, by default on every interface.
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
    """As `worker.describe`, once it is clear that all workers have the same build."""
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
