# SPDX-License-Identifier: GPL-2.0-only
"""Options beside attributes, and what a scenario leaves in its folder."""

import itertools
import subprocess
import sys

import pytest
from support import ROOT, attempt, refusal, run

SHORT = ["--duration=0.05", "--compare=false"]


def downlink(*arguments, cwd=None):
    return run("ris-downlink", *SHORT, *arguments, cwd=cwd)


@pytest.mark.parametrize("option, attribute", [
    ("objective=wsr", "RisController::Objective=minrate"),
    ("method=fast", "RisController::Method=random"),
    ("bits=0", "RisController::Bits=1"),
    ("delay=0", "RisController::Delay=3ms"),
    ("error=0", "RisController::EstimationError=0.3"),
    ("scheduler=fixed", "RisController::Scheduler=ns3::RisProportionalFairScheduler"),
    ("elements=100", "RisSurface::Rows=3"),
    ("coherence=10", "RisScene::CoherenceTime=2ms"),
    ("tx-power=0", "RisPhy::TxPower=30"),
    ("resource-blocks=25", "RisNetwork::ResourceBlocks=50"),
    ("link-model=lte", "RisNetwork::LinkModel=ns3::RisFiniteBlocklengthLinkModel"),
    ("fading=block", "RisRicianHopModel::Fading=doppler"),
])
def test_an_option_at_its_default_beats_the_attribute(option, attribute):
    assert downlink(f"--ns3::{attribute}") != downlink()
    assert downlink(f"--{option}", f"--ns3::{attribute}") == downlink()


def test_attributes_reach_the_stock_examples():
    def wifi(*arguments):
        return run("ris-wifi", "--duration=0.1", *arguments)

    assert wifi("--ns3::RisSurface::Rows=4", "--ns3::RisSurface::Columns=4") == wifi("--side=4")


def test_the_order_of_arguments_does_not_matter():
    arguments = ["--ns3::RisScene::DirectHop=ns3::RisThreeGppHopModel",
                 "--ns3::RisPathLossHopModel::ChannelConditionModel="
                 "ns3::AlwaysLosChannelConditionModel",
                 "--ns3::RisThreeGppHopModel::Scenario=UMa"]
    (printed,) = {downlink(*order) for order in itertools.permutations(arguments)}
    assert printed != downlink(*arguments[:2]) and printed != downlink(*arguments[::2])


def test_a_campaign_sweeps_the_attribute_of_a_default_object(tmp_path):
    (tmp_path / "sweep.toml").write_text(
        'program = "ris-downlink"\n[options]\nduration = 0.05\nusers = 1\n'
        '"ns3::RisThreeGppHopModel::Scenario" = ["UMa", "InH-OfficeMixed"]\n'
        '"ns3::RisScene::DirectHop" = "ns3::RisThreeGppHopModel"\n')
    subprocess.run([sys.executable, "-B", ROOT / "utils" / "campaign.py", "sweep.toml",
                    "--out=out"], cwd=tmp_path, check=True, capture_output=True)
    first, second = (tmp_path / "out" / "results.csv").read_text().splitlines()[1:]
    assert first.split(",")[-2] != second.split(",")[-2]


def test_every_number_of_bits_that_passes_the_check_runs():
    def rate(bits):
        printed = run("ris-downlink", "--duration=0.01", "--elements=9", f"--bits={bits}")
        return float(printed.splitlines()[-1].split()[2])

    assert rate(13) == pytest.approx(rate(0), abs=0.02) == rate(16)
    assert "at most 16" in refusal("ris-downlink", "--bits=17")


def test_warnings_start_with_the_modules_name():
    done = attempt("ris-downlink", "--coherence=10000", "--antennas=1", "--duration=0.3")
    assert done.returncode == 0 and "starves" in done.stderr
    assert all(line.startswith("ris: ") for line in done.stderr.splitlines())
    assert attempt("ris-downlink").stderr == ""


def test_a_failed_run_leaves_nothing(tmp_path):
    assert "subband" in refusal("ris-downlink", "--out=a/b", "--pcap", "--ns3::RisLink::Subband=2",
                                cwd=tmp_path)
    assert not list(tmp_path.iterdir())


def test_an_earlier_runs_files_go(tmp_path):
    downlink("--out=.", "--pcap", cwd=tmp_path)
    subprocess.run([sys.executable, "-B", ROOT / "utils" / "report.py", tmp_path], check=True)
    assert "<th>from node</th><th>to node</th>" in (tmp_path / "report.html").read_text()
    (tmp_path / "notes.txt").write_text("mine")
    downlink("--out=.", "--users=1", cwd=tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {
        "notes.txt", "flows.csv", "flow-nodes.csv", "sinr.csv", "channels.mat", "design.mat",
        "layout.csv", "phases.csv", "coverage.csv"}
    run("ris-wifi", "--out=.", "--side=4", "--duration=0.01", cwd=tmp_path)
    assert not list(tmp_path.glob("*.mat"))
