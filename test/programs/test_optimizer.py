# SPDX-License-Identifier: GPL-2.0-only
"""The optimizer against its benchmarks and the outside cases, its memory, and ris-bench."""

import csv
import os
import runpy
import statistics
import subprocess
import sys

import numpy as np
import pytest
from scipy.io import loadmat, savemat
from support import BIN, ROOT, is_sanitized, refusal, run, shared

sys.path.insert(0, str(ROOT / "utils"))
from ristools import benchmarks  # noqa: E402
from ristools.comparison import Comparison  # noqa: E402
from ristools.peer import Peer  # noqa: E402

BENCHMARKS = pytest.mark.parametrize("benchmark", benchmarks.read(), ids=lambda benchmark: "-".join(
    [benchmark.case, benchmark.objective, benchmark.power, str(benchmark.bits)]))


@BENCHMARKS
def test_fast_reaches_the_best_known(tmp_path, benchmark):
    values = Comparison(benchmark, tmp_path).solve(BIN / "ris-solve")[0]
    assert values.mean() >= 0.97 * benchmark.best_known
    assert values.mean() <= 1.001 * benchmark.best_known, "utils/compare.py --search is due"


@pytest.mark.parametrize("case", ["downlink", "crowded", "many-users", "three-pairs"])
def test_more_phase_bits_give_more(tmp_path, case):
    one, two, three, continuous = (
        Comparison(benchmarks.Benchmark(case, "wsr", "total", bits, 1), tmp_path)
        .solve(BIN / "ris-solve")[0].mean() for bits in (1, 2, 3, 0))
    assert one < two < three < continuous


@BENCHMARKS
def test_the_papers_methods_improve_and_stay_feasible(tmp_path, benchmark):
    compared = Comparison(benchmark, tmp_path)
    for method in ("bmm", "bmm-serial", "squarem"):
        first, later = (compared.solve(BIN / "ris-solve", f"--method={method}",
                                       f"--iterations={count}")[0] for count in (1, 4))
        assert later.mean() > first.mean() > 0


@pytest.mark.parametrize("case", ["weighted", "corridor", "pairs"])
@pytest.mark.parametrize("objective, power", [("wsr", "per-antenna"), ("minsinr", "total")])
def test_the_peer_has_exact_gradients(tmp_path, case, objective, power):
    system = Comparison(benchmarks.Benchmark(case, objective, power, 0, 1), tmp_path).systems[0]
    peer, random = Peer(system, objective, power), np.random.RandomState(1)
    x = peer.start(random)
    step = 1e-7 * random.randn(len(x)) * (x != 0)  # a link keeps to its transmitter
    change = (peer.cost(x + step, 2)[0] - peer.cost(x - step, 2)[0]) / 2
    assert peer.cost(x, 2)[1] @ step == pytest.approx(change, rel=1e-4)


def test_the_judge_refuses_what_is_infeasible(tmp_path):
    system = Comparison(benchmarks.read()[0], tmp_path).systems[0]
    precoders, theta = np.eye(4) * system.amplitude / 2, np.ones(100) * 1j
    assert system.judge(precoders, theta, "wsr", "per-antenna", 2) > 0
    for wrong in [(1.01 * precoders, theta, "wsr", "total", 0),
                  (precoders * [2, 0, 0, 0], theta, "wsr", "per-antenna", 0),
                  (precoders, 0.9 * theta, "wsr", "total", 0),
                  (precoders, theta, "wsr", "total", 1),
                  (precoders, theta, "geomean", "total", 0)]:
        with pytest.raises(ValueError):
            system.judge(*wrong)


def judged(folder, case, *options, objective="wsr", power="total", bits=0):
    """The mean objective of a design, according to the outside judge, which has to accept it."""
    problem, design = shared(f"cases/{case}.mat"), folder / "design.mat"
    run("ris-solve", f"--input={problem}", f"--output={design}", *options,
        f"--objective={objective}", f"--power={power}", f"--bits={bits}")
    judge = runpy.run_path(str(shared("tools/check_design.py")))["judge"]
    surface = "--method=none" not in options
    return judge(str(problem), str(design), objective, power, int(bits), surface).mean()


def shares_of_best(folder, *options, within=""):
    with open(shared(f"cases/{within}best-known.tsv"), newline="") as table:
        rows = list(csv.reader(table, delimiter="\t"))[1:]
    return {(case, objective, power, bits):
            judged(folder, within + case, *options, objective=objective, power=power, bits=bits)
            / float(best) for case, objective, power, bits, best in rows}


def test_one_start_is_near_the_best_known(tmp_path):
    shares = shares_of_best(tmp_path)
    assert min(shares.values()) >= 0.97, shares
    assert statistics.mean(shares.values()) >= 0.99


def test_one_start_is_near_the_best_known_under_interference(tmp_path):
    shares = shares_of_best(tmp_path, within="interference/")
    assert min(shares.values()) >= 0.94, shares
    assert statistics.mean(shares.values()) >= 0.97


def test_sixteen_starts_are_nearer(tmp_path):
    shares = shares_of_best(tmp_path, "--starts=16", "--threads=2")
    assert min(shares.values()) >= 0.99, shares


@pytest.mark.parametrize("method", ["bmm", "bmm-serial", "squarem"])
def test_the_outside_judge_accepts_the_papers_methods(tmp_path, method):
    first, later = (shares_of_best(tmp_path, f"--method={method}", f"--iterations={count}")
                    for count in (1, 20))
    assert all(0 < first[row] < later[row] <= 1.02 for row in later), later


@pytest.mark.parametrize("case, method, least", [
    ("guo2020", "fast", 1.36), ("guo2020", "bmm", 1.349), ("perovic2021", "fast", 9.2031)])
def test_published_results_are_passed(tmp_path, case, method, least):
    assert judged(tmp_path, case, f"--method={method}") >= least


@pytest.mark.parametrize("method, published", [
    ("none", 0.8387), ("random", 0.8483), ("wmmse-rcg", 1.3409), ("fp", 1.3490)])
def test_baselines_match_their_authors(tmp_path, method, published):
    value = judged(tmp_path, "guo2020", f"--method={method}", "--iterations=100")
    assert value == pytest.approx(published, rel=0.01)


@pytest.mark.parametrize("method", ["fast", "bmm"])
def test_a_large_surface_needs_little_memory(tmp_path, method):
    if is_sanitized():
        pytest.skip("the sanitizer's own memory would be counted")
    generator = np.random.default_rng(1)
    sizes = {"Hd": (4, 4), "G": (16384, 4), "Hr": (4, 16384)}
    hops = {name: generator.normal(size=(*size, 2)) @ [1, 1j] for name, size in sizes.items()}
    savemat(tmp_path / "problem.mat", {**hops, "power": 1.0, "noise": 1e6})
    child = subprocess.Popen([BIN / "ris-solve", "--input=problem.mat", "--output=design.mat",
                              f"--method={method}", "--iterations=30"], cwd=tmp_path)
    _, status, usage = os.wait4(child.pid, 0)
    assert status == 0
    assert usage.ru_maxrss < 200 * 1024


def test_the_benchmark_runs_on_its_own_problems():
    sections = ["scaling", "kernels", "methods", "race", "warm", "threads"]
    output = run("ris-bench", "--quick", "--only=" + ",".join(sections))
    assert [line[3:] for line in output.splitlines() if line.startswith("== ")] == sections
    assert "portable" in output and "logsumexp" in output
    assert not {"nan", "-nan", "inf", "NO"} & set(output.split())
    assert "'speed' is not one of" in refusal("ris-bench", "--only=speed")


def test_a_sum_of_sinrs_has_the_same_best_at_any_high_snr(tmp_path):
    """The best serves one user, so it scales with the SNR."""
    rng = np.random.default_rng(7)
    shapes = {"Hd": (4, 4, 20), "G": (30, 4, 20), "Hr": (4, 30, 20)}
    hops = {name: rng.standard_normal(shape) + 1j * rng.standard_normal(shape)
            for name, shape in shapes.items()}

    def best(noise):
        savemat(tmp_path / "p.mat", hops | {"Hr": 0.1 * hops["Hr"], "power": 1.0, "noise": noise})
        run("ris-solve", "--input=p.mat", "--output=d.mat", "--objective=sumsinr", cwd=tmp_path)
        return (2 ** loadmat(tmp_path / "d.mat")["rate"] - 1).sum(axis=0) * noise

    assert np.all(best(1e-6) >= 0.97 * best(1.0))
