# SPDX-License-Identifier: GPL-2.0-only
"""What the tests of the built programs share."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("RIS_BIN_DIR", ROOT / "build" / "bin"))
SHARED = ROOT.parent / "shared"


def shared(name):
    """A file of the outside data. The test is skipped where that is absent."""
    if not (SHARED / name).exists():
        pytest.skip(f"../shared/{name} is absent")
    return SHARED / name


def attempt(program, *arguments, cwd=None):
    return subprocess.run([BIN / program, *map(str, arguments)],
                          cwd=cwd, capture_output=True, text=True, timeout=900)


def run(program, *arguments, cwd=None):
    """Standard output of a run that has to succeed."""
    done = attempt(program, *arguments, cwd=cwd)
    assert done.returncode == 0, done.stderr
    return done.stdout


def refusal(program, *arguments, cwd=None):
    """The one line of a run that has to fail in good order."""
    done = attempt(program, *arguments, cwd=cwd)
    assert 0 < done.returncode < 128, (done.returncode, done.stderr)
    assert len(done.stderr.splitlines()) == 1, done.stderr
    return done.stderr
