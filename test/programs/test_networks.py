# SPDX-License-Identifier: GPL-2.0-only
"""Uplinks, wide bands and ris-city, as a user runs them."""

import subprocess

import numpy as np
import pytest
from scipy.io import loadmat
from support import BIN, attempt, refusal, run, table
from test_scenarios import check_sinrs, page, simulate


def total(*options, program="ris-downlink"):
    return float(run(program, "--compare=false", *options).split()[-1])


@pytest.mark.parametrize("options", [["--traffic=up"],
                                     ["--traffic=both", "--duplex-phases=separate"]])
def test_uplink_rates_add_up_to_the_log_det(tmp_path, options):
    goodput = simulate(tmp_path, "--duration=0.1", "--tx-power=10", *options)
    assert len(goodput) == (8 if "--traffic=both" in options else 4) and goodput.min() > 0
    problem, design = loadmat(tmp_path / "channels.mat"), loadmat(tmp_path / "design-uplink.mat")
    rows = table(tmp_path / "sinr-uplink.csv")
    assert len(np.unique(rows["time_s"])) >= 19
    for time in np.unique(rows["time_s"]):
        slot = rows[rows["time_s"] == time]
        s = int(slot["snapshot"][0]) - 1
        reflected = page(problem["Hr"], s) @ (design["theta"][:, s, None] * page(problem["G"], s))
        heard = (page(problem["Hd"], s) + reflected).T @ page(design["W"], s)
        gram = np.eye(4) + heard @ heard.conj().T / problem["noise"].flat[0]
        rates = np.log2(1 + 10 ** (slot["sinr_db"] / 10))
        assert rates.sum() == pytest.approx(np.log2(np.linalg.det(gram).real), abs=1e-3)
        assert rates == pytest.approx(design["rate"][slot["link"].astype(int) - 1, s], abs=1e-3)


def test_the_downlinks_flows_come_first(tmp_path):
    goodput = simulate(tmp_path, "--traffic=both", "--duration=0.2", "--tdd-pattern=DUUUU")
    ends = table(tmp_path / "flow-nodes.csv")
    assert set(ends["source_node"][:4]) == set(ends["sink_node"][4:]) == {0}
    assert goodput[4:].sum() > 4 * goodput[:4].sum() > 0


def test_the_uplink_gains_from_the_surface_and_from_sending_at_once():
    designed = total("--traffic=up")
    assert designed > 1.1 * total("--traffic=up", "--method=none")
    assert designed > total("--traffic=up", "--cancellation=false") > 1.5 * total(
        "--traffic=up", "--uplink-access=orthogonal")


def test_the_uplink_pays_for_its_knowledge():
    known, guessed = (total("--traffic=up", "--duration=0.3", "--csi=ls", "--group=25",
                            "--cancellation=false", f"--pilot-power={dbm}") for dbm in (23, -40))
    assert guessed < 0.7 * known


@pytest.mark.parametrize("options", [["--traffic=up", "--coordination=joint"], ["--traffic=both"]])
def test_far_cells_get_what_they_get_alone(tmp_path, options):
    common = [*options, "--duration=0.3", "--tx-power=0", "--spacing=100000"]
    alone = simulate(tmp_path, "--cells=1", *common, program="ris-city").reshape(-1, 4).sum(1)
    cells = simulate(tmp_path, "--cells=4", *common, program="ris-city").reshape(-1, 4, 4).sum(2)
    assert cells[:, 0] == pytest.approx(alone, rel=0.02), "the first cell has the same fading"
    assert cells.mean(1) == pytest.approx(alone, rel=0.15)


@pytest.mark.parametrize("model", ["lte", "nr", "finite-blocklength"])
def test_subbands_lose_nothing_on_a_flat_channel(model):
    common = [f"--link-model={model}", "--duration=0.5"]
    assert total("--subbands=25", *common) > 0.97 * total(*common)


def test_subbands_gain_on_a_selective_channel():
    goodput = [total("--delay-spread=100", f"--subbands={count}", "--duration=0.3")
               for count in (1, 5)]
    assert goodput[1] > 1.1 * goodput[0]


def test_a_block_spans_its_subbands(tmp_path):
    simulate(tmp_path, "--subbands=4", "--duration=0.05", "--link-model=finite-blocklength",
             "--delay-spread=300", "--channel-samples=4")
    blocks, parts = table(tmp_path / "sinr.csv"), table(tmp_path / "sinr-subbands.csv")
    assert len({(row["time_s"], row["link"]) for row in blocks}) == len(blocks) > 100
    for block in blocks:
        own = parts[(parts["time_s"] == block["time_s"]) & (parts["link"] == block["link"])]
        widths = np.array([6, 6, 6, 7])[own["subband"].astype(int) - 1]
        rate = np.average(np.log2(1 + 10 ** (own["sinr_db"] / 10)), weights=widths)
        assert np.log2(1 + 10 ** (block["sinr_db"] / 10)) == pytest.approx(rate, abs=1e-3)
        assert block["subband"] == (0 if len(own) > 1 else own["subband"][0])


def test_minrate_counts_each_users_total(tmp_path):
    simulate(tmp_path, "--subbands=4", "--delay-spread=500", "--objective=minrate",
             "--duration=0.03")
    rates = loadmat(tmp_path / "design.mat")["rate"].reshape(4, 4, -1)  # subband, user, snapshot
    totals = np.average(rates, axis=0, weights=[6, 6, 6, 7])
    assert np.all(totals.max(0) < 1.01 * totals.min(0))
    assert np.all(rates.min((0, 1)) < 0.8 * totals.min(0)), "users favour their good subbands"
    assert list(loadmat(tmp_path / "channels.mat")["link_user"].flat) == 4 * [1, 2, 3, 4]


@pytest.mark.parametrize("model", ["lte", "nr"])
def test_goodput_scales_with_the_band(model):
    common = [f"--link-model={model}", "--duration=0.1"]
    wide = total("--numerology=3", "--resource-blocks=264", *common)
    assert wide == pytest.approx(total(*common) * 264 * 8 / 25, rel=0.2)


def test_a_city_without_a_threshold_follows_from_its_files(tmp_path):
    simulate(tmp_path, "--cells=4", "--duration=0.03", "--weak-path-threshold=0",
             program="ris-city")
    check_sinrs(tmp_path)


def test_weak_paths_move_no_links_mean_sinr(tmp_path):
    def mean_sinrs(*options):
        done = attempt("ris-city", "--cells=57", "--duration=0.03", "--compare=false",
                       f"--out={tmp_path}", *options)
        assert "left out; --record-all" in done.stderr and not (tmp_path / "design.mat").exists()
        rows = table(tmp_path / "sinr.csv")
        return {link: rows["sinr_db"][rows["link"] == link].mean() for link in set(rows["link"])}

    pruned, whole = mean_sinrs(), mean_sinrs("--weak-path-threshold=0")
    assert len(whole) > 200 and pruned != whole
    assert pruned == pytest.approx(whole, abs=0.1)


@pytest.mark.parametrize("options", [
    ["--csi=ls", "--group=25", "--traffic=both"], ["--csi=sweep"], ["--csi=statistical"],
    ["--pilots=0.1", "--error=0.01"], ["--delay=1", "--fading=doppler", "--speed=1"],
    ["--control-rate=200", "--bits=2", "--traffic=both", "--duplex-phases=separate"],
    ["--objective=minrate", "--subbands=2", "--traffic=both"], ["--load=0.5", "--period=30",
                                                                "--fading=doppler"]])
def test_far_cells_work_as_under_one_design_each(options):
    common = [*options, "--duration=0.12", "--spacing=100000", "--tx-power=0"]
    alone = total("--cells=1", "--coordination=joint", *common, program="ris-city")
    assert total("--cells=3", *common, program="ris-city") == pytest.approx(3 * alone, rel=0.2)


def test_cells_reuse_the_band_under_orthogonal_access(tmp_path):
    one, nine = (simulate(tmp_path, f"--cells={cells}", "--traffic=up", "--duration=0.2",
                          "--uplink-access=orthogonal", program="ris-city") for cells in (1, 9))
    assert nine.sum() > 4 * one.sum()
    assert table(tmp_path / "sinr-uplink.csv")["ok"].mean() > 0.9


@pytest.mark.parametrize("options", [["--csi=ls", "--group=9", "--pilot-power=60",
                                      "--phase-period=1000"], ["--control-rate=400"]])
def test_held_phases_fit_the_uplinks_design(tmp_path, options):
    simulate(tmp_path, "--traffic=both", "--duplex-phases=separate", "--coherence=1000",
             "--period=50", "--duration=0.3", "--elements=900",
             "--ns3::RisNetwork::AdaptationStep=0", *options)
    assert table(tmp_path / "sinr-uplink.csv")["ok"].mean() > 0.9


def test_a_joint_design_beats_the_cells_own():
    own, joint, bare = (total("--cells=4", "--duration=0.2", option, program="ris-city")
                        for option in ("--threads=2", "--coordination=joint", "--method=none"))
    assert joint > own > 1.1 * bare


@pytest.mark.parametrize("options, words", [
    (["--cells=401"], "at most 400"), (["--cells=400", "--users=11"], "at most 4000"),
    (["--numerology=4"], "at most 3"), (["--resource-blocks=276"], "at most 275"),
    (["--tdd-pattern=DDD", "--traffic=up"], "no slots"), (["--tdd-pattern=dddsu"], "D, S and U"),
    (["--cells=400", "--elements=65535", "--subbands=25"], "GB")])
def test_refusals(options, words):
    assert words in refusal("ris-city", *options)


def test_a_run_of_hours_says_so():
    with subprocess.Popen([BIN / "ris-city", "--duration=1000000"], stderr=subprocess.PIPE,
                          text=True) as process:
        try:
            assert any("hours to go" in line for line in process.stderr)
        finally:
            process.kill()
