# SPDX-License-Identifier: GPL-2.0-only
"""Builds the Python package with CMake. The environment variable CMAKE_ARGS adds options."""

import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent
MOST_JOBS = 4  # Each compiler may need 1 GB.


class BuildWithCMake(build_ext):
    def run(self) -> None:
        if self.inplace:
            sys.exit("ns3ris has no editable install; utils/python.sh runs it from its source")
        with tempfile.TemporaryDirectory() as build:
            configure = ["cmake", "-S", str(ROOT), "-B", build, "-DRIS_BUILD_PYTHON=ON",
                         "-DRIS_BUILD_TESTS=OFF", f"-DPython_EXECUTABLE={sys.executable}",
                         *shlex.split(os.environ.get("CMAKE_ARGS", ""))]
            if subprocess.run(configure).returncode != 0:
                # An ns-3 that is only partly installed stops CMake.
                print("ns3ris: trying again without ns-3", file=sys.stderr)
                subprocess.run([*configure, "-DCMAKE_DISABLE_FIND_PACKAGE_ns3=ON"], check=True)
            jobs = (os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL")
                    or min(os.cpu_count() or 1, MOST_JOBS))
            subprocess.run(["cmake", "--build", build, "--target", "ris-python", "--parallel",
                            str(jobs)], check=True)
            subprocess.run(["cmake", "--install", build, "--component", "python", "--strip",
                            "--prefix", str(Path(self.build_lib).resolve())], check=True)


# In a fresh folder, nothing of an earlier build gets into this one.
with tempfile.TemporaryDirectory() as scratch:
    setup(ext_modules=[Extension("ns3ris._core", sources=[])],
          cmdclass={"build_ext": BuildWithCMake}, options={"build": {"build_base": scratch}})
