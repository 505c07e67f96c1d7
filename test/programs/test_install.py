# SPDX-License-Identifier: GPL-2.0-only
"""The main job outside the checkout, from each way of getting the module."""

import os
import shutil
import subprocess

import pytest
from support import BIN, ROOT, is_sanitized, run

BUILD = BIN.parent
MAIN_JOB = ["--duration=0.05"]

pytestmark = pytest.mark.skipif(is_sanitized(), reason="a sanitized build is not for installing")


def call(*command, cwd=None):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def consumer(folder, finding, *options):
    """Builds the main job as a project of its own, and returns what it prints."""
    folder.mkdir()
    source = (ROOT / "examples" / "ris-downlink.cc").read_text()
    (folder / "main.cc").write_text(
        # In g++'s default dialect, the first of these defines the macro I.
        '#include "ns3/spectrum-module.h"\n#include "ns3/ris-module.h"\n' + source
    )
    (folder / "CMakeLists.txt").write_text(
        f"cmake_minimum_required(VERSION 3.21)\nproject(mine CXX)\n{finding}\n"
        "add_executable(mine main.cc)\ntarget_link_libraries(mine ris::ris)\n"
    )
    call("cmake", "-S", folder, "-B", folder / "build", "-G", "Ninja", *options)
    call("cmake", "--build", folder / "build", "--target", "mine")
    return call(folder / "build" / "mine", *MAIN_JOB, cwd=folder)


def test_install_and_find_package(tmp_path):
    prefix = tmp_path / "a prefix"
    call("cmake", "--install", BUILD, "--prefix", prefix)
    expected = run("ris-downlink", *MAIN_JOB)
    assert call(prefix / "bin" / "ris-downlink", *MAIN_JOB, cwd=tmp_path) == expected
    assert str(prefix) in call("ldd", prefix / "bin" / "ris-downlink")
    found = consumer(
        tmp_path / "mine", "find_package(ris 1.0 REQUIRED)", f"-DCMAKE_PREFIX_PATH={prefix}"
    )
    assert found == expected


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="a .deb needs Debian's tools")
def test_deb(tmp_path):
    call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    (package,) = tmp_path.glob("*.deb")
    assert "libns3" in call("dpkg-deb", "--field", package, "Depends")
    call("dpkg-deb", "--extract", package, tmp_path / "root")
    printed = call(tmp_path / "root" / "usr" / "bin" / "ris-downlink", *MAIN_JOB, cwd=tmp_path)
    assert printed == run("ris-downlink", *MAIN_JOB)


def test_missing_dependency(tmp_path):
    done = subprocess.run(
        [
            "cmake",
            "-S",
            ROOT,
            "-B",
            tmp_path,
            "-G",
            "Ninja",
            "-DCMAKE_DISABLE_FIND_PACKAGE_Eigen3=ON",
        ],
        capture_output=True,
        text=True,
    )
    assert done.returncode != 0 and "libeigen3-dev" in done.stderr


@pytest.mark.skipif(
    not os.environ.get("RIS_TEST_FETCH"), reason="builds the library again; set RIS_TEST_FETCH=1"
)
def test_fetch_content_without_hdf5(tmp_path):
    head = call("git", "-C", ROOT, "rev-parse", "HEAD").strip()
    finding = (
        "include(FetchContent)\n"
        f'FetchContent_Declare(ris GIT_REPOSITORY "file://{ROOT}" GIT_TAG {head})\n'
        "FetchContent_MakeAvailable(ris)"
    )
    assert consumer(tmp_path / "my project", finding, "-DRIS_WITH_HDF5=OFF") == run(
        "ris-downlink", *MAIN_JOB
    )
