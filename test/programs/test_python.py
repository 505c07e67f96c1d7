# SPDX-License-Identifier: GPL-2.0-only
"""The package ns3ris."""

import os
import re
import signal
import subprocess
import sys
import threading
import time
import warnings

import numpy as np
import psutil
import pytest
import scipy.io

from array_files import draw
from support import BIN, ROOT, SIMULATE, SOLVE, is_sanitized, plain_rates, run

if is_sanitized():
    pytest.skip("Python cannot load a sanitized module", allow_module_level=True)
PACKAGE = BIN.parent / "python"
sys.path.insert(0, str(PACKAGE))
import ns3ris  # noqa: E402

pytestmark = pytest.mark.filterwarnings("error::ns3ris.RisWarning")

HD, G, HR = draw((3, 4, 2), 1), draw((8, 4, 2), 2), draw((3, 8, 2), 3)
ONE = {"Hd": HD[..., 0], "G": G[..., 0], "Hr": HR[..., 0]}
LEVELS = {"power": 2.0, "noise": 0.5}
SHORT = {"duration": 0.05, "elements": 16}


def python(code, cwd, path=PACKAGE):
    done = subprocess.run([sys.executable, "-B", *code], cwd=cwd, capture_output=True, text=True,
                          env=os.environ | {"PYTHONPATH": str(path)})
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("keywords, options", [
    ({}, []),
    ({"objective": "minrate", "power_limit": "per-antenna", "starts": 3, "threads": 2, "RngRun": 7},
     ["--objective=minrate", "--power=per-antenna", "--starts=3", "--RngRun=7"]),
    ({"method": "random", "phases": [0, 90.5], "RngSeed": 5, "power_dbm": 20},
     ["--method=random", "--phases=0,90.5", "--RngSeed=5", "--power-dbm=20"]),
])
def test_solve_equals_the_program(tmp_path, keywords, options):
    problem = {"Hd": HD, "G": G, "Hr": HR, "weights": [1, 2, 3]} | LEVELS
    np.savez(tmp_path / "problem", **problem)
    run("ris-solve", "--input=problem.npz", "--output=design.mat", *options, cwd=tmp_path)
    design = scipy.io.loadmat(tmp_path / "design.mat")
    if "power_dbm" in keywords:
        del problem["power"]
    for result in (ns3ris.solve(**problem, **keywords),
                   ns3ris.solve(input=tmp_path / "problem.npz", **keywords)):
        for name in ("W", "theta", "rate", "iterations"):
            np.testing.assert_array_equal(getattr(result, name), design[name])
            assert getattr(result, name).shape == design[name].shape


def test_one_snapshot_has_no_axis_for_snapshots():
    result = ns3ris.solve(**ONE, **LEVELS)
    assert (result.W.shape, result.theta.shape, result.rate.shape) == ((4, 3), (8,), (3,))
    channel = ONE["Hd"] + ONE["Hr"] @ np.diag(result.theta) @ ONE["G"]
    np.testing.assert_allclose(result.rate, plain_rates(channel, result.W, 0.5), atol=1e-9)
    assert result.objective == pytest.approx(result.rate.sum())


def test_any_memory_order_and_type():
    clean = ns3ris.solve(HD, G, HR, **LEVELS).theta
    for change in (np.asfortranarray, lambda a: a.astype("c8"), lambda a: a.astype(">c16"),
                   lambda a: a.repeat(2, axis=1)[:, ::2], lambda a: a[::-1].copy()[::-1],
                   np.ndarray.tolist):
        np.testing.assert_array_equal(ns3ris.solve(*map(change, (HD, G, HR)), **LEVELS).theta,
                                      clean)
    first = ns3ris.solve(HD.T, G, HR,
                         axes={"Hd": ("snapshot", "tx", "rx"), "G": "element/tx/snapshot"},
                         **LEVELS)
    np.testing.assert_array_equal(first.theta, clean)


def test_channels_that_are_absent():
    blocked = ns3ris.solve(0 * HD, G, HR, **LEVELS).rate
    for nothing in (None, 0):
        np.testing.assert_array_equal(ns3ris.solve(nothing, G, HR, **LEVELS).rate, blocked)
    bare = ns3ris.solve(HD, **LEVELS)
    np.testing.assert_allclose(ns3ris.rates(HD, None, None, bare.W, None, noise=0.5), bare.rate)
    products = np.einsum("rns,nts->ntrs", HR, G)
    assert ns3ris.solve(cascade=products, **LEVELS).rate.sum() == pytest.approx(blocked.sum(), 1e-3)


def test_rates_of_any_design():
    w, theta = draw((4, 3, 2), 4), draw((8, 2), 5) / 2
    seen = ns3ris.rates(HD, G, HR, w, theta, noise=0.5)
    shared = ns3ris.rates(HD, G, HR, w[..., 0], np.diag(theta[:, 0]), noise=0.5)
    for s in range(2):
        for rates, own in ((seen, s), (shared, 0)):
            channel = HD[..., s] + (HR[..., s] * theta[:, own]) @ G[..., s]
            np.testing.assert_allclose(rates[:, s], plain_rates(channel, w[..., own], 0.5))
    np.testing.assert_allclose(ns3ris.rates(*ONE.values(), w, theta, noise=0.5)[:, 0], seen[:, 0])


def test_rates_of_several_streams():
    w, theta = draw((4, 2), 4), np.ones(8)
    heard = (ONE["Hd"] + ONE["Hr"] @ ONE["G"]) @ w
    capacity = np.log2(np.linalg.det(np.eye(3) + heard @ heard.conj().T / 0.5).real)
    rates = ns3ris.rates(*ONE.values(), w, theta, noise=0.5, rx_antennas=3)
    assert rates == pytest.approx([capacity])


@pytest.mark.parametrize("change, words", [
    ({"G": G[:5]}, "G is 5x4x2"), ({"Hr": HR * np.nan}, "Hr is not finite"),
    ({"Hd": "text"}, "Hd must be an array"), ({"G": [[1, 2], [3]]}, "G is not an array"),
    ({"Hr": {}}, "Hr must be"), ({"Hr": None}, "Hr is 0x0"), ({"noise": None}, "noise is missing"),
    ({"noise": -90}, "noise is -90"), ({"power": "total"}, "power_limit"),
    ({"G": np.broadcast_to(1.0, (2**40, 4, 2)), "Hr": np.broadcast_to(1.0, (3, 2**40))},
     "over the limit"),
    ({"G": np.ma.masked_less(G.real, 0)}, "G has masked"),
    ({"objective": "best"}, "--objective=best: it is not one of wsr"),
    ({"power_limit": "none"}, "power_limit"), ({"starts": 1.5}, "--starts=1.5"),
    ({"starts": print}, "starts must be"), ({"no_such": 1}, "no_such"),
    ({"axes": "G:rx"}, "--axes of G"), ({"method": "a\0b"}, "method"),
    ({"cascade": G}, "either cascade"), ({"conjugate": "cascade"}, "names cascade"),
    ({"seed": 3}, "seed is called RngRun"), ({"power": None}, "give power in watts"),
])
def test_mistakes_name_the_argument(change, words):
    with pytest.raises(ValueError, match=re.escape(words)):
        ns3ris.solve(**{"Hd": HD, "G": G, "Hr": HR} | LEVELS | change)


@pytest.mark.parametrize("change, words", [
    ({"theta": np.arange(8.0)}, "theta .* angles"), ({"W": np.ones((3, 4))}, "W is 3x4"),
    ({"W": None}, "W must be"), ({"theta": None}, "theta is missing"), ({"power": 1}, "W takes 12"),
    ({"W": np.full((4, 3), 1e300)}, "W gives"),
    ({"W": np.eye(4, 3), "power": 3.5, "power_limit": "per-antenna"}, "antenna"),
])
def test_mistakes_in_a_design(change, words):
    with pytest.raises(ValueError, match=words):
        ns3ris.rates(**ONE | {"W": np.ones((4, 3)), "theta": np.ones(8), "noise": 1} | change)


def test_a_keyword_takes_the_place_of_the_files_variable(tmp_path):
    scipy.io.savemat(tmp_path / "a.mat", {"data": ONE | LEVELS | {"snapshot_power": 1.0}})
    result = ns3ris.solve(input=tmp_path / "a.mat", power=5, noise=0.01)
    np.testing.assert_array_equal(result.rate, ns3ris.solve(**ONE, power=5, noise=0.01).rate)
    with pytest.warns(ns3ris.RisWarning, match="power_dbm takes the place"):
        ns3ris.solve(**ONE, **LEVELS, power_dbm=30)


def test_doubtful_options():
    with pytest.warns(ns3ris.RisWarning, match="look like radians"):
        ns3ris.solve(**ONE, **LEVELS, phases=[0, np.pi])
    with pytest.warns(ns3ris.RisWarning, match="looks like watts"):
        ns3ris.solve(**ONE, power=1e-3, noise_dbm=1e-12)
    with pytest.warns(ns3ris.RisWarning, match="limit of iterations"):
        ns3ris.solve(**ONE, power=1, noise=1e-3, method="bmm", tolerance=0)
    with pytest.warns(ns3ris.RisWarning, match="objective is minrate"):
        ns3ris.simulate(**SHORT, objective="minrate", optimizer=lambda given: ns3ris.solve(**given))


def test_doubtful_designs():
    with pytest.warns(ns3ris.RisWarning, match="the elements cannot take"):
        ns3ris.rates(**ONE, W=np.ones((4, 3)), theta=np.full(8, 1j), noise=1, phase_bits=1)
    with pytest.warns(ns3ris.RisWarning, match="theta is 8x8 but not diagonal"):
        ns3ris.rates(**ONE, W=np.ones((4, 3)), theta=np.exp(1j * np.eye(8)), noise=1)
    with pytest.warns(ns3ris.RisWarning, match="W is transposed to fit"):
        ns3ris.rates(HD[:1, :, 0], None, None, HD[:1, :, 0], None, noise=1)


def test_a_wrong_type_is_a_type_error_too():
    with pytest.raises(TypeError):
        ns3ris.solve(object(), G, HR, **LEVELS)


def test_a_guess_warns_at_the_callers_line_each_time():
    for _ in range(2):
        with pytest.warns(ns3ris.RisWarning, match="--conjugate=Hd,Hr") as caught:
            ns3ris.solve(ONE["Hd"][0], ONE["G"], ONE["Hr"][0], **LEVELS)
        assert caught[0].filename == __file__


def interrupted(call):
    """Runs a call that would take hours. Only a thread that runs meanwhile can end it."""
    timer = threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT))
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            call()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)


def test_solve_lets_other_threads_run_and_ends_at_ctrl_c():
    many = np.broadcast_to(ONE["Hd"][..., None], (3, 4, 100_000))
    interrupted(lambda: ns3ris.solve(many, ONE["G"], ONE["Hr"], starts=100, **LEVELS))


def test_simulate_equals_the_program(tmp_path):
    run("ris-downlink", "--users=3", "--duration=0.05", "--tx-power=5", "--RngRun=2",
        "--ns3::RisPhy::NoiseDensity=-165", "--out=run", cwd=tmp_path)
    table = np.genfromtxt(tmp_path / "run" / "flows.csv", delimiter=",", names=True)
    flows = ns3ris.simulate("downlink", users=3, duration=0.05, tx_power=5, RngRun=2,
                            out=tmp_path / "own", **{"ns3::RisPhy::NoiseDensity": -165})
    assert tuple(flows) == table.dtype.names and (tmp_path / "own" / "sinr.csv").exists()
    for name in flows:
        np.testing.assert_array_equal(flows[name], table[name])


def fast(problem):
    return ns3ris.solve(**problem, objective=problem.objective, power_limit=problem.power_limit)


@pytest.mark.parametrize("scenario, keywords", [
    ("downlink", SHORT), ("downlink", SHORT | {"subbands": 2, "bits": 2, "objective": "minrate"}),
    ("d2d", SHORT | {"users": 2}), ("multicell", SHORT), ("multihop", SHORT),
    ("mobility", SHORT | {"speed": 1, "period": 5, "error": 0}),
    ("wifi", {"duration": 0.1, "side": 16}), ("lte", {"duration": 0.1, "side": 16})])
def test_the_modules_optimizer_through_python(scenario, keywords):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*no (rate|data)")
        own, built_in = (ns3ris.simulate(scenario, optimizer=optimizer, **keywords)
                         for optimizer in (fast, None))
    assert own["goodput_mbps"].sum() == pytest.approx(built_in["goodput_mbps"].sum(), rel=0.15)
    if scenario == "mobility":
        assert own["random_goodput_mbps"] == built_in["random_goodput_mbps"]


def test_a_function_designs_for_the_users_channels(tmp_path):
    seen = []
    w, theta = np.eye(4, 3) * [1, 0, 1], 1j ** np.arange(8)

    def fixed(problem):
        seen.append(problem)
        return w, theta
    flows = ns3ris.simulate(Hd=HD, G=G, Hr=HR, power=2, noise=1e-3, weights=[1, 2, 3],
                            optimizer=fixed, out=tmp_path)
    assert [problem.time for problem in seen[:2]] == [0, 0.01] and flows["rx_packets"][1] == 0
    for s, problem in enumerate(seen[:2]):
        for name, hop in (("Hd", HD), ("G", G), ("Hr", HR)):
            np.testing.assert_allclose(problem[name], hop[..., s], atol=1e-12)
        assert [*problem.power, *problem.noise, *problem.weights] == pytest.approx(
            [2, 1e-3, 1e-3, 1e-3, 1, 2, 3])
    block = np.genfromtxt(tmp_path / "sinr.csv", delimiter=",", names=True)[0]
    rate = ns3ris.rates(HD, G, HR, w, theta, noise=1e-3)[int(block["link"]) - 1,
                                                         int(block["snapshot"]) - 1]
    assert block["sinr_db"] == pytest.approx(10 * np.log10(2 ** rate - 1), abs=0.01)


def test_draw_gives_a_data_set_that_can_be_solved_and_replayed(tmp_path):
    data = ns3ris.draw("downlink", 5, users=2, elements=9)
    run("ris-downlink", "--users=2", "--elements=9", "--draws=5", "--draw=set.npz", cwd=tmp_path)
    assert data.Hr.shape == (2, 9, 5)
    np.testing.assert_array_equal(data.G, np.load(tmp_path / "set.npz")["G"])
    assert ns3ris.solve(**data).rate.shape == (2, 5)
    replays = [ns3ris.simulate(channels=channels, power=100 * data.power)["rx_packets"]
               for channels in (data, tmp_path / "set.npz")]
    np.testing.assert_array_equal(*replays)
    assert replays[0].sum() > ns3ris.simulate(**data)["rx_packets"].sum()


def test_an_exception_comes_back_as_itself():
    mine = LookupError("mine")

    def failing(problem):
        if problem.time > 0:
            raise mine
        return fast(problem)
    with pytest.raises(LookupError) as caught:
        ns3ris.simulate(optimizer=failing, **SHORT)
    assert caught.value is mine and not psutil.Process().children()
    assert ns3ris.simulate(optimizer=fast, **SHORT)["rx_packets"].sum() > 0


@pytest.mark.parametrize("optimizer", [None, fast, lambda problem: time.sleep(3600)])
def test_ctrl_c_ends_a_simulation(optimizer):
    interrupted(lambda: ns3ris.simulate(duration=1e5, optimizer=optimizer))
    assert not psutil.Process().children()


@pytest.mark.parametrize("keywords, words", [
    ({"scenario": "nowhere"}, "not one of city, d2d"), ({"users": 0}, "--users=0: it must be"),
    ({"no_such": 1}, "unknown option.*no_such"), ({"power": 1.0}, "tx_power"),
    ({"Hd": HD, "G": G[:3], "Hr": HR} | LEVELS, "^ris-downlink: sizes disagree"),
    ({"optimizer": 3}, "optimizer must be"), ({"optimizer": fast, "method": "none"}, "either"),
    ({"optimizer": lambda p: None}, "optimizer must return"),
    ({"optimizer": lambda p: (np.zeros((4, 3)), np.ones(100))}, "W is 4x3"),
    ({"optimizer": lambda p: (np.eye(4), np.ones(100))}, "W takes"),
    ({"optimizer": lambda p: (np.zeros((4, 4)), np.arange(100))}, "theta .* angles"),
    ({"optimizer": lambda p: (np.full((4, 4), np.nan), np.ones(100))}, "W is not finite"),
])
def test_mistakes_in_a_simulation(keywords, words):
    with pytest.raises(ValueError, match=words):
        ns3ris.simulate(**keywords)


def test_the_stubs_name_real_keywords():
    stubs = (ROOT / "python" / "ns3ris" / "__init__.pyi").read_text()
    for function, program in (("solve", "ris-solve"), ("simulate", "ris-downlink"),
                              ("draw", "ris-downlink"), ("rates", "ris-solve")):
        keywords = set(re.findall(r"(\w+):", stubs.split(f"def {function}(")[1].split("->")[0]
                                  .split(" *,")[1]))
        options = {name.replace("-", "_")
                   for name in re.findall(r"--(\S+):", run(program, "--help"))}
        assert keywords - options - set(ns3ris._core.PROBLEM_VARIABLES) <= {
            "keywords", "power_limit", "RngRun", "optimizer", "estimator",
            *(["theta_back", "scattering"] if function == "rates" else [])}
        assert "Raises:" in getattr(ns3ris, function).__doc__


def least_squares(sounding):
    count = sounding.groups + 1
    dft = np.exp(-2j * np.pi * np.outer(np.arange(count), np.arange(count)) / count)
    left = sounding.patterns_left
    estimate = sounding.observe(dft[1:]) @ dft.conj().T / count
    assert sounding.patterns_left == left - count and np.allclose(sounding.shown, dft[1:])
    return estimate[:, :, 0], estimate[:, :, 1:]


def test_least_squares_in_numpy_equals_the_modules():
    setting = {"users": 3, "group": 10, "pilot_power": 0, "duration": 0.2,
               "ns3::RisController::SkipIdleLinks": False}
    own = ns3ris.simulate(estimator=least_squares, **setting)
    assert own["rx_packets"] == pytest.approx(ns3ris.simulate(csi="ls", **setting)["rx_packets"],
                                              abs=1)


def test_an_estimator_beside_an_optimizer():
    """The run ends in the middle of a sounding."""
    flows = ns3ris.simulate(estimator=least_squares, elements=25, duration=0.031,
                            optimizer=lambda problem: ns3ris.solve(**problem))
    assert flows["rx_packets"].sum() > 0


@pytest.mark.parametrize("estimator, words", [
    (lambda sounding: sounding.observe(np.ones((3, 2))), "patterns must be"),
    (lambda sounding: sounding.observe(np.ones((100, 200))), "only 139 fit"),
    (lambda sounding: (np.ones((4, 4)), np.ones((100, 4, 4))), r"shape \(4, 4, 100\)"),
    (lambda sounding: (np.ones((4, 4)), np.ones((4, 4, 100)), -1), "not negative"),
    (lambda sounding: None, "must return")])
def test_mistakes_of_an_estimator(estimator, words):
    with pytest.raises(ValueError, match=words):
        ns3ris.simulate(estimator=estimator, duration=0.02)


def test_the_example_of_an_estimator(tmp_path):
    on_off, ls = python([ROOT / "examples" / "own_estimator.py"], tmp_path).splitlines()
    assert 0 < float(on_off.split()[-2]) < float(ls.split()[-2])


def test_the_example(tmp_path):
    lines = python([ROOT / "examples" / "compare_optimizers.py"], tmp_path).splitlines()
    best, own, none = (np.array(line.split()[-4:], float) for line in lines[1:])
    assert np.all(best > own) and own[-1] > own[0] and np.all(best > none)
    assert (tmp_path / "compare-optimizers.png").read_bytes().startswith(b"\x89PNG")


def test_the_installed_package_stands_alone(tmp_path):
    subprocess.run(["cmake", "--install", BIN.parent, "--component", "python", "--prefix",
                    tmp_path / "a site"], check=True, capture_output=True)
    assert python(["-c", f"{SOLVE}; {SIMULATE}"], tmp_path, tmp_path / "a site") == "[1.]\nTrue\n"
    libraries = subprocess.check_output(["ldd", tmp_path / "a site/ns3ris/bin/ris-downlink"])
    assert bytes(tmp_path) in libraries
