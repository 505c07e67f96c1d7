# SPDX-License-Identifier: GPL-2.0-only
"""ris-solve's options and outputs, and with them the command line that all examples share."""

import csv
import subprocess
import sys

import numpy as np
import pytest

from array_files import WRITERS, small_problem
from support import BIN, refusal, run, shared


@pytest.fixture
def solve(tmp_path):
    problem = small_problem()
    del problem["theta0"]
    WRITERS["mat5"](tmp_path / "my problem.mat", problem)

    def solve(*options):
        summary = run("ris-solve", "--input=my problem.mat", "--output=design.npz", *options,
                      cwd=tmp_path)
        with np.load(tmp_path / "design.npz") as design:
            return dict(design, summary=summary)
    return solve


def test_summary_results_and_history_agree(solve, tmp_path):
    design = solve("--results=results.csv", "--history=history.csv")
    objective = [1, 2] @ design["rate"]
    assert f"wsr, mean {objective.mean():.6g} bit/s/Hz" in design["summary"]
    results = list(csv.DictReader((tmp_path / "results.csv").open()))
    np.testing.assert_allclose([float(row["value"]) for row in results], objective)
    assert all(row["stop"] in design["summary"] for row in results)
    history = np.genfromtxt(tmp_path / "history.csv", delimiter=",", names=True)
    assert history.dtype.names == ("snapshot", "iteration", "objective", "seconds")
    for s in range(3):
        steps = history[history["snapshot"] == s + 1]
        assert list(steps["iteration"]) == list(range(len(steps))) and len(steps) > 1
        assert steps["objective"][-1] == pytest.approx(objective[s])


def test_the_run_number_decides_and_threads_do_not(solve):
    theta = solve("--method=random", "--RngRun=7")["theta"]
    assert np.array_equal(theta, solve("--method=random", "--RngRun=7", "--threads=2")["theta"])
    assert not np.allclose(theta, solve("--method=random", "--RngRun=8")["theta"])
    assert not np.allclose(theta, solve("--method=random", "--RngRun=7", "--RngSeed=2")["theta"])


def test_allowed_phases(solve, tmp_path):
    (tmp_path / "element.csv").write_text("Phase (deg);Amplitude (dB)\n0;0\n100,5;-6\n")
    for option, allowed in (
            ("--bits=1", [1, -1]),
            ("--phases=0, 90,200", np.exp(1j * np.radians([0, 90, 200]))),
            ("--element-table=element.csv", [1, 10 ** -0.3 * np.exp(1j * np.radians(100.5))])):
        assert abs(solve(option)["theta"][..., None] - allowed).min(axis=2).max() < 1e-12


@pytest.mark.parametrize("argument, words", [
    ("--colour=red", "unknown option"), ("problem.mat", "--name=value"), ("--", "unknown option"),
    ("--method=magic", "fast, bmm"), ("--objective=", "wsr"), ("--power=1", "per-antenna"),
    ("--bits=-1", "at least 0"), ("--bits=17", "at most 16"), ("--bits=1.5", "whole"),
    ("--bits=2x", "whole"), ("--starts=0", "at least 1"), ("--threads=", "whole"),
    ("--iterations=4294967296", "at most 4294967295"), ("--tolerance=nan", "finite"),
    ("--tolerance=1e999", "finite"), ("--phases=0,x", "finite"), ("--variables=Hd", "pair"),
    ("--RngRun=-1", "at least 0"), ("--RngRun=abc", "whole"), ("--RngSeed=0", "at least 1"),
    ("--RngRun=18446744073709551616", "at most 18446744073709551615"),
    ("--SchedulerType=none", "valid"), ("--PrintAttributes=ns3::Nothing", "unknown type"),
    ("--ns3::Nothing::Size=1", "unknown attribute"),
    ("--ns3::UniformRandomVariable::Most=1", "unknown attribute"),
    ("--ns3::UniformRandomVariable::Max=1x", "valid"),
    ("--ns3::RandomVariableStream::Antithetic=perhaps", "valid"),
    ("--ns3::RealtimeSimulatorImpl::HardLimit=5parsecs", "valid"),
    ("--ns3::RealtimeSimulatorImpl::SynchronizationMode=Often", "BestEffort"),
])
def test_mistaken_arguments(argument, words):
    line = refusal("ris-solve", "--input=a", "--output=b", argument)
    assert argument in line and words in line


def test_mistaken_combinations(tmp_path):
    for arguments, words in (
            ([], "--input"), (["--input=a"], "--output"), (["--input", "a"], "--name=value"),
            (["--method=two\nlines"], "two?lines"),
            (["--input=a", "--output=b", "--bits=1", "--phases=0"], "only one of"),
            (["--input=a", "--output=b", "--variables=H=D"], "'H' is not one of Hd"),
            (["--input=a", "--output=b", "--transpose=power"], "'power' is not one of Hd")):
        assert words in refusal("ris-solve", *arguments, cwd=tmp_path)


def test_requests_to_ns3():
    assert "--method:" in run("ris-solve", "--colour=red", "--help")
    assert "--RngRun=[1]" in run("ris-solve", "--PrintGlobals")
    assert "::Max=[1]" in run("ris-solve", "--PrintAttributes=ns3::UniformRandomVariable")
    assert run("ris-solve", "--CheckOptions", "--RngRun=18446744073709551615") == ""


def test_a_killed_run_leaves_nothing(solve, tmp_path):
    WRITERS["mat5"](tmp_path / "my problem.mat", small_problem(200))
    with subprocess.Popen([BIN / "ris-solve", "--input=my problem.mat", "--output=design.mat",
                           "--starts=100000"], cwd=tmp_path) as process:
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.5)
        process.kill()
    assert [path.name for path in tmp_path.iterdir()] == ["my problem.mat"]


@pytest.mark.parametrize("case", ["corridor", "d2d"])
def test_the_outside_judge_accepts_designs(tmp_path, case):
    problem = shared(f"cases/{case}.mat")
    run("ris-solve", f"--input={problem}", "--output=design.mat", "--iterations=10", cwd=tmp_path)
    judge = shared("tools/check_design.py")
    judged = subprocess.run([sys.executable, judge, problem, "design.mat"],
                            cwd=tmp_path, capture_output=True, text=True)
    assert judged.returncode == 0, judged.stderr
