# SPDX-License-Identifier: GPL-2.0-only
"""The examples follow the conventions of SEM, ns-3's Simulation Execution Manager.

SEM reads the options from --PrintHelp, a line each. It takes an option's name from the line's last
"--" that a colon, "=", "|" or "?" follows, and its default from the last brackets. It turns that
into a Python value, and passes every option to every run, which starts in an empty folder.
"""

import re

import pytest

from support import ROOT, run

# ris-nr exists only in a tree with 5G-LENA.
EXAMPLES = sorted(path.stem for path in (ROOT / "examples").glob("ris-*")
                  if path.suffix != ".h" and path.stem != "ris-nr")


def as_python_prints(default):
    if default in ("true", "false"):
        return default.title()
    try:
        return str(float(default))
    except ValueError:
        return default


def defaults(example):
    text = run(example, "--PrintHelp")
    assert "General Arguments:" in text
    section = text.partition("General Arguments:")[0].partition("Program Options:")[2]
    arguments = []
    for line in filter(None, section.splitlines()):
        name, about, default = re.fullmatch(r" +--([\w-]+):(.*)\[([^][]*)\]", line).groups()
        assert not re.search(r"--.*[:=|?]", about + default), f"SEM misreads {line}"
        arguments.append(f"--{name}={as_python_prints(default)}")
    return arguments


@pytest.mark.parametrize("example", EXAMPLES)
def test_every_default_can_be_passed_back(example):
    assert "--RngRun=[1]" in run(example, "--PrintGlobals")
    if example == "ris-first":  # it has ns-3's own CommandLine, so only a run can judge them
        assert run(example, *defaults(example), "--RngRun=0") == run(example, "--RngRun=0")
    else:
        assert run(example, "--CheckOptions", *defaults(example), "--RngRun=0") == ""


def test_passing_the_defaults_changes_nothing(tmp_path):
    chosen = ["--duration=0.05", "--RngRun=0"]
    run("ris-downlink", *chosen, "--out=plain", cwd=tmp_path)
    run("ris-downlink", *defaults("ris-downlink"), *chosen, "--out=sem", cwd=tmp_path)
    assert (tmp_path / "sem/sinr.csv").read_text() == (tmp_path / "plain/sinr.csv").read_text()
