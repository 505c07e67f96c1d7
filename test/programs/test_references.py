# SPDX-License-Identifier: GPL-2.0-only
"""The geometric examples, against others' budgets and measurements, and under stock devices."""

import csv

import numpy as np
import pytest
from support import run, shared, table


def test_placement_is_the_sum_of_two_budgets():
    rows = table(run("ris-placement").splitlines())
    friis = 299792458 / 5.21e9 / (4 * np.pi)
    reflected = 400 * friis**2 / np.hypot(rows["irs_x"], 1) / np.hypot(15 - rows["irs_x"], 1)
    assert len(rows) == 31
    assert rows["only_irs"] == pytest.approx(17 + 20 * np.log10(reflected), abs=1e-3)
    assert rows["irs_los"] == pytest.approx(17 + 20 * np.log10(reflected + friis / 15), abs=1e-3)


def test_placement_against_ns3irs():
    theirs = table(shared("reference/ns3irs-placement.csv"))
    ours = table(run("ris-placement").splitlines())
    for column in theirs.dtype.names:
        assert ours[column] == pytest.approx(theirs[column], abs=0.001)


def test_pattern_against_openris():
    measured = table(shared("reference/openris-tx120.csv"))
    ours = {
        (target, rx): gain
        for target, rx, gain in table(run("ris-pattern", "--tx=120").splitlines())
    }
    correlations = []
    for target in np.unique(measured["target_deg"]):
        rows = measured[measured["target_deg"] == target]
        modelled = np.array([ours[target, rx] for rx in rows["rx_deg"]])
        correlations.append(np.corrcoef(10 ** (modelled / 20), 10 ** (rows["s21_db"] / 20))[0, 1])
    assert np.mean(correlations) >= 0.72


def level(**options):
    return table(run("ris-level", *(f"--{k}={v}" for k, v in options.items())).splitlines())[0]


@pytest.mark.parametrize("reflector, count, least, most",
                         [("surface", 18, -1.1, 2.0), ("plate", 9, 0.4, 3.5)])
def test_level_against_bochum(reflector, count, least, most):
    with open(shared("reference/bochum-levels.csv"), newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["reflector"] == reflector]
    assert len(rows) == count
    for row in rows:
        ours = level(reflector=reflector, distance1=row["distance_1_m"], angle1=row["angle_1_deg"],
                     distance2=row["distance_2_m"], angle2=row["angle_2_deg"])
        assert least <= ours["s21_db"] - float(row["s21_db"]) <= most, row


def test_a_far_plate_follows_the_radar_equation():
    area = 0.4 * 0.32 * np.cos(np.radians(30))
    ours = level(reflector="plate", distance1=500, angle1=-30, distance2=800, angle2=30)
    assert ours["path_gain_db"] == pytest.approx(20 * np.log10(area / (4 * np.pi * 500 * 800)),
                                                 abs=0.001)


@pytest.mark.parametrize("tx", [35, 90, 150])
def test_pattern_peaks_at_its_target(tx):
    rows = table(run("ris-pattern", f"--tx={tx}", "--bits=3").splitlines())
    for target in range(30, 151, 15):
        cut = rows[rows["target_deg"] == target]
        assert abs(cut["rx_deg"][cut["gain_db"].argmax()] - target) <= 3


@pytest.mark.parametrize("command", [["ris-wifi"], ["ris-wifi", "--spectrum"], ["ris-lte"]])
def test_stock_devices_gain(tmp_path, command):
    def goodput(*options):
        run(*command, f"--out={tmp_path}", "--duration=0.3", "--side=48", *options)
        return table(tmp_path / "flows.csv")["goodput_mbps"].sum()

    for seed in (1, 2):
        assert goodput(f"--RngRun={seed}") >= 1.5 * goodput(f"--RngRun={seed}", "--method=none") > 0
    assert goodput("--blocked") > 1
    assert goodput("--blocked", "--method=none") == 0


@pytest.mark.parametrize("program, turns", [
    ("ris-wifi", ["--sharing=turns"]),
    ("ris-lte", ["--sharing=schedule", "--ns3::RisController::TurnDuration=200ms",
                 "--ns3::LteHelper::Scheduler=ns3::TdMtFfMacScheduler"])])
def test_turns_beat_a_shared_pattern(tmp_path, program, turns):
    def goodputs(*options):
        run(program, f"--out={tmp_path}", "--duration=0.6", "--users=3", "--side=12",
            "--blocked", *options)
        return table(tmp_path / "flows.csv")["goodput_mbps"]

    assert np.all(goodputs(*turns) > 1.1 * goodputs())


def test_the_lte_uplink_gains_from_its_own_design(tmp_path):
    def goodputs(*options):
        run("ris-lte", f"--out={tmp_path}", "--duration=0.3", "--side=12", "--blocked", *options)
        return table(tmp_path / "flows.csv")["goodput_mbps"]

    assert goodputs("--traffic=up")[0] > 1.1 * goodputs("--traffic=both")[1] > 1
