# SPDX-License-Identifier: GPL-2.0-only
"""utils/figures.py, and the mirror ascent against its cone solver."""

import csv
import os
import subprocess
import sys

import numpy as np
import pytest
from scipy.io import loadmat, savemat
from support import BIN, ROOT, run

sys.path.insert(0, str(ROOT / "utils"))
from ristools import socp  # noqa: E402


def figures(*arguments):
    return subprocess.run(
        [sys.executable, "-B", ROOT / "utils" / "figures.py", *arguments],
        text=True,
        capture_output=True,
        env=os.environ | {"RIS_BUILD_DIR": str(BIN.parent)},
    )


def test_quick_figures(tmp_path):
    done = figures("--out", tmp_path, "--quick")
    assert done.returncode == 0, done.stderr
    assert len(list(tmp_path.glob("*.png"))) == 14
    for picture in tmp_path.glob("*.png"):
        assert picture.read_bytes().startswith(b"\x89PNG")
        with picture.with_suffix(".csv").open() as stream:
            header, *rows = csv.reader(stream)
        assert header[2].endswith(")") and header[4].endswith(")"), "axes have units"
        assert all(float(low) <= float(mean) <= float(high) for *_, mean, low, high in rows)
        curves = " ".join(row[0] + row[1] for row in rows)
        if picture.stem.startswith("knowledge"):
            assert all(csi in curves for csi in ("ls,", "lmmse", "sweep", "statistical", "blind"))
        elif picture.stem == "city-goodput":
            assert all(words in curves for words in ("no surfaces", "own design", "joint design"))
        elif picture.stem == "kinds":
            assert all(kind in curves
                       for kind in ("no surface", "passive", "STAR", "connected", "active"))
        else:
            assert picture.stem == "goodput-elements" or "fast" in curves


def test_unknown_figure(tmp_path):
    done = figures("--out", tmp_path / "out", "figure-9")
    assert done.returncode == 1 and "figure-9" in done.stderr and not (tmp_path / "out").exists()


@pytest.mark.parametrize("users, antennas", [(3, 4), (4, 4), (5, 3)])
def test_mirror_ascent_solves_the_cone_program(tmp_path, users, antennas):
    """The ascent stops at a duality gap of 30% of its gain, which bounds what it can miss."""
    rng = np.random.default_rng(users)
    channel = 2 * (
        rng.standard_normal((users, antennas)) + 1j * rng.standard_normal((users, antennas))
    )
    savemat(
        tmp_path / "problem.mat",
        {
            "Hd": channel,
            "G": np.zeros((1, antennas)),
            "Hr": np.zeros((users, 1)),
            "power": 1.0,
            "noise": 1.0,
        },
    )

    def precoder(*options):
        run(
            "ris-solve",
            "--input=problem.mat",
            "--output=design.mat",
            "--objective=minrate",
            "--method=bmm",
            *options,
            cwd=tmp_path
        )
        return loadmat(tmp_path / "design.mat")["W"].reshape(antennas, users)

    def worst(beams):
        return socp.rates(channel @ beams).min()

    first = precoder("--iterations=1")
    exact = socp.precoder_step(channel, first)

    def gain(beams):
        """Of the smallest of the minorizers that touch at `first`."""
        x, total = np.diag(channel @ first), 1 + (abs(channel @ first) ** 2).sum(axis=1)
        y, heard = total - abs(x) ** 2, channel @ beams
        bounds = (
            np.log(total / y)
            - abs(x) ** 2 / y
            + 2 * (x.conj() * np.diag(heard)).real / y
            - (1 / y - 1 / total) * (1 + (abs(heard) ** 2).sum(axis=1))
        )
        return bounds.min() - worst(first)

    assert 0 < gain(exact) / 1.3 <= gain(precoder("--iterations=2")) <= gain(exact) + 1e-6
    for _ in range(100):
        exact = socp.precoder_step(channel, exact)
    assert worst(precoder()) == pytest.approx(worst(exact), rel=0.005)
