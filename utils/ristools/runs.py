# SPDX-License-Identifier: GPL-2.0-only
"""Plans the runs of a sweep, caches their results, and executes those that are not cached."""

import hashlib
import json
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from distributed import as_completed
from tqdm import tqdm

from . import Mistake, worker
from .files import write_whole
from .sweep import Sweep, not_among

# The options that say where a program writes, with the values that the campaign gives them.
OUTPUTS = {"out": ".", "output": "design.npz", "results": "results.csv"}


@dataclass
class Run:
    point: dict[str, str]
    seed: int
    task: dict[str, Any]  # for worker.run
    inputs: list[str]  # keys of Plan.files
    reply: worker.Reply = field(default_factory=dict)

    @property
    def identity(self) -> dict[str, Any]:
        """Everything that determines the result. Input files appear as hashes of their content."""
        return {name: self.task[name] for name in ("program", "build", "arguments", "table")}

    @property
    def name(self) -> str:
        return " ".join([*(f"--{option}={value}" for option, value in self.point.items()),
                         f"--RngRun={self.seed}"])


class Plan:
    """All runs of a sweep, checked against the program's `description` from `worker.describe`."""

    def __init__(self, sweep: Sweep, description: worker.Reply, folder: str | None) -> None:
        self.sweep = sweep
        self.folder = folder
        self.help: dict[str, str] = description["options"]
        self.table = self._choose_table()
        self.files: dict[str, bytes] = {}  # the input files, by the name that a run opens
        names = {path: self._add_file(path) for paths in sweep.inputs.values() for path in paths}
        outputs = {option: value for option, value in OUTPUTS.items() if option in self.help}
        for option in sweep.grid:
            if option in outputs:
                raise sweep.mistake(sweep.key(option), "the campaign sets this option")
        self.runs = []
        for point in sweep.points():
            inputs = {option: names[point[option]] for option in sweep.inputs}
            for seed in sweep.seeds:
                values = point | inputs | outputs | {"RngRun": str(seed)}
                task = {"program": sweep.program, "folder": folder, "build": description["build"],
                        "arguments": [f"--{option}={values[option]}" for option in sorted(values)],
                        "table": self.table, "timeout": sweep.timeout}
                self.runs.append(Run(point, seed, task, list(inputs.values())))

    def _choose_table(self) -> str:
        if "out" in self.help:
            return self.sweep.table or "flows.csv"
        table = OUTPUTS["results"] if "results" in self.help else ""
        if self.sweep.table not in ("", table):
            raise self.sweep.mistake("table", f"{self.sweep.program} writes no such file")
        return table

    def _add_file(self, path: str) -> str:
        content = (self.sweep.path.parent / path).read_bytes()
        name = "input-" + hashlib.sha256(content).hexdigest()
        self.files[name] = content
        return name

    def check_options(self, client: Any) -> None:
        """Has the program validate each option's values, without running a simulation."""
        sweep = self.sweep
        if "input" in self.help and "input" not in sweep.inputs:
            raise sweep.mistake("inputs.input", f"{sweep.program} needs it")
        checks = {option: client.submit(worker.check, sweep.program, self.folder,
                                        [f"--{option}={value}" for value in values], pure=False)
                  for option, values in sweep.grid.items()}
        for option, future in checks.items():
            cause = future.result().get("error", "")
            if cause.endswith("unknown option; see --help") or (
                    option.startswith("Print") or option in ("help", "version")):
                cause = not_among(option, self.help)
            if cause:
                raise sweep.mistake(sweep.key(option), cause.removeprefix(f"{sweep.program}: "))


class Store:
    """The result cache: one file per successful run, named by a hash of the run's identity."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        folder.mkdir(parents=True, exist_ok=True)

    def _path(self, run: Run) -> Path:
        digest = hashlib.sha256(json.dumps(run.identity).encode()).hexdigest()
        return self.folder / f"{digest[:32]}.json"

    def load(self, run: Run) -> None:
        try:
            saved = json.loads(self._path(run).read_bytes())
            if saved["run"] == run.identity:
                run.reply = {"columns": saved["columns"], "rows": saved["rows"]}
        except (FileNotFoundError, ValueError, KeyError, TypeError):
            pass  # a missing or damaged entry means that the run is executed again

    def save(self, run: Run) -> None:
        write_whole(self._path(run), json.dumps({"run": run.identity} | run.reply).encode())


def complete(plan: Plan, store: Store, client: Any, inspect: Callable[[list[str]], None]) -> int:
    """Fills in each run's reply, from the store or by executing it. Returns the number cached.

    `inspect` is called once, with the column names of the first available result. It may raise a
    Mistake to stop the campaign early.
    """
    for run in plan.runs:
        store.load(run)
    columns = next((run.reply["columns"] for run in plan.runs if run.reply), None)
    if columns:
        inspect(columns)
    missing = [run for run in plan.runs if not run.reply]
    # Send each input file as the result of a task. Unlike scattered data, Dask can then restore it
    # if the worker that holds it is lost.
    files = {name: client.submit(bytes, content, pure=False)
             for name, content in plan.files.items() if missing}
    waiting = {client.submit(worker.run, run.task, {name: files[name] for name in run.inputs},
                             pure=False, priority=-index): run
               for index, run in enumerate(missing)}
    kept = len(plan.runs) - len(missing)
    with tqdm(total=len(plan.runs), initial=kept, unit="run", file=sys.stderr,
              mininterval=0.1 if sys.stderr.isatty() else 5) as bar:
        for future in as_completed(waiting):  # type: ignore[no-untyped-call]
            run = waiting.pop(future)
            if future.cancelled():
                raise Mistake("the scheduler is gone; the same command resumes the campaign")
            run.reply = ({"error": f"Dask gave up: {future.exception()!r}"}
                         if future.status == "error" else future.result())
            if "error" in run.reply:
                for option, name in zip(plan.sweep.inputs, run.inputs):
                    run.reply["error"] = run.reply["error"].replace(name, run.point[option])
                bar.write(f"failed: {run.name}: {run.reply['error']}", file=sys.stderr)
            else:
                store.save(run)
                if not columns:
                    inspect(columns := run.reply["columns"])
            bar.update()
    return kept
