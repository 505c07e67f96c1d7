# SPDX-License-Identifier: GPL-2.0-only
"""The estimators of --csi, judged from the programs' files by closed forms and others' figures."""

import itertools
import re

import numpy as np
import pytest
from scipy.io import loadmat, savemat
from support import refusal, run, shared

NOISE_DENSITY = 10 ** (-169 / 10 - 3)  # W/Hz
SYMBOL = 1e-3 / 14  # s
BAND = 4.5e6  # Hz


def watts(dbm):
    return 10 ** (dbm / 10 - 3)


def simulate(folder, *options, program="ris-downlink"):
    """The run's MAT files by their names, with an axis for the snapshots, and its totals."""
    stock = program == "ris-wifi"
    alone = [] if stock else ["--compare=false"]
    last = run(program, f"--out={folder}", *alone, *options).split()
    files = {path.stem: loadmat(path) for path in folder.glob("*.mat")}
    for file, name in itertools.product(files.values(), ("Hd", "G", "Hr", "W")):
        if name in file:
            file[name] = np.atleast_3d(file[name])
    flows = np.loadtxt(folder / "flows.csv", delimiter=",", skiprows=1, ndmin=2)
    return files | {"goodput": flows[:, 3].sum(), "designed": None if stock else float(last[-2])}


def goodputs(*options):
    """With the surface and without."""
    cells = run("ris-downlink", *options).splitlines()[-1].split()
    return float(cells[3]), float(cells[6])


def cascade(file, groups=None):
    """Receive antennas x transmit antennas x groups x snapshots."""
    products = np.einsum("rns,nts->rtns", file["Hr"], file["G"])
    if groups is None:
        return products
    return np.einsum("rtns,ng->rtgs", products, np.eye(groups.max() + 1)[groups])


def power(values):
    return np.mean(abs(values) ** 2)


def rates(file, design):
    """Users x snapshots, for single receive antennas."""
    channel = file["Hd"] + np.einsum("rtns,ns->rts", cascade(file), design["theta"])
    heard = abs(np.einsum("rts,tks->rks", channel, design["W"])) ** 2
    signal = np.einsum("kks->ks", heard)
    noise = file.get("snapshot_noise", file["noise"].T)
    return np.log2(1 + signal / (noise + heard.sum(axis=1) - signal))


def gaussian(rng, *shape):
    return (rng.standard_normal(shape) + 1j * rng.standard_normal(shape)) / np.sqrt(2)


@pytest.mark.parametrize("options, patterns, share", [
    (["--elements=36"], 37, 1),
    (["--elements=36", "--bits=1"], 44, 1),
    (["--elements=36", "--subbands=5"], 37, 1 / 5),
    (["--elements=256", "--coherence=20"], 257, 1),
    (["--elements=144", "--bits=2", "--coherence=20"], 152, 1)])
def test_the_error_of_least_squares(tmp_path, options, patterns, share):
    """With one antenna at each end, no noise is dropped with the weaker singular pairs."""
    files = simulate(tmp_path, "--csi=ls", "--pilot-power=0", "--users=1", "--antennas=1",
                     "--duration=2", *options)
    expected = NOISE_DENSITY / (share * watts(0) * SYMBOL * patterns)
    true, estimate = files["channels"], files["estimates"]
    own = true["Hd"][:, :, 0] != 0  # subbands lie along the diagonal
    assert power((cascade(estimate) - cascade(true))[own]) == pytest.approx(expected, rel=0.05)


def test_the_error_with_groups_and_many_antennas(tmp_path):
    files = simulate(tmp_path, "--csi=ls", "--pilot-power=0", "--elements=1024", "--group=64",
                     "--duration=2")
    expected = NOISE_DENSITY / (watts(0) * SYMBOL * 17)
    true, estimate = files["channels"], files["estimates"]
    rows, columns = np.divmod(np.arange(1024), 32)
    tiles = rows // 8 * 4 + columns // 8
    assert power(estimate["Hd"] - true["Hd"]) == pytest.approx(expected, rel=0.05)
    assert power(cascade(estimate, tiles) - cascade(true, tiles)) == pytest.approx(expected, 0.05)
    theta = files["design"]["theta"]
    assert np.array_equal(theta, theta[np.unique(tiles, return_index=True)[1]][tiles])


def test_one_elements_estimate_loses_the_noise_off_its_rank(tmp_path):
    files = simulate(tmp_path, "--csi=ls", "--pilot-power=30", "--elements=16")
    error = power(cascade(files["estimates"]) - cascade(files["channels"]))
    assert error == pytest.approx(7 / 16 * NOISE_DENSITY / (watts(30) * SYMBOL * 17), rel=0.05)


# A pilot of -17.5 dBm is as strong as the noise on the direct path; -27.5 dBm is 10 dB below it.
@pytest.mark.parametrize("dbm", [10, -7.5, -17.5, -27.5])
@pytest.mark.parametrize("options", [
    [], ["--elements=1024", "--group=64"], ["--group=4", "--tx-power=15"],
    ["--users=1", "--group=25"], ["--group=4", "--speed=3", "--fading=doppler"],
    ["--elements=64", "--ns3::RisRicianHopModel::SpatialCorrelation=true"]])
def test_lmmse_is_no_worse_and_keeps_its_promise(tmp_path, dbm, options):
    errors, achieved = {}, {}
    for csi in ("ls", "lmmse"):
        files = simulate(tmp_path / csi, f"--csi={csi}", f"--pilot-power={dbm}", *options)
        true, estimate = files["channels"], files["estimates"]
        errors[csi] = (power(estimate["Hd"] - true["Hd"])
                       + power((cascade(estimate) - cascade(true)).sum(axis=2)))
        achieved[csi] = rates(true, files["design"]).sum(axis=0).mean()
    assert errors["lmmse"] <= errors["ls"]
    assert achieved["lmmse"] >= 0.995 * achieved["ls"]
    assert files["designed"] == pytest.approx(achieved["lmmse"], rel=0.1)
    # With its error counted as noise, the estimate gives a lower bound.
    assert rates(estimate, files["design"]).sum(axis=0).mean() <= 1.05 * achieved["lmmse"]


@pytest.mark.parametrize("snr_db, estimated, perfect",
                         [(-10, 0.42, 2.67), (0, 3.65, 5.77), (10, 8.66, 9.07)])
def test_the_rates_of_bjornson_and_demir(tmp_path, snr_db, estimated, perfect):
    """Their figure 9.15. A pilot has the energy of one use of the channel for data."""
    noise = NOISE_DENSITY * BAND
    data = 10 ** (snr_db / 10) * noise / 1e-11
    savemat(tmp_path / "hops.mat", {"Hd": 10 ** -5.5, "G": np.full((200, 1), 1e-4),
                                    "Hr": np.full((1, 200), 1e-3), "power": data, "noise": noise})
    pilot_dbm = 10 * np.log10(data / (BAND * SYMBOL)) + 30
    for csi, expected, duration in (("ls", estimated, 100 if snr_db < 0 else 10),
                                    ("given", perfect, 0.1)):
        files = simulate(tmp_path / csi, f"--channels={tmp_path / 'hops.mat'}", f"--csi={csi}",
                         f"--pilot-power={pilot_dbm}", "--coherence=15", f"--duration={duration}",
                         "--load=0.001")
        assert files["design"]["rate"].mean() == pytest.approx(expected, rel=0.03)


def guo_draws(geometry, index, count, rng):
    def steer(angle, size):
        return np.exp(1j * np.pi * np.arange(size) * np.sin(angle))

    hops, links = [], []
    for k in range(2):
        sight = np.outer(steer(geometry["Phi_AoAw"][0, k, index], 20),
                         steer(geometry["Phi_AoDw"][0, k, index], 4).conj())
        hops.append(geometry["pd"].item() * (np.sqrt(10 / 11) * sight[:, :, None]
                                             + np.sqrt(1 / 11) * gaussian(rng, 20, 4, count)))
        links.append(sum(np.outer(steer(geometry["Phi_L"][path, 0, k, index], 20),
                                  np.sqrt(2 * geometry["gain_w"][path, 0, k, index])
                                  * gaussian(rng, count)) for path in range(5)).conj())
    return {"Hd": np.zeros((1, 4, count)), "G": np.concatenate(hops),
            "Hr": np.concatenate(links)[None], "power": 1.0, "noise": 1.0}


def test_the_statistics_of_guo(tmp_path):
    """Phases from 1,000 draws of each geometry are judged on 400 others, in nats."""
    geometry = loadmat(shared("reference/guo-statistics.mat"))
    rng = np.random.default_rng(1)

    def solve(problem, *options):
        savemat(tmp_path / "problem.mat", problem)
        run("ris-solve", "--input=problem.mat", "--output=design.mat", *options, cwd=tmp_path)
        return loadmat(tmp_path / "design.mat")

    perfect, statistical = [], []
    for index in range(100):
        theta = solve(guo_draws(geometry, index, 1000, rng), "--csi=statistical")["theta"]
        assert (theta == theta[:, :1]).all()
        others = guo_draws(geometry, index, 400, rng)
        channel = np.einsum("ns,n,nts->ts", others["Hr"][0], theta[:, 0], others["G"])
        statistical.append(np.log1p((abs(channel) ** 2).sum(axis=0)).mean())
        perfect.append(solve(others)["rate"].mean() * np.log(2))
    assert np.mean(perfect) == pytest.approx(8.773, rel=0.005)
    assert np.mean(statistical) >= 7.62


@pytest.mark.parametrize("objective", ["wsr", "minrate"])
def test_common_phases_against_a_search(tmp_path, objective):
    rng = np.random.default_rng(5)
    problem = {"Hd": gaussian(rng, 1, 2, 6), "G": 1 + gaussian(rng, 8, 2, 6),
               "Hr": gaussian(rng, 1, 8, 1) + gaussian(rng, 1, 8, 6), "power": 1.0, "noise": 10.0}
    savemat(tmp_path / "problem.mat", problem)
    run("ris-solve", "--input=problem.mat", "--output=design.mat", "--csi=statistical", "--bits=2",
        "--group=2", "--starts=16", f"--objective={objective}", cwd=tmp_path)
    design = loadmat(tmp_path / "design.mat")
    combine = np.mean if objective == "wsr" else np.min

    def best_rates(theta):
        channel = problem["Hd"][0] + np.einsum("tns,n->ts", cascade(problem)[0], theta)
        return np.log2(1 + (abs(channel) ** 2).sum(axis=0) / 10)

    assert design["rate"][0] == pytest.approx(best_rates(design["theta"][:, 0]), rel=1e-4)
    best = max(combine(best_rates(np.repeat(states, 2)))
               for states in itertools.product([1, 1j, -1, -1j], repeat=4))
    assert combine(design["rate"]) == pytest.approx(best, rel=1e-4)


@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize("options, gain", [
    (["--elements=1024", "--csi=ls", "--group=64"], 1.05),
    (["--elements=1024", "--csi=statistical"], 1.3),
    (["--elements=1024", "--csi=sweep"], 1),
    (["--csi=sweep"], 1)])
def test_a_surface_is_worth_its_pilots(seed, options, gain):
    with_surface, without = goodputs(f"--RngRun={seed}", *options)
    assert with_surface >= gain * without


@pytest.mark.parametrize("method", ["none", "random"])
def test_baselines_pay_for_one_symbol(method):
    """Of a period's 112 forward symbols. LTE's block sizes are coarse, so this uses a formula."""
    common = [f"--method={method}", "--link-model=finite-blocklength", "--compare=false",
              "--pilot-power=80"]
    free, paid = (float(run("ris-downlink", *common, f"--csi={csi}").split()[-1])
                  for csi in ("given", "ls"))
    assert paid / free == pytest.approx(111 / 112, abs=0.004)


@pytest.mark.parametrize("seed, direct", [(1, 3), (2, 1), (3, 0.3), (4, 0)])
def test_blind_finds_the_best_one_bit_pattern(tmp_path, seed, direct):
    rng = np.random.default_rng(seed)
    hops = {"Hd": 1e-6 * direct * gaussian(rng, 1, 1), "G": 1e-3 * gaussian(rng, 64, 1),
            "Hr": 3e-4 * gaussian(rng, 1, 64), "power": 0.02, "noise": NOISE_DENSITY * BAND}
    savemat(tmp_path / "hops.mat", hops)
    files = simulate(tmp_path / "out", f"--channels={tmp_path / 'hops.mat'}", "--csi=blind",
                     "--bits=1", "--duration=1")
    paths = hops["Hr"][0] * hops["G"][:, 0]
    # The best pattern aligns the paths with some direction, and changes only where one is across.
    directions = np.exp(1j * (np.angle(np.concatenate([paths, -paths])) + np.pi / 2 + 1e-9))
    best = max(abs(hops["Hd"].item() + np.sign((paths / way).real) @ paths) for way in directions)
    found = abs(hops["Hd"].item() + files["design"]["theta"][:, -1] @ paths)
    assert 20 * np.log10(found / best) > -1


def test_blind_under_wifi(tmp_path):
    goodput = {option: simulate(tmp_path, option, "--side=24", program="ris-wifi")["goodput"]
               for option in ("--method=random", "--csi=blind", "--csi=given")}
    gained = goodput["--csi=blind"] - goodput["--method=random"]
    assert gained > 0.5 * (goodput["--csi=given"] - goodput["--method=random"]) > 0


@pytest.mark.parametrize("csi", ["ls", "sweep", "blind"])
def test_without_pilots_nothing_is_known(tmp_path, csi):
    common = ["--elements=1024", "--group=64", "--duration=0.5"]
    files = simulate(tmp_path / "deaf", f"--csi={csi}", "--pilot-power=-200", *common)
    random = simulate(tmp_path / "random", "--method=random", "--csi=ls", *common)
    assert files["goodput"] <= random["goodput"]

    # Nor do the phases follow the channel: they suit other snapshots as well as their own.
    def gain(shift):
        theta = np.roll(files["design"]["theta"], shift, axis=1)
        return power(files["channels"]["Hd"]
                     + np.einsum("rtns,ns->rts", cascade(files["channels"]), theta))

    assert gain(0) == pytest.approx(np.mean([gain(shift) for shift in range(5, 45)]), rel=0.15)


def test_without_pilots_lmmse_has_only_the_statistics(tmp_path):
    common = ["--elements=1024", "--group=64", "--pilot-power=-200"]
    lmmse = simulate(tmp_path / "lmmse", "--csi=lmmse", *common)
    assert lmmse["goodput"] <= simulate(tmp_path, "--csi=statistical", *common)["goodput"]
    believed = lmmse["estimates"]["Hd"]
    assert power(believed - believed[:, :, :1]) < 1e-12 * power(believed)


def test_the_channel_ages_during_a_sounding(tmp_path):
    """The sounding spans eight draws of the channel, and its design meets the last of them."""
    files = simulate(tmp_path, "--csi=ls", "--coherence=1", "--period=10")
    true, estimate = files["channels"]["Hd"], files["estimates"]["Hd"]
    # Seven draws have 14 of the 101 symbols each, and the last has 3.
    assert power(estimate) / power(true) == pytest.approx((7 * 14**2 + 3**2) / 101**2, rel=0.1)


@pytest.mark.parametrize("options, group", [
    (["--elements=1024"], 8), (["--elements=400", "--csi=lmmse"], 4), (["--period=1"], 10),
    (["--elements=128", "--period=2.5"], 8),
    (["--elements=1024", "--period=1", "--bits=1"], 128)])
def test_a_long_sounding_is_refused(options, group):
    line = refusal("ris-downlink", "--csi=ls", *options)
    assert int(re.search(r"--group=(\d+)", line)[1]) == group
    run("ris-downlink", "--csi=ls", *options, f"--group={group}", "--duration=0.02")


@pytest.mark.parametrize("program, options, words", [
    ("ris-downlink", ["--group=3"], "2 or 4"),
    ("ris-downlink", ["--group=1000"], "a group of 100"),
    ("ris-downlink", ["--csi=perfect"], "lmmse"),
    ("ris-multihop", ["--csi=ls", "--group=25"], "hops between surfaces"),
    ("ris-wifi", ["--csi=sweep"], "blind"),
    ("ris-wifi", ["--csi=blind", "--sharing=turns"], "Sharing")])
def test_mistakes(program, options, words):
    assert words in refusal(program, *options)


@pytest.mark.parametrize("program, csi", [
    *itertools.product(["ris-d2d", "ris-multicell"],
                       ["given", "ls", "lmmse", "sweep", "statistical", "blind"]),
    *itertools.product(["ris-multihop"], ["given", "sweep", "statistical", "blind"])])
def test_other_scenarios(tmp_path, program, csi):
    """The SINR at the PHY is that of the recorded design, also in a slot that pilots share."""
    files = simulate(tmp_path, f"--csi={csi}", "--group=25", "--duration=0.05", program=program)
    assert files["goodput"] > 0 and ("estimates" in files) == (csi != "given")
    blocks = np.loadtxt(tmp_path / "sinr.csv", delimiter=",", skiprows=1)
    first = blocks[blocks[:, 0] == blocks[0, 0]]
    assert (first[:, 1] == 1).all() and len(files["design"]["theta"].T) == 5
    for link in np.unique(first[:, 2]):
        rate = np.log2(1 + 10 ** (first[first[:, 2] == link, 4] / 10)).sum()
        # A stream that is too weak for a block is silent, which helps the others a little.
        assert rate == pytest.approx(files["design"]["rate"][int(link) - 1, 0], rel=0.05, abs=0.3)


def test_the_baseline_of_ones_own_estimator_pays_too():
    options = ["--pilot-power=-10", "--duration=0.2"]
    assert (run("ris-own-estimator", *options).split()[-1]
            == run("ris-downlink", "--csi=ls", *options).split()[-1])


def test_an_estimator_of_ones_own(tmp_path):
    """Switching the groups on one by one gives each an error of 2 N0 / E."""
    files = simulate(tmp_path, "--users=1", "--antennas=1", "--elements=49", "--group=1",
                     "--duration=8", "--load=0.001", program="ris-own-estimator")
    error = power(cascade(files["estimates"]) - cascade(files["channels"]))
    assert error == pytest.approx(2 * NOISE_DENSITY / (watts(23) * SYMBOL), rel=0.05)
