# SPDX-License-Identifier: GPL-2.0-only
"""utils/campaign.py, on real Dask clusters that listen on loopback."""

import contextlib
import csv
import json
import os
import shutil
import signal
import subprocess
import sys
import time

import numpy as np
import psutil
import pytest
import scipy.stats

from array_files import WRITERS, small_problem
from support import BIN, ROOT, run

sys.path.insert(0, str(ROOT / "utils"))
from campaign import COLUMNS  # noqa: E402
from ristools.files import cell  # noqa: E402

SOLVE = 'program = "ris-solve"\nseeds = {seeds}\n[inputs]\ninput = "problem.mat"\n[options]\n'


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    problem = small_problem()
    del problem["theta0"]
    WRITERS["mat5"](tmp_path / "problem.mat", problem)


@contextlib.contextmanager
def started(*command, **keywords):
    with subprocess.Popen(command, text=True, **keywords) as process:
        try:
            yield process
        finally:
            process.kill()


def start(sweep, *options):
    with open("sweep.toml", "w") as file:
        file.write(sweep)
    return started(ROOT / "utils" / "campaign.py", "sweep.toml", "--out", "out", *options,
                   stdout=subprocess.PIPE, stderr=subprocess.PIPE)


def campaign(sweep, folder=BIN, status=0):
    with start(sweep, "--bin", folder) as process:
        out, errors = process.communicate(timeout=300)
    assert process.returncode == status, errors
    return out, errors


def table(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def stored():
    return len([name for name in os.listdir("out/runs") if name[0] != "."]
               ) if os.path.isdir("out/runs") else 0


def wait_until(holds):
    deadline = time.monotonic() + 120
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def serial(seeds, *options):
    """The objective of each seed and snapshot, from running ris-solve by hand."""
    values = []
    for seed in range(1, seeds + 1):
        run("ris-solve", "--input=problem.mat", "--output=/dev/null", "--results=serial.csv",
            f"--RngRun={seed}", *options)
        values += [row["value"] for row in table("serial.csv")]
    return values


def gated(folder):
    """Makes a ris-solve in `folder` whose runs from the fourth seed on wait for the file `open`."""
    folder.mkdir()
    (folder / "ris-solve").write_text(f"""#!/bin/sh
case "$*" in *RngRun=[4-9]*)
    : > "{folder}/waiting-$PPID"
    while [ ! -e "{folder}/open" ] && kill -0 $PPID; do sleep 0.05; done
esac
exec "{BIN}/ris-solve" "$@"
""")
    (folder / "ris-solve").chmod(0o755)
    return folder


def test_results_intervals_and_resuming():
    sweep = SOLVE.format(seeds=3) + 'method = "random"\nbits = [1, 2]\n'
    out, errors = campaign(sweep + '[[plot]]\nx = "bits"\ny = "value"\n')
    assert "6 new" in out and "6/6" in errors
    rows = table("out/results.csv")
    assert list(rows[0])[:5] == ["input", "method", "bits", "RngRun", "snapshot"]
    for bits, point in zip("12", table("out/plot-1-value.csv"), strict=True):
        values = serial(3, "--method=random", f"--bits={bits}")
        assert [row["value"] for row in rows if row["bits"] == bits] == values
        means = np.array(values, float).reshape(3, 3).mean(axis=1)
        assert (float(point["low95"]), float(point["high95"])) == pytest.approx(
            scipy.stats.t.interval(0.95, 2, means.mean(), scipy.stats.sem(means)))
    with open("out/plot-1-value.png", "rb") as image:
        assert image.read(4) == b"\x89PNG"

    sweep = sweep.replace("[1, 2]", "[2, 3]") + '[[plot]]\nx = "bits"\ny = "steps"\n'
    assert "3 new, 3 from before" in campaign(sweep)[0]
    assert {row["bits"] for row in table("out/results.csv")} == {"2", "3"}
    assert not os.path.exists("out/plot-1-value.png")
    WRITERS["mat5"]("problem.mat", small_problem(2))
    assert "6 new, 0 from before" in campaign(sweep)[0]


def test_another_build_of_the_library_is_not_mixed_in(tmp_path, monkeypatch):
    sweep = SOLVE.format(seeds=1) + '[[plot]]\nx = "snapshot"\ny = "value"\n'
    library = shutil.copy(next(BIN.parent.glob("libns3-ris.so.*")), tmp_path)
    monkeypatch.setenv("LD_LIBRARY_PATH", str(tmp_path))
    campaign(sweep)
    with open(library, "ab") as file:
        file.write(b"\0")
    assert "1 new, 0 from before" in campaign(sweep)[0]


def test_an_interrupted_campaign_listens_on_loopback_and_resumes(tmp_path):
    programs = gated(tmp_path / "bin")
    sweep = SOLVE.format(seeds=5) + '[[plot]]\nx = "snapshot"\ny = "value"\n'
    with start(sweep, "--bin", programs, "--jobs", "5") as process:
        wait_until(lambda: stored() == 3)
        assert {connection.laddr.ip for connection in psutil.Process(process.pid).connections()
                } == {"127.0.0.1"}
        process.send_signal(signal.SIGTERM)
        errors = process.communicate(timeout=20)[1]
    assert process.returncode == 130 and "Traceback" not in errors
    (programs / "open").touch()
    assert "2 new, 3 from before" in campaign(sweep, programs)[0]
    assert [row["value"] for row in table("out/results.csv")] == serial(5)


def test_losing_one_of_two_workers(tmp_path):
    programs = gated(tmp_path / "bin")
    (tmp_path / "far").mkdir()
    far = {"cwd": tmp_path / "far", "stderr": subprocess.DEVNULL,
           "env": os.environ | {"PATH": f"{programs}:{os.environ['PATH']}",
                                "TMPDIR": str(tmp_path / "far")}}
    loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with contextlib.ExitStack() as stack:
        contact = tmp_path / "scheduler.json"
        stack.enter_context(started(sys.executable, "-m", "distributed.cli.dask_scheduler",
                                    *loopback, "--port", "0", "--scheduler-file", contact, **far))
        wait_until(lambda: contact.exists() and contact.read_text().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        workers = [stack.enter_context(started(
            sys.executable, "-m", "distributed.cli.dask_worker", address, *loopback, "--no-nanny",
            "--nthreads", "2", **far)) for _ in range(2)]
        process = stack.enter_context(start(
            SOLVE.format(seeds=9) + 'method = "random"\n[[plot]]\nx = "snapshot"\ny = "value"\n',
            "--scheduler", address))
        wait_until(lambda: stored() > 0 and any(programs.glob("waiting-*")))
        busy = next(worker for worker in workers if (programs / f"waiting-{worker.pid}").exists())
        busy.kill()
        busy.wait()
        assert stored() < 9
        (programs / "open").touch()
        out, errors = process.communicate(timeout=120)
    assert process.returncode == 0 and "9 new" in out, errors
    assert [row["value"] for row in table("out/results.csv")] == serial(9, "--method=random")


def test_a_failed_run_is_reported_and_text_stays_text():
    name = '=cmd() $(touch made) $x^$; "a".mat'
    shutil.copy("problem.mat", name)
    with open("bad.mat", "w") as file:
        file.write("no")
    out, errors = campaign(f"program = 'ris-solve'\n[inputs]\ninput = ['bad.mat', '{name}']\n"
                           "[options]\nvariables = ['', 'D=`touch made`']\n"
                           "[[plot]]\nx = 'input'\ny = 'value'\n", status=1)
    assert "1 new, 0 from before, 3 failed" in out and "--input=bad.mat" in errors
    failures = table("out/failures.csv")
    assert "bad.mat: it is no MAT file" in failures[0]["message"]
    assert "'`touch made`' for D is missing" in failures[2]["message"]
    assert {row["input"] for row in table("out/results.csv")} == {"'" + name}


def test_cells():
    assert [cell(text) for text in ("-1.5e3", "+x", " @a", "a;=b", "-inf", "a-b", 'a"')] == [
        "-1.5e3", "'+x", "' @a", "\"a;'=b\"", "'-inf", "a-b", '"a"""']


def test_the_sample_sweep():
    sweep = (ROOT / "utils" / "sample-sweep.toml").read_text()
    campaign(sweep.replace("seeds = 8", "seeds = 1").replace("25, 50, 100, 200, 400", "25")
             .replace("0.2", "0.05"))
    run("ris-downlink", "--method=random", "--elements=25", "--duration=0.05", "--out=serial")
    flows = table("serial/flows.csv")
    assert [{name: row[name] for name in flows[0]} for row in table("out/results.csv")
            if row["method"] == "random"] == flows
    assert float(table("out/plot-1-goodput_mbps.csv")[1]["goodput_mbps"]) == pytest.approx(
        sum(float(row["goodput_mbps"]) for row in flows))


def test_a_program_that_prints_its_table():
    campaign('program = "ris-placement"')
    assert [{name: row[name] for name in row if name != "RngRun"}
            for row in table("out/results.csv")] == list(
                csv.DictReader(run("ris-placement").splitlines()))
    assert len(table("out/plot-2-irs_los.csv")) == 31


def test_the_default_plots_keep_an_examples_own_sweep_apart():
    campaign('program = "ris-mobility"\n[options]\nspeed = "0,3"\nperiod = 10\nerror = "0,0.1"\n'
             "duration = 0.03\n")
    points = table("out/plot-1-goodput_mbps.csv")
    assert sorted((row["speed_mps"], row["result_error"], float(row["goodput_mbps"]))
                  for row in table("out/results.csv")) == sorted(
        (row["speed_mps"], row["result_error"], float(row["goodput_mbps"])) for row in points)
    assert len(points) == 4


def test_the_columns_known_beforehand_are_the_real_ones():
    run("ris-downlink", "--duration=0.02", "--out=.")
    run("ris-solve", "--input=problem.mat", "--output=design.mat", "--results=results.csv")
    for source, columns in COLUMNS.items():
        if source.endswith(".csv"):
            assert ",".join(table(source)[0]) == columns
        else:
            brief = ["--duration=0.01", "--speed=0"] if source == "ris-mobility" else []
            assert run(source, *brief).splitlines()[0] == columns


ONE = SOLVE.format(seeds=1)


@pytest.mark.parametrize("sweep, words", [
    ("", "program: "), ('program = "/bin/sh"', "program: "), ("program = ris-solve", "program ="),
    ("seed = 3\n" + ONE, "seed: 'seed' is unknown; did you mean seeds?"),
    (SOLVE.format(seeds=0), "seeds: "), (SOLVE.format(seeds="[1, 1]"), "seeds: "),
    ("timeout = -1\n" + ONE, "timeout: "), ("table = '../x.csv'\n" + ONE, "table: "),
    (ONE + "bits = []", "options.bits: "), (ONE + "bits = [1, 1.0]", "options.bits: "),
    (ONE + "bits = {from = 1}", "options.bits: "), (ONE + "RngRun = 2", "options.RngRun: "),
    (ONE + "element-table = 'problem.mat'", "options.element-table: 'problem.mat' is a file"),
    (ONE.replace("problem", "absent"), "inputs.input: there is no file"),
    (SOLVE.format(seeds=60000) + "bits = [1, 2]", "over the limit"),
    (ONE + "[[plot]]\nx = 'bits'", "plot[1].y: it is missing"),
    (ONE + "[[plot]]\nx = 'snapshot'\ny = 'value'\nrows = 'avg'", "plot[1].rows: "),
    (ONE + "[[plot]]\nx = 'snapshot'\ny = 'valeu'", "plot[1].y: 'valeu' is unknown"),
    (ONE + "metod = 'bmm'", "options.metod: 'metod' is unknown; did you mean method?"),
    (ONE + "bits = [1, 99]", "options.bits: --bits=99: it must be at most 16"),
    (ONE + "output = 'x'", "options.output: the campaign sets"),
], ids=lambda value: "" if "\n" in value else value)
def test_mistakes_in_a_sweep(sweep, words):
    errors = campaign(sweep, status=1)[1]
    assert errors.count("\n") == 1 and "sweep.toml: " in errors and words in errors, errors
    assert not os.path.exists("out")
