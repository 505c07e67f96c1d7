# SPDX-License-Identifier: GPL-2.0-only
"""The manual says what the programs do and what the code holds."""

import re
import subprocess
import sys

import numpy as np
import pytest
from support import ROOT, run

SOURCE = ROOT / "doc" / "source"
NUMBER = r"\d+(?:\.\d+)?"


def assert_alike(printed, shown):
    """Another processor rounds differently, and the optimizer then ends slightly elsewhere."""
    assert re.sub(NUMBER, "0", printed).split() == re.sub(NUMBER, "0", shown).split()
    numbers = [[float(text) for text in re.findall(NUMBER, one)] for one in (printed, shown)]
    assert numbers[0] == pytest.approx(numbers[1], rel=0.05)


@pytest.mark.parametrize("step", [1, 2, 3])
def test_a_step_prints_what_the_tutorial_shows(step):
    page = (SOURCE / "ris-tutorial.rst").read_text()
    assert_alike(run(f"ris-step-{step}"), page.split(f":name: output-{step}")[1].split("\n\n")[1])


def test_a_switched_off_surface_gives_the_first_step():
    total = sum(map(float, re.findall(f"({NUMBER}) Mbit/s", run("ris-step-1"))))
    assert float(run("ris-step-3").split("none: ")[1].split()[0]) == pytest.approx(total, abs=0.01)


def test_the_last_step_ends_in_a_plot(tmp_path):
    (tmp_path / "sweep.csv").write_text(run("ris-step-4"))
    subprocess.run([sys.executable, SOURCE.parent / "tutorial" / "plot.py"],
                   cwd=tmp_path, check=True)
    assert (tmp_path / "sweep.png").read_bytes().startswith(b"\x89PNG")
    rows = np.genfromtxt(tmp_path / "sweep.csv", delimiter=",", names=True, dtype=None,
                         encoding="utf-8")
    fast, none = (rows["goodput_mbps"][rows["method"] == name].reshape(5, 4).mean(axis=1)
                  for name in ("fast", "none"))
    assert np.all(np.diff(fast) > 0) and fast[0] > none[0] and np.ptp(none) == 0


def test_the_readme_shows_real_output():
    shown = (ROOT / "README.md").read_text().split("```text\n")[1].split("```")[0]
    printed, shown = run("ris-downlink").splitlines(), shown.splitlines()
    for energy_or_total in (1, -1):
        assert_alike(printed[energy_or_total], shown[energy_or_total])
    assert printed[0] == shown[0] and printed[2:6] == shown[2:6]


def test_the_attributes_are_up_to_date():
    assert run("ris-print-attributes") == (SOURCE / "ris-attributes.rst").read_text(), \
        "utils/docs.sh renews the page"


def test_each_result_of_the_paper_leads_to_a_function_that_cites_it():
    table = (SOURCE / "ris-model.rst").read_text().split(":name: paper-to-code")[1]
    rows = re.findall(r"\* - (.*)\n.*\n +- ``(.*)``\n +- ``(.*)``", table)
    assert len(rows) >= 15
    for result, function, file in rows:
        code = " ".join(path.read_text() for path in (ROOT / "model" / "bmm").glob(file + ".*"))
        code = " ".join(re.sub(r"///?|\n \*", " ", code).split())
        assert function + "(" in code and result in code, (result, function)
