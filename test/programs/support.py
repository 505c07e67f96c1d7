# SPDX-License-Identifier: GPL-2.0-only
"""What the tests of the built programs share."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("RIS_BIN_DIR", ROOT / "build" / "bin"))
SHARED = ROOT.parent / "shared"

# Code that tells whether an installed Python package solves, and whether it simulates.
SOLVE = "import ns3ris; print(ns3ris.solve(1, 1, 1, power=1, noise=4).rate.round(6))"
SIMULATE = "import ns3ris; print(ns3ris.simulate(duration=0.05)['rx_packets'].sum() > 0)"


def is_sanitized():
    """Whether the programs were built with AddressSanitizer."""
    return b"__asan_init" in (BIN / "ris-solve").read_bytes()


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


def table(source):
    """A CSV table of numbers, from its path or its lines, with the columns by name."""
    return np.atleast_1d(np.genfromtxt(source, delimiter=",", names=True))


def plain_rates(channel, w, noise):
    """The rate of each link in bit/s/Hz, for one receive antenna and one stream per link."""
    heard = abs(channel @ w) ** 2
    return np.log2((heard.sum(1) + noise) / (heard.sum(1) - heard.diagonal() + noise))
