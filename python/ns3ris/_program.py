# SPDX-License-Identifier: GPL-2.0-only
"""Runs a scenario's program in a process of its own, so that nothing of a run outlives it."""

import contextlib
import os
import re
import shutil
import socket
import subprocess
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from ._arguments import ArgumentTypeError, Option, warn

_BIN = Path(__file__).parent / "bin"
# The protocol is described in model/control/ris-remote.h.
_VARIABLES = {"design": "RIS_REMOTE_OPTIMIZER", "sound": "RIS_REMOTE_ESTIMATOR"}
# A program that has lost its handlers gets this long to remove its unfinished files.
_SECONDS_TO_END = 2
_WARNING_PREFIX = "ris: "
_SHARED_MEMORY = "/dev/shm"
_LEAST_FREE_BYTES = 2**30


class _ProgramEnded(BaseException):
    """Unwinds a handler that waits for a further request. `except Exception` lets it by."""


class Connection:
    """The program's requests, each as a list of words, and the folder of their files."""

    def __init__(self, channel: socket.socket, lines: Iterator[str], folder: Path) -> None:
        self.folder = folder
        self._channel = channel
        self._lines = lines

    def receive(self) -> list[str]:
        line = next(self._lines, None)
        if line is None:
            raise _ProgramEnded
        return line.split()

    def answer(self) -> None:
        self._channel.sendall(b"\n")


# By the first word of a request. A handler gets the other words; its return is the answer.
Handlers = Mapping[str, Callable[[Connection, list[str]], None]]


def _find(scenario: Any) -> Path:
    if not isinstance(scenario, (str, os.PathLike)):
        raise ArgumentTypeError(f"scenario must be a name or a path, not {type(scenario).__name__}")
    if not isinstance(scenario, str) or os.sep in scenario:
        if not os.path.isfile(scenario) or not os.access(scenario, os.X_OK):
            raise ValueError(f"scenario: {scenario} is not a program")
        return Path(scenario).absolute()
    if not _BIN.is_dir():
        raise RuntimeError("ns3ris was built without ns-3, so it cannot simulate; install ns-3 "
                           "(Debian: libns3-dev and ns3), and then ns3ris again")
    programs = {path.name.removeprefix("ris-"): path for path in sorted(_BIN.glob("ris-*"))
                if path.name not in ("ris-bench", "ris-solve", "ris-print-attributes")
                and not path.name.startswith(("ris-test", "ris-tutorial"))}
    if scenario.removeprefix("ris-") not in programs:
        raise ValueError(f"scenario: {scenario!r} is not one of {', '.join(programs)}")
    return programs[scenario.removeprefix("ris-")]


def _exchange_folder() -> tempfile.TemporaryDirectory[str]:
    """Two files are written for each design, which is much faster in memory."""
    in_memory = (os.access(_SHARED_MEMORY, os.W_OK)
                 and shutil.disk_usage(_SHARED_MEMORY).free > _LEAST_FREE_BYTES)
    return tempfile.TemporaryDirectory(prefix="ns3ris-", dir=_SHARED_MEMORY if in_memory else None)


def _serve(channel: socket.socket, folder: Path, handlers: Handlers) -> None:
    """Answers the program's requests until it ends."""
    with channel.makefile("r") as lines, contextlib.suppress(_ProgramEnded):
        connection = Connection(channel, lines, folder)
        while True:
            kind, *words = connection.receive()
            handlers[kind](connection, words)
            connection.answer()


class Program:
    """One of the module's examples by its name, or any program by its path."""

    def __init__(self, scenario: Any) -> None:
        self.path = _find(scenario)
        self._help = self.run([("help", b"", "help")])

    def has(self, option: str) -> bool:
        return re.search(rf"^\s*--{option}:", self._help, re.MULTILINE) is not None

    def run(self, options: Iterable[Option], handlers: Handlers | None = None,
            hide: str = "") -> str:
        """Gives standard output. `hide` is text to leave out of the program's messages."""
        options = list(options)
        command = [os.fsencode(self.path)] + [
            b"--help" if name == "help" else f"--{name}=".encode() + value
            for name, value, _ in options]
        with (tempfile.TemporaryFile("w+", errors="replace") as output,
              tempfile.TemporaryFile("w+", errors="replace") as errors):
            status = self._wait(command, handlers or {}, stdout=output, stderr=errors)
            output.seek(0)
            errors.seek(0)
            text, lines = output.read(), errors.read().replace(hide, "").splitlines()
        warn((line.removeprefix(_WARNING_PREFIX) for line in lines
              if line.startswith(_WARNING_PREFIX)), stacklevel=3)
        causes = [line for line in lines if not line.startswith(_WARNING_PREFIX)]
        if status < 0:
            raise RuntimeError(f"{self.path.name} ended with signal {-status}: "
                               + " ".join(causes[-3:]))
        if status != 0:
            line = causes[0] if causes else f"{self.path.name} ended with status {status}"
            keywords = [f" (the argument {keyword})" for name, _, keyword in options
                        if name != keyword and f"--{name}=" in line]
            raise ValueError(line + "".join(keywords))
        return text

    @staticmethod
    def _wait(command: list[bytes], handlers: Handlers, **streams: Any) -> int:
        environment = {name: value for name, value in os.environ.items()
                       if name not in _VARIABLES.values()}
        ours, theirs = socket.socketpair()
        with ours, theirs, _exchange_folder() as folder:
            ours.settimeout(None)
            theirs.settimeout(None)
            for kind in handlers:
                environment[_VARIABLES[kind]] = f"{theirs.fileno()}:{folder}"
            process = subprocess.Popen(command, stdin=subprocess.DEVNULL, env=environment,
                                       pass_fds=[theirs.fileno()], **streams)
            try:
                theirs.close()
                if handlers:
                    _serve(ours, Path(folder), handlers)
                return process.wait()
            finally:
                ours.shutdown(socket.SHUT_WR)
                try:
                    process.wait(_SECONDS_TO_END if handlers else 0)
                except subprocess.TimeoutExpired:
                    pass
                finally:
                    process.kill()
                    process.wait()
