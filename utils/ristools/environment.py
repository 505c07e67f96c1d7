# SPDX-License-Identifier: GPL-2.0-only
"""Installs packages, builds the examples, and reports a script's errors in one line."""

import argparse
import signal
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

from . import Mistake

ROOT = Path(__file__).resolve().parents[2]


class Parser(argparse.ArgumentParser):
    """An argument parser that raises a Mistake for a bad command line instead of exiting."""

    def error(self, message: str) -> NoReturn:
        raise Mistake(message)


def _setup(*arguments: str) -> str:
    done = subprocess.run([ROOT / "utils" / "setup.sh", *arguments],
                          stdout=subprocess.PIPE, text=True)
    if done.returncode != 0:
        sys.exit(1)  # setup.sh has already printed the error
    return done.stdout.rstrip("\n")


def install(*packages: str) -> None:
    """Installs those of these Debian packages that are missing."""
    _setup("install", *packages)


def examples() -> list[str]:
    return sorted(path.stem for path in (ROOT / "examples").glob("ris-*") if path.suffix != ".h")


def build(*names: str) -> Path:
    """Builds these examples if they are out of date, and returns the folder that holds them."""
    return Path(_setup("build", *names))


def run_script(main: Callable[[], int]) -> NoReturn:
    """Exits with the status that `main` returns. A user error or interruption prints one line."""
    name = Path(sys.argv[0]).name
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        sys.exit(main())
    except (Mistake, OSError) as error:
        sys.exit(f"{name}: " + " ".join(str(error).splitlines()))
    except KeyboardInterrupt:
        print(f"{name}: interrupted", file=sys.stderr)
        sys.exit(130)
