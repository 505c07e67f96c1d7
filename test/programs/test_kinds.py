# SPDX-License-Identifier: GPL-2.0-only
"""Active, STAR, connected and varactor surfaces, the objectives that count power, and energy."""

import csv
import re
import runpy
import sys

import numpy as np
import pytest
from array_files import draw
from scipy.io import loadmat, savemat
from scipy.linalg import block_diag
from support import BIN, ROOT, attempt, is_sanitized, refusal, run, shared

sys.path.insert(0, str(ROOT / "utils"))
from ristools import benchmarks  # noqa: E402
from ristools.surface_peers import peer_of  # noqa: E402
from ristools.surfaces import system_of  # noqa: E402

ELEMENTS = 8
PASSIVE = {"Hd": draw((3, 4, 2), 1) / 4, "G": draw((ELEMENTS, 4, 2), 2),
           "Hr": draw((3, ELEMENTS, 2), 3) / 4, "power": 2.0, "noise": 0.5}
SIDES = np.array([1, 2, 2])
ACTIVE = {"amplifier_power": 40.0, "amplifier_noise": 0.1}
KINDS = {
    "active": ACTIVE,
    "active-limited": ACTIVE | {"amplifier_gain": 1.5},
    "star-free": {"two_sided": 1, "link_side": SIDES},
    "star-coupled": {"two_sided": 2, "link_side": SIDES},
    "star-switched": {"two_sided": 3, "link_side": SIDES},
    "groups-of-2": {"group_size": 2},
    "fully-connected": {"group_size": ELEMENTS},
    "varactor": {"varactor_frequency": 2.4e9, "varactor_l1": 2.5e-9, "varactor_l2": 0.7e-9,
                 "varactor_resistance": 1.0, "varactor_c_min": 0.47e-12,
                 "varactor_c_max": 2.35e-12},
}
EACH_KIND = pytest.mark.parametrize("kind", KINDS)
DESIGN_ARRAYS = ("theta_back", "scattering", "capacitance")
SHORT = ("--elements=16", "--duration=0.02", "--compare=false")


def reflection(problem, farads):
    """A varactor element's coefficient, from its circuit."""
    hertz, l1, l2, ohms = (np.ravel(problem[f"varactor_{name}"])[0]
                           for name in ("frequency", "l1", "l2", "resistance"))
    jw = 2j * np.pi * hertz
    impedance = 1 / (1 / (jw * l1) + 1 / (jw * l2 + 1 / (jw * farads) + ohms))
    return (impedance - 377) / (impedance + 377)


def snapshot_sinrs(problem, design, index):
    """Asserts that a snapshot's design is feasible, and recomputes its links' SINRs."""
    def number(name, absent=None):
        return np.ravel(problem.get(name, absent))[0]

    direct, incident, outgoing = (problem[name][..., index] for name in ("Hd", "G", "Hr"))
    w, theta, noise = design["W"][..., index], design["theta"][:, index], np.ravel(problem["noise"])
    assert (abs(w) ** 2).sum() <= number("power") * (1 + 1e-6)
    leaving = outgoing * theta
    if "amplifier_power" in problem:
        own_noise = number("amplifier_noise") * abs(theta) ** 2
        output = (abs(theta[:, None] * incident @ w) ** 2).sum() + own_noise.sum()
        assert output <= number("amplifier_power") * (1 + 1e-6)
        assert abs(theta).max() <= number("amplifier_gain", np.inf) * (1 + 1e-6)
        noise = noise + abs(outgoing) ** 2 @ own_noise
    elif "two_sided" in problem:
        back = design["theta_back"][:, index]
        assert abs(theta) ** 2 + abs(back) ** 2 == pytest.approx(1)
        forbidden = {1: 0, 2: (theta * back.conj()).real, 3: theta * back}[number("two_sided")]
        assert np.abs(forbidden).max() < 1e-6
        reflects = np.reshape(problem["link_side"], (-1, 1)) == number("tx_side", 1)
        leaving = outgoing * np.where(reflects, theta, back)
    elif "group_size" in problem:
        groups = len(theta) // number("group_size")
        scattering = block_diag(*np.split(design["scattering"][..., index], groups, axis=1))
        assert scattering == pytest.approx(scattering.T, abs=1e-6)
        assert scattering @ scattering.conj().T == pytest.approx(np.eye(len(theta)), abs=1e-6)
        assert scattering.diagonal() == pytest.approx(theta)
        leaving = outgoing @ scattering
    elif "varactor_frequency" in problem:
        farads = design["capacitance"][:, index]
        assert farads.min() >= number("varactor_c_min") * (1 - 1e-6)
        assert farads.max() <= number("varactor_c_max") * (1 + 1e-6)
        assert reflection(problem, farads) == pytest.approx(theta, abs=1e-6)
    else:
        assert abs(theta) == pytest.approx(1)
    heard = abs((direct + leaving @ incident) @ w) ** 2
    return heard.diagonal() / (heard.sum(axis=1) - heard.diagonal() + noise)


def checked_sinrs(problem, design):
    """Links x snapshots. Asserts that the design is feasible and states its rates correctly."""
    sinrs = np.array([snapshot_sinrs(problem, design, index)
                      for index in range(problem["G"].shape[2])]).T
    assert design["rate"] == pytest.approx(np.log2(1 + sinrs), rel=1e-6, abs=1e-8)
    return sinrs


def write(folder, problem):
    """The arguments of ris-solve for this problem."""
    savemat(folder / "problem.mat", problem | {"ris_format": 2})
    return f"--input={folder / 'problem.mat'}", f"--output={folder / 'design.mat'}"


def solve(folder, problem, *options):
    run("ris-solve", *write(folder, problem), *options)
    return loadmat(folder / "design.mat")


def watts(design):
    return (abs(design["W"]) ** 2).sum(axis=(0, 1))


@pytest.fixture(name="ns3ris")
def package(monkeypatch):
    if is_sanitized():
        pytest.skip("Python cannot load a sanitized module")
    monkeypatch.syspath_prepend(BIN.parent / "python")
    import ns3ris
    return ns3ris


def test_one_start_comes_near_the_best_known(tmp_path):
    judge = runpy.run_path(str(shared("tools/check_surface.py")))["judge"]
    shares = {}
    with shared("cases/surfaces/best-known.tsv").open() as table:
        for row in csv.DictReader(table, delimiter="\t"):
            problem, design = shared(f"cases/surfaces/{row['case']}.mat"), tmp_path / "design.mat"
            run("ris-solve", f"--input={problem}", f"--output={design}", "--starts=1")
            shares[row["case"]] = judge(problem, design).mean() / float(row["best_known"])
    assert min(shares.values()) >= 0.97 and np.mean(list(shares.values())) >= 0.99, shares


@EACH_KIND
def test_designs_are_feasible_and_better_than_random_ones(tmp_path, kind):
    problem = PASSIVE | KINDS[kind]
    fast, random = (np.log2(1 + checked_sinrs(problem, solve(tmp_path, problem, *options))).sum(0)
                    for options in ([], ["--method=random"]))
    assert all(fast > random)


@EACH_KIND
def test_python_returns_and_evaluates_each_kind(ns3ris, kind):
    problem = PASSIVE | KINDS[kind]
    result = ns3ris.solve(**problem, objective="minrate")
    sinrs = checked_sinrs(problem, vars(result))
    assert result.objective[0] == pytest.approx(np.log2(1 + sinrs.min(axis=0)))
    further = {name: getattr(result, name) for name in DESIGN_ARRAYS
               if getattr(result, name) is not None}
    owners = dict(zip(DESIGN_ARRAYS, ("two_sided", "group_size", "varactor_frequency")))
    assert list(further) == [name for name in DESIGN_ARRAYS if owners[name] in problem]

    # Another design than the one that was optimized, so that no stored rate could be the answer.
    other = vars(result) | {"W": result.W[:, ::-1] / 2}
    further.pop("capacitance", None)
    expected = np.log2(1 + np.array([snapshot_sinrs(problem, other, index) for index in (0, 1)]).T)
    assert ns3ris.rates(**problem, W=other["W"], theta=result.theta, **further) == \
        pytest.approx(expected)


@pytest.mark.parametrize("kind", [None, "active", "star-coupled", "groups-of-2", "varactor"])
def test_minpower_gives_each_link_its_target_and_no_more(tmp_path, kind):
    problem = PASSIVE | KINDS.get(kind, {})
    design = solve(tmp_path, problem, "--objective=minpower", "--target-sinr=-3")
    assert checked_sinrs(problem, design) == pytest.approx(10**-0.3, rel=1e-3)
    assert design["least_sinr"] == pytest.approx(10**-0.3, rel=1e-3)
    assert design["target_met"].all() and all(watts(design) < problem["power"])


def test_minpower_without_a_surface_is_the_optimum_of_the_dual_uplink(tmp_path):
    problem = PASSIVE | {"Hr": 0 * PASSIVE["Hr"], "power": 1e3}
    design = solve(tmp_path, problem, "--objective=minpower", "--target-sinr=3")
    for index, found in enumerate(watts(design)):
        channel, uplink = problem["Hd"][..., index] / problem["noise"] ** 0.5, np.zeros(3)
        for _ in range(500):
            covariance = np.eye(4) + channel.conj().T * uplink @ channel
            gains = (channel @ np.linalg.solve(covariance, channel.conj().T)).diagonal().real
            uplink = 1 / ((1 + 10**-0.3) * gains)
        assert found == pytest.approx(uplink.sum(), rel=1e-4)


def test_a_missed_target_is_reported_with_the_sinr_that_can_be_met(tmp_path):
    done = attempt("ris-solve", *write(tmp_path, PASSIVE), "--objective=minpower",
                   "--target-sinr=40")
    assert done.returncode == 0, done.stderr
    design = loadmat(tmp_path / "design.mat")
    least = checked_sinrs(PASSIVE, design).min(axis=0)
    assert not design["target_met"].any()
    assert design["least_sinr"].ravel() == pytest.approx(least)
    assert watts(design) == pytest.approx(PASSIVE["power"], rel=1e-3)
    low, high = np.sort(10 * np.log10(least))
    assert f"cannot be met in 2 of 2 snapshots; {low:.2f} to {high:.2f} dB can" in done.stderr


def test_python_tells_for_each_snapshot_whether_the_target_is_met(ns3ris):
    problem = PASSIVE | {name: PASSIVE[name] * [1, 1e-3] for name in ("Hd", "Hr")}
    with pytest.warns(ns3ris.RisWarning, match="1 of 2 snapshots"):
        result = ns3ris.solve(**problem, objective="minpower", target_sinr=-3)
    assert list(result.target_met[0]) == [True, False]
    assert result.least_sinr[0] == pytest.approx(checked_sinrs(problem, vars(result)).min(axis=0))
    assert result.objective[0] == pytest.approx(watts(vars(result)))


def test_efficiency_reaches_a_search_over_the_power(tmp_path):
    """With one link, one antenna and no direct path, the best phases align all paths."""
    problem = PASSIVE | {"Hd": np.zeros((1, 1, 2)), "G": PASSIVE["G"][:, :1],
                         "Hr": PASSIVE["Hr"][:1], "power": 100.0}
    design = solve(tmp_path, problem, "--objective=efficiency", "--efficiency=0.5",
                   "--static-power=0.3", "--element-power=0.05")

    def per_watt(sinr, power):
        return np.log2(1 + sinr) / (power / 0.5 + 0.3 + ELEMENTS * 0.05)

    gains = abs(problem["Hr"][0] * problem["G"][:, 0]).sum(axis=0) ** 2 / problem["noise"]
    powers = np.geomspace(1e-3, problem["power"], 10000)[:, None]
    assert per_watt(checked_sinrs(problem, design)[0], watts(design)) == \
        pytest.approx(per_watt(gains * powers, powers).max(axis=0), rel=0.01)


@pytest.mark.parametrize("variables, name", [
    ({"group_size": 3}, "group_size"),
    (ACTIVE | {"amplifier_power": -1.0}, "amplifier_power"),
    ({"two_sided": 1}, "link_side"),
    ({"two_sided": 1, "link_side": [1, 2, 3]}, "link_side"),
    ({"two_sided": 4, "link_side": SIDES}, "two_sided"),
])
def test_a_bad_variable_is_named_in_one_line(tmp_path, variables, name):
    assert name in refusal("ris-solve", *write(tmp_path, PASSIVE | variables))
    assert not (tmp_path / "design.mat").exists()


@pytest.mark.parametrize("options, variable", [
    (["--surface=passive"], None),
    (["--surface=active"], "amplifier_power"),
    (["--surface=star", "--users-behind=2"], "two_sided"),
    (["--surface=connected"], "group_size"),
    (["--surface=varactor"], "varactor_frequency"),
], ids=["passive", "active", "star", "connected", "varactor"])
def test_a_recording_can_be_solved_and_replayed(tmp_path, options, variable):
    run("ris-downlink", *SHORT, *options, f"--out={tmp_path / 'first'}")
    channels = tmp_path / "first" / "channels.mat"
    problem, recorded = loadmat(channels), loadmat(tmp_path / "first" / "design.mat")
    # A file without ris_format has format 1.
    assert problem.get("ris_format", 1) == recorded.get("ris_format", 1) == (2 if variable else 1)
    assert variable is None or variable in problem
    if variable == "two_sided":
        assert list(problem["link_side"].ravel() == problem["tx_side"].item()) == [1, 1, 0, 0]

    def sum_rate(design):
        return np.log2(1 + checked_sinrs(problem, design)).sum()

    run("ris-solve", f"--input={channels}", f"--output={tmp_path / 'solved.mat'}")
    run("ris-downlink", f"--channels={channels}", "--compare=false", f"--out={tmp_path / 'again'}")
    for design in ("solved.mat", "again/design.mat"):
        assert sum_rate(loadmat(tmp_path / design)) == pytest.approx(sum_rate(recorded), rel=0.03)


@pytest.mark.parametrize("options, of_amplifiers", [
    ([], 0),
    # Each amplifier idles at 1 mW, and they send their budget in the downlink's slots.
    (["--surface=active", "--amplifier-power=0.01"], 16 * 1e-3 + 0.8 * 0.01 / 0.25),
], ids=["passive", "active"])
def test_the_energy_line(options, of_amplifiers):
    output = run("ris-downlink", "--elements=16", "--duration=0.02", "--tx-power=10",
                 "--efficiency=0.25", "--static-power=0.5", "--element-power=0.002", *options)
    line = re.search(r"^Energy: (\S+) bit/J at (\S+) W with surface; "
                     r"(\S+) bit/J at (\S+) W with no surface$", output, re.MULTILINE)
    # 10 mW per 240 kHz over 4.5 MHz, in four slots of five.
    bare = 0.5 + 0.8 * 0.01 * 4.5e6 / 240e3 / 0.25
    drawn = np.array([bare + 16 * 0.002 + of_amplifiers, bare])
    totals = output.splitlines()[-1].split("|")[1:]
    goodputs = np.array([float(part.split()[-1]) for part in totals])
    printed = np.array(line.groups(), float)
    assert printed[1::2] == pytest.approx(drawn, rel=1e-3)
    assert printed[::2] == pytest.approx(goodputs * 1e6 / drawn, rel=2e-3)


@pytest.mark.parametrize("total, behind, too_hungry", [(0.2, 0, []), (0.2, 2, []),
                                                       (0.02, 0, ["connected", "active"])])
def test_the_kinds_draw_at_most_the_total_power(total, behind, too_hungry):
    text = run("ris-kinds", f"--total-power={total}", f"--users-behind={behind}", "--duration=0.01")
    table = {row["kind"]: row for row in csv.DictReader(text.splitlines())}
    # 100 elements of 0.1 mW; 2.5 times that in groups of 4, or with amplifiers of 0.3 mW.
    idle = {"none": 0, "passive": 0.01, "star": 0.01, "connected": 0.025, "active": 0.04}
    assert list(table) == list(idle)
    for kind, row in table.items():
        if kind in too_hungry:
            assert row["drawn_w"] == "" and float(row["goodput_mbps"]) == 0
            continue
        drawn, least = float(row["drawn_w"]), idle[kind] + 0.8 * float(row["transmit_w"]) / 0.4
        assert least * 0.999 <= drawn <= total * (1 + 1e-5)
        # Amplifiers need not use their budget.
        assert kind == "active" or drawn == pytest.approx(total, rel=1e-3)
        assert float(row["bits_per_joule"]) == \
            pytest.approx(float(row["goodput_mbps"]) * 1e6 / drawn, rel=1e-4)


@pytest.mark.parametrize("case", ["active", "star", "star-coupled", "groups-of-4",
                                  "fully-connected"])
def test_the_peers_have_exact_gradients(case):
    peer = peer_of(system_of(benchmarks.draw(case), 0), "wsr", "total")
    random = np.random.RandomState(1)
    x = peer.start(random)
    x = x + 0.01 * random.randn(len(x))  # a start has special values, at which terms vanish
    for part in (slice(None, peer.first), slice(peer.first, None)):  # precoder, then surface
        step = np.zeros(len(x))
        step[part] = 1e-7 * random.randn(len(x))[part]
        change = (peer.cost(x + step)[0] - peer.cost(x - step)[0]) / 2
        assert peer.cost(x)[1] @ step == pytest.approx(change, rel=1e-4)


def test_a_varactor_out_of_its_band_is_reported(tmp_path):
    in_gigahertz = {"varactor_frequency": 2.4e9, "resource_frequency": 2.4}
    assert "resource_frequency" in refusal("ris-solve", *write(tmp_path, PASSIVE | in_gigahertz))
    far_off = write(tmp_path, PASSIVE | {"varactor_frequency": 28e9})
    assert "span only 2 degrees" in attempt("ris-solve", *far_off).stderr
    in_use = write(tmp_path, PASSIVE | {"varactor_frequency": 3e9, "resource_frequency": 28e9})
    assert "span only 2 degrees" in attempt("ris-solve", *in_use).stderr
    for stated in ("", "3.5e9"):
        assert "at 5180 MHz" in attempt("ris-wifi", "--side=2", "--surface=varactor",
                                        "--duration=0.01", f"--varactor-frequency={stated}").stderr


@pytest.mark.parametrize("program, options", [
    ("ris-downlink", ["--elements=16", "--users=2", "--uplink-access=orthogonal"]),
    ("ris-lte", ["--side=8", "--users=2"]),
])
def test_uplinks_at_full_power_keep_the_amplifiers_within_budget(program, options):
    outcome = attempt(program, "--surface=active", "--traffic=both", "--duration=0.15", *options)
    assert outcome.returncode == 0 and "amplif" not in outcome.stderr, outcome.stderr


@pytest.mark.parametrize("option", ["--duration=0.01", "--draw=drawn.mat"])
def test_users_behind_needs_a_cell(tmp_path, option):
    assert "needs the cells" in refusal("ris-d2d", "--users-behind=1", option, cwd=tmp_path)


def test_the_option_wins_over_the_attribute():
    assert run("ris-downlink", *SHORT, "--surface=passive", "--ns3::RisSurface::Model=active") == \
        run("ris-downlink", *SHORT)


def test_cells_that_design_for_themselves_gain_by_amplifiers():
    """An amplifier also sends on the other cells' signals, which its cell has to allow for."""
    def goodput(kind):
        output = run("ris-city", "--cells=4", "--duration=0.05", "--compare=false", kind)
        return float(output.split()[-1])

    assert goodput("--surface=active") > goodput("--surface=passive")


def test_cells_that_design_for_themselves_keep_their_budgets(tmp_path):
    run("ris-multicell", "--surface=active", "--coordination=cell", "--duration=0.05",
        "--compare=false", f"--out={tmp_path}")
    problem, design = loadmat(tmp_path / "channels.mat"), loadmat(tmp_path / "design.mat")
    inflow = (abs(np.einsum("nts,tks->nks", problem["G"], design["W"])) ** 2).sum(axis=1)
    output = abs(design["theta"]) ** 2 * (inflow + problem["amplifier_noise"].flat[0])
    watts_of_surfaces = output.reshape(problem["elements"].size, -1, output.shape[1]).sum(axis=1)
    assert watts_of_surfaces.max() == pytest.approx(1e-3, rel=1e-6)


def test_noise_in_the_wrong_unit_is_reported():
    done = attempt("ris-downlink", *SHORT, "--surface=active",
                   "--ns3::RisSurface::ModelParameters=amplifier_noise=5.7e-14")
    assert "W/Hz" in done.stderr


def test_a_design_of_another_kind_is_reported(tmp_path):
    solve(tmp_path, PASSIVE | {"group_size": 2})
    savemat(tmp_path / "passive.mat", PASSIVE)
    done = attempt("ris-own-design", "--channels=passive.mat", "--design=design.mat", cwd=tmp_path)
    assert "scattering is not read" in done.stderr


@pytest.mark.parametrize("variables, warning, connected", [
    ({"group_size": 2, "ris_format": 2}, None, True),
    ({"group_size": 2}, "group_size chooses the kind of surface", True),
    ({"group_size": 2, "ris_format": 1}, "group_size is not read", False),
    ({"amplifier_gain": 10.0, "resource_frequency": 3.5}, "amplifier_gain is not read", False),
])
def test_a_variable_outside_format_2_is_reported(tmp_path, variables, warning, connected):
    savemat(tmp_path / "own.mat", PASSIVE | variables)
    done = attempt("ris-solve", "--input=own.mat", "--output=design.mat", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert warning in done.stderr if warning else done.stderr == ""
    assert ("scattering" in loadmat(tmp_path / "design.mat")) == connected


@pytest.mark.parametrize("options", [
    {"objective": "minpower", "target_sinr": -7.5},
    {"objective": "efficiency", "efficiency": 0.9, "static_power": 0.001, "element_power": 0.0},
], ids=["minpower", "efficiency"])
def test_an_optimizer_in_python_gets_the_objectives_options(ns3ris, options):
    def optimizer(problem):
        given = {"objective": problem.objective} | problem.objective_options
        assert given == pytest.approx(options)
        return ns3ris.solve(**problem, objective=problem.objective)

    with pytest.warns(ns3ris.RisWarning, match="solved for the default"):
        ns3ris.simulate(users=2, elements=16, duration=0.01, optimizer=optimizer, **options)
