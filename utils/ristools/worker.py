# SPDX-License-Identifier: GPL-2.0-only
"""The functions that run on a Dask worker.

This module is pickled and sent to the workers with each task. It therefore imports only the
standard library, and its functions take and return plain values. A failure is returned as
{"error": a one-line message}.
"""

import csv
import hashlib
import io
import os
import re
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path
from typing import Any

Reply = dict[str, Any]

# These environment variables are removed, because they would change a run's output without
# appearing among its options.
_HIDDEN_OPTIONS = ("NS_GLOBAL_VALUE", "NS_ATTRIBUTE_DEFAULT", "NS_LOG")


def _call(command: list[str], folder: str | None = None, timeout: float | None = 60) -> str:
    """Runs a command and returns its output. A failure raises RuntimeError with its message."""
    environment = {name: value for name, value in os.environ.items() if name not in _HIDDEN_OPTIONS}
    try:
        done = subprocess.run(command, cwd=folder, env=environment, timeout=timeout,
                              stdin=subprocess.DEVNULL, capture_output=True,
                              encoding="utf-8", errors="replace")
    except subprocess.TimeoutExpired:
        raise RuntimeError(f"it did not end within {timeout} s") from None
    message = " ".join(done.stderr.strip().splitlines()[-3:])[-1000:]
    if done.returncode < 0:
        raise RuntimeError(f"{signal.strsignal(-done.returncode)}. {message}".strip())
    if done.returncode > 0:
        raise RuntimeError(message or f"exit status {done.returncode}")
    return done.stdout


def _find(program: str, folder: str | None) -> str:
    path = shutil.which(program, path=folder)
    if path is None:
        raise RuntimeError(f"{program} is not in {folder or 'the PATH'}")
    return os.path.abspath(path)


def _build_of(path: str) -> str:
    """A hash of the program, the ris library and the names of the ns-3 libraries."""
    digest = hashlib.sha256(Path(path).read_bytes())
    if shutil.which("ldd"):
        listing = subprocess.run(["ldd", path], capture_output=True, text=True).stdout
        for name, library in sorted(re.findall(r"(libns3\S*) => (.+) \(0x", listing)):
            digest.update(Path(library).read_bytes() if "-ris" in name else name.encode())
    return digest.hexdigest()


def describe(program: str, folder: str | None) -> Reply:
    """Returns the program's `build` hash, and its `options` with the help text of each."""
    try:
        path = _find(program, folder)
        text = _call([path, "--PrintHelp"]).split("General Arguments:")[0]
        options = dict(re.findall(r"^ +--([\w-]+): +(.*) \[.*\]$", text, re.MULTILINE))
        return {"build": _build_of(path), "options": options}
    except (RuntimeError, OSError) as error:
        return {"error": str(error)}


def check(program: str, folder: str | None, arguments: list[str]) -> Reply:
    """Has the program validate these arguments without running, if it supports --CheckOptions."""
    try:
        path = _find(program, folder)
        try:
            _call([path, "--CheckOptions"])
        except RuntimeError:
            return {}  # it uses ns-3's own CommandLine, so a bad value shows in its first run
        _call([path, "--CheckOptions", *arguments])
        return {}
    except (RuntimeError, OSError) as error:
        return {"error": str(error)}


def _parse(text: str) -> Reply:
    header, *rows = [row for row in csv.reader(io.StringIO(text)) if row] or [[]]
    if len(header) < 2 or not rows or any(len(row) != len(header) for row in rows):
        raise RuntimeError("its output is not a CSV table")
    return {"columns": header, "rows": rows}


def run(task: dict[str, Any], inputs: dict[str, bytes]) -> Reply:
    """Executes one run in a temporary folder. Returns the `columns` and `rows` of its table.

    `task` holds the `program`, the `folder` that contains it, the expected `build` hash, the
    `arguments`, a `timeout` in seconds, and the name of the CSV `table` to read (empty for standard
    output). `inputs` holds the contents of the input files, by name.
    """
    try:
        path = _find(task["program"], task["folder"])
        with tempfile.TemporaryDirectory(prefix="ris-run-") as folder:
            for name, content in inputs.items():
                Path(folder, name).write_bytes(content)
            before = _build_of(path)
            text = _call([path, *task["arguments"]], folder, task["timeout"])
            if not before == _build_of(path) == task["build"]:
                raise RuntimeError("the build is not the one that the campaign began with")
            if task["table"]:
                if not Path(folder, task["table"]).is_file():
                    raise RuntimeError(f"it wrote no {task['table']}")
                text = Path(folder, task["table"]).read_text(encoding="utf-8", errors="replace")
        return _parse(text)
    except (RuntimeError, OSError, csv.Error) as error:
        return {"error": str(error)}
