# SPDX-License-Identifier: GPL-2.0-only
"""pip builds and installs the package ns3ris."""

import os
import shutil
import subprocess
import sys

import pytest
from support import ROOT, SIMULATE, SOLVE


@pytest.fixture
def source(tmp_path):
    return shutil.copytree(ROOT, tmp_path / "source",
                           ignore=shutil.ignore_patterns("build", ".git"))


def install(what, folder, cmake_options):
    """Gives a function that runs code with the installed package."""
    done = subprocess.run([sys.executable, "-m", "pip", "install", "--no-build-isolation",
                           "--no-deps", "--no-index", "--no-cache-dir", "--target", folder, what],
                          env=os.environ | {"CMAKE_ARGS": cmake_options},
                          capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return lambda code: subprocess.run([sys.executable, "-c", code], cwd=folder,
                                       capture_output=True, text=True)


def test_from_a_git_url_without_ns3(source, tmp_path):
    for command in ("init -q", "add -A", "-c user.name=test -c user.email=test commit -qm test"):
        subprocess.run(["git", *command.split()], cwd=source, check=True)
    python = install(f"git+file://{source}", tmp_path / "site",
                     "-DCMAKE_DISABLE_FIND_PACKAGE_ns3=ON")
    assert python(SOLVE).stdout == "[1.]\n"
    assert "built without ns-3" in python(SIMULATE).stderr
    assert (tmp_path / "site" / "ns3ris" / "__init__.pyi").exists()


@pytest.mark.skipif(not os.environ.get("RIS_TEST_FETCH"),
                    reason="builds the library again; set RIS_TEST_FETCH=1")
def test_from_the_folder(source, tmp_path):
    python = install(source, tmp_path / "site", "")
    shutil.rmtree(source)
    assert python(f"{SOLVE}; {SIMULATE}").stdout == "[1.]\nTrue\n"
