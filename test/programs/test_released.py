# SPDX-License-Identifier: GPL-2.0-only
"""Programs and files of released commits keep working."""

import csv
import re
import subprocess
import sys

import pytest
from support import ROOT, run, shared

FORMAT_1 = ROOT / "test" / "released" / "format-1"


def options(program):
    return set(re.findall(r"^ +(--[a-z][\w-]*):", run(program, "--help"), re.MULTILINE))


def defaults(kind):
    listed = run("ris-downlink", f"--PrintAttributes={kind}")
    return dict(re.findall(r"--(ns3::[\w:]+)=\[(.*)\]$", listed, re.MULTILINE))


def check_rates(folder):
    with (folder / "rates.tsv").open() as stream:
        rows = list(csv.DictReader(stream, delimiter="\t"))
    assert rows
    for row in rows:
        printed = run("ris-own-design", f"--channels={folder / row['problem']}",
                      f"--design={folder / row['design']}", "--compare=false")
        assert printed.splitlines()[-1].split()[:3] == ["total", "|", row["designed"]]


def test_program():
    """It has been linked with ris-names.cc. The release printed the same."""
    objective, gain = run("released-format-1", cwd=FORMAT_1).split()
    assert objective == "minrate" and float(gain) == pytest.approx(-95.3506, abs=1e-4)


def test_options():
    for line in (FORMAT_1 / "options.txt").read_text().splitlines():
        program, *released = line.split()
        assert set(released) <= options(program), program


def test_attributes():
    types = run("ris-downlink", "--PrintTypeIds").split()
    present = {}
    for line in (FORMAT_1 / "attributes.txt").read_text().splitlines():
        name, equals, default = line.partition("=")
        if equals:
            assert present[name] == default, name
        else:
            assert name in types
            present |= defaults(name)


def test_problems_and_designs():
    check_rates(FORMAT_1)


def test_report_of_a_run(tmp_path):
    page = tmp_path / "report.html"
    subprocess.run([sys.executable, "-B", ROOT / "utils" / "report.py", FORMAT_1 / "run",
                    "--out", page], check=True)
    assert page.read_text().count("<img") == 5


def test_outside_files():
    check_rates(shared("released"))


def test_outside_names():
    names = shared("released/names.txt").read_text().splitlines()
    present = set()
    for owner in {re.sub(r"( --.*|::\w+)$", "", name) for name in names}:
        present |= (set(defaults(owner)) if "::" in owner
                    else {f"{owner} {option}" for option in options(owner)})
    assert set(names) <= present
