# SPDX-License-Identifier: GPL-2.0-only
"""The packet scenarios' files, against calculations that share nothing with the module."""

import os
import pty
import select
import subprocess
import sys

import numpy as np
import pytest
from scipy.io import loadmat, savemat
from support import BIN, refusal, run, shared, table

BANDWIDTH_MHZ = 25 * 0.18
FORWARD = 0.8


def simulate(folder, *options, program="ris-downlink"):
    run(program, f"--out={folder}", "--compare=false", *options)
    return table(folder / "flows.csv")["goodput_mbps"]


def page(array, index):
    return array[:, :, index] if array.ndim == 3 else array


def spans(sizes):
    ends = np.cumsum(sizes)
    return [np.arange(end - size, end) for size, end in zip(sizes, ends)]


def check_sinrs(folder):
    """Each row against an MMSE receiver, and each link's rows against its log-det rate."""
    problem, design = loadmat(folder / "channels.mat"), loadmat(folder / "design.mat")
    rows = table(folder / "sinr.csv")
    assert len(rows) > 10
    links = len(design["rate"])
    antennas = spans(np.ravel(problem.get("rx_antennas", np.ones(links))).astype(int))
    streams = spans(np.broadcast_to(np.ravel(problem.get("streams", 1)).astype(int), links))
    noises = np.broadcast_to(np.ravel(problem["noise"]), links)
    for time in np.unique(rows["time_s"]):
        slot = rows[rows["time_s"] == time]
        (s,) = np.unique(slot["snapshot"]).astype(int) - 1
        theta = design["theta"][:, s, None]
        leaving = theta * page(problem["G"], s)
        if "D" in problem:
            leaving = np.linalg.solve(np.eye(len(theta)) - theta * page(problem["D"], s), leaving)
        heard = (page(problem["Hd"], s) + page(problem["Hr"], s) @ leaving) @ page(design["W"], s)
        sent = np.array([streams[int(row["link"]) - 1][int(row["stream"]) - 1] for row in slot])
        for link in np.unique(slot["link"]).astype(int):
            own = slot["link"] == link
            y = heard[antennas[link - 1]] / np.sqrt(noises[link - 1])

            def covariance(columns):
                return np.eye(len(y)) + y[:, columns] @ y[:, columns].conj().T

            for row, column in zip(slot[own], sent[own]):
                rest = covariance(sent[~own | (sent > column)])
                sinr = np.vdot(y[:, column], np.linalg.solve(rest, y[:, column])).real
                assert row["sinr_db"] == pytest.approx(10 * np.log10(sinr), abs=0.01)
            rate = np.log2(
                abs(np.linalg.det(covariance(sent) @ np.linalg.inv(covariance(sent[~own]))))
            )
            total = np.log2(1 + 10 ** (slot[own]["sinr_db"] / 10)).sum()
            assert total == pytest.approx(rate, abs=0.01)
    return rows


def odd_problem(path):
    """Two surfaces in a row, two transmitters listed out of order, and receivers of all sizes."""
    rng = np.random.default_rng(5)

    def draw(*shape):
        return rng.standard_normal((*shape, 4)) + 1j * rng.standard_normal((*shape, 4))

    between = np.zeros((11, 11, 4), complex)
    between[:6, 6:] = 0.1 * draw(6, 5)
    savemat(
        path,
        {
            "Hd": draw(6, 5),
            "G": draw(11, 5),
            "Hr": 0.2 * draw(6, 11),
            "D": between,
            "elements": [6, 5],
            "tx_antennas": [2, 3],
            "rx_antennas": [1, 3, 2],
            "link_tx": [2, 1, 2],
            "streams": [1, 2, 2],
            "weights": [1.5, 1, 2],
            "power": [2.0, 3.0],
            "noise": [0.1, 0.2, 0.3],
        },
    )
    return path


@pytest.mark.parametrize(
    "program, options",
    [
        ("ris-downlink", []),
        ("ris-downlink", ["--load=1", "--method=bmm"]),
        ("ris-downlink", ["--method=none", "--users=7"]),
        ("ris-downlink", ["--error=0.1", "--phase-period=30", "--delay=10", "--speed=2"]),
        ("ris-d2d", []),
        ("ris-multihop", ["--surfaces=3", "--elements=30"]),
        ("ris-multihop", ["--topology=cascade", "--elements=30"]),
        ("ris-multicell", ["--users=5"]),
        ("ris-own-optimizer", None),
    ],
)
def test_sinr_is_that_of_the_files(tmp_path, program, options):
    run(program, f"--out={tmp_path}", "--duration=0.1", *(options or []))
    check_sinrs(tmp_path)


@pytest.mark.parametrize("program", ["ris-downlink", "ris-d2d"])
def test_replay(tmp_path, program):
    given = odd_problem(tmp_path / "given.mat")
    simulate(tmp_path / "out", f"--channels={given}", program=program)
    rows = check_sinrs(tmp_path / "out")
    assert rows["snapshot"].max() == 4 and rows["time_s"].max() == 0.038
    recorded, original = loadmat(tmp_path / "out" / "channels.mat"), loadmat(given)
    for name in ["Hd", "G", "Hr", "D", "power", "noise", "weights", "link_tx", "streams"]:
        assert np.allclose(recorded[name].ravel(), original[name].ravel(), rtol=1e-12), name


@pytest.mark.parametrize("case", ["guo2020", "d2d", "corridor"])
def test_replay_of_shared_cases(tmp_path, case):
    simulate(tmp_path, f"--channels={shared(f'cases/{case}.mat')}", "--duration=0.05")
    check_sinrs(tmp_path)
    subprocess.run(
        [
            sys.executable,
            "-B",
            shared("tools/check_design.py"),
            tmp_path / "channels.mat",
            tmp_path / "design.mat",
        ],
        check=True,
    )


def test_own_design(tmp_path):
    given, design = odd_problem(tmp_path / "given.mat"), tmp_path / "mine.mat"
    run("ris-solve", f"--input={given}", f"--output={design}", "--method=bmm", "--iterations=3")
    simulate(
        tmp_path / "out", f"--channels={given}", f"--design={design}", program="ris-own-design"
    )
    check_sinrs(tmp_path / "out")
    for name in ["W", "theta", "rate"]:
        assert np.allclose(loadmat(tmp_path / "out" / "design.mat")[name], loadmat(design)[name])


def test_subbands_have_their_own_precoders(tmp_path):
    wide = ["--delay-spread=500", "--duration=0.1", "--subbands=5", "--channel-samples=5"]
    simulate(tmp_path / "a", *wide)
    rows = table(tmp_path / "a" / "sinr-subbands.csv")
    design = loadmat(tmp_path / "a" / "design.mat")
    first = rows[rows["time_s"] == 0]
    assert set(first["subband"]) == {1, 2, 3, 4, 5}
    assert not np.allclose(design["W"][:, :4, 0], design["W"][:, 16:, 0], atol=1e-3)
    rates = design["rate"][(4 * (first["subband"] - 1) + first["link"] - 1).astype(int), 0]
    assert np.all(np.log2(1 + 10 ** (first["sinr_db"] / 10)) > rates - 1e-3)
    # Replayed, each link of each subband is a flow of its own.
    assert len(simulate(tmp_path / "b", f"--channels={tmp_path / 'a' / 'channels.mat'}")) == 20
    again = loadmat(tmp_path / "b" / "design.mat")
    assert again["rate"].sum() == pytest.approx(design["rate"].sum(), rel=0.02)


@pytest.mark.parametrize("method", ["fast", "bmm"])
def test_the_surface_pays(tmp_path, method):
    goodput = {
        name: simulate(tmp_path / name, f"--method={name}").sum()
        for name in (method, "random", "none")
    }
    assert goodput[method] >= 1.1 * max(goodput["random"], goodput["none"])


@pytest.mark.parametrize("model, share", [("lte", 0.4), ("finite-blocklength", 0.8)])
def test_goodput_against_shannon(tmp_path, model, share):
    goodput = simulate(tmp_path, f"--link-model={model}")
    shannon = loadmat(tmp_path / "design.mat")["rate"].mean(axis=1) * BANDWIDTH_MHZ * FORWARD
    assert np.all(goodput < shannon) and goodput.sum() >= share * shannon.sum()


@pytest.mark.parametrize("objective", ["wsr", "minrate", "sumsinr", "minsinr"])
@pytest.mark.parametrize(
    "power, bits", [("total", 0), ("per-antenna", 0), ("total", 1), ("per-antenna", 2)]
)
def test_every_choice_runs(tmp_path, objective, power, bits):
    goodput = simulate(
        tmp_path,
        f"--objective={objective}",
        f"--power={power}",
        f"--bits={bits}",
        "--duration=0.04",
    )
    design, budget = loadmat(tmp_path / "design.mat"), loadmat(tmp_path / "channels.mat")["power"]
    used = (abs(design["W"]) ** 2).sum(axis=1)
    assert goodput.sum() > 0
    assert np.all((4 * used if power == "per-antenna" else used.sum(axis=0)) <= budget * (1 + 1e-6))
    assert np.allclose(design["theta"] ** 2 ** bits if bits else abs(design["theta"]), 1)


def test_minrate_lifts_the_worst_user(tmp_path):
    worst = [simulate(tmp_path / name, f"--objective={name}").min() for name in ("wsr", "minrate")]
    assert worst[1] > worst[0]


def test_runs_repeat(tmp_path):
    def files(name, *options):
        simulate(tmp_path / name, "--duration=0.2", *options)
        return [(tmp_path / name / file).read_bytes() for file in ("flows.csv", "sinr.csv")]

    first = files("a", "--RngRun=3")
    assert files("b", "--RngRun=3") == first
    assert files("c", "--RngRun=3", "--error=0", "--delay=0", "--pilots=0") == first
    assert all(x != y for x, y in zip(files("d", "--RngRun=4"), first))


@pytest.mark.parametrize(
    "option, values, setting",
    [
        ("error", [0, 0.1, 0.5, 1], []),
        # A line of sight ages slowly, and would keep a part of the gain however late the design is.
        (
            "delay",
            [0, 4, 12, 200],
            [
                "--fading=doppler",
                "--coherence=2",
                "--speed=3",
                "--ns3::RisRicianHopModel::KFactor=0",
            ],
        ),
    ],
)
def test_bad_knowledge_costs_the_gain(tmp_path, option, values, setting):
    def goodput(method, value):
        return simulate(
            tmp_path,
            f"--method={method}",
            f"--{option}={value}",
            "--users=1",
            "--duration=3",
            *setting,
        ).sum()

    designed = np.array([goodput("fast", value) for value in values])
    gains = designed - [goodput("random", value) for value in values]
    assert np.all(np.diff(designed) < 0)
    assert abs(gains[-1]) < 0.35 * gains[0]


def test_pilots_make_the_best_size_finite(tmp_path):
    def goodputs(pilots):
        return [
            simulate(
                tmp_path, f"--pilots={pilots}", f"--elements={elements}", "--duration=0.3"
            ).sum()
            for elements in (16, 400, 2500)
        ]

    assert np.argmax(goodputs(0)) == 2
    assert np.argmax(goodputs(0.04)) == 1


def test_mobility_table():
    text = run("ris-mobility", "--speed=0,10", "--period=2,20", "--error=0", "--duration=0.3")
    rows = table(text.splitlines())
    assert [(row["speed_mps"], row["period_ms"]) for row in rows] == [
        (0, 2),
        (0, 20),
        (10, 2),
        (10, 20),
    ]
    assert rows["goodput_mbps"][0] > rows["goodput_mbps"][2] > rows["goodput_mbps"][3]


def test_tshark_reads_the_pcap_files(tmp_path):
    simulate(tmp_path, "--pcap", "--users=1", "--duration=0.05")
    fields = subprocess.run(
        [
            "tshark",
            "-n",
            "-r",
            tmp_path / "node-2-0.pcap",
            "-T",
            "fields",
            "-e",
            "ip.dst",
            "-e",
            "udp.length",
        ],
        capture_output=True,
        text=True,
        check=True,
    ).stdout
    assert fields.splitlines() == ["10.1.0.2\t1408"] * int(
        table(tmp_path / "flows.csv")["rx_packets"][0]
    )


def test_printed_tables(tmp_path):
    lines = run("ris-downlink", "--duration=0.1", f"--out={tmp_path}").splitlines()
    assert "no surface" in lines[3] and "Mbit/s" in lines[5]
    printed = [float(line.split()[4]) for line in lines[6:10]]
    assert printed == pytest.approx(table(tmp_path / "flows.csv")["goodput_mbps"], abs=0.006)
    goodputs = [float(line.split()[6]) for line in run("ris-first").splitlines()]
    assert len(goodputs) == 4 and 0 < max(goodputs) < 1.1 * min(goodputs)


@pytest.mark.parametrize(
    "option, cause",
    [
        ("--channels=absent.mat", "absent.mat"),
        ("--users=0", "users"),
        ("--power-dbm=30", "--tx-power"),
        ("--transpose=G", "need --channels"),
        ("--draws=5", "needs --draw"),
        ("--method=best", "best"),
        ("--subbands=26", "26 subbands"),
        ("--duration=1e-5", "at least one slot of 1 ms"),
        ("--period=0.2 --ns3::RisNetwork::Numerology=2", "at least one slot of 0.25 ms"),
        ("--method=fp --objective=minrate", "fp"),
        ("--ns3::RisSurface::ElementTable=absent.csv", "absent.csv"),
        ("--ns3::RisController::Power=all", "Power"),
    ],
)
def test_mistakes_leave_no_output(tmp_path, option, cause):
    assert cause in refusal("ris-downlink", "--out=out", *option.split(), cwd=tmp_path)
    assert not list(tmp_path.glob("out/*"))


def test_folder_that_cannot_be_made(tmp_path):
    (tmp_path / "file").write_text("mine")
    assert "file/out" in refusal("ris-downlink", "--out=file/out", cwd=tmp_path)


def test_the_replayed_file_is_not_overwritten(tmp_path):
    before = odd_problem(tmp_path / "channels.mat").read_bytes()
    assert "overwritten" in refusal(
        "ris-downlink", "--channels=channels.mat", "--out=.", cwd=tmp_path
    )
    assert (tmp_path / "channels.mat").read_bytes() == before


def test_drawn_channels_have_the_papers_gains(tmp_path):
    run("ris-downlink", f"--draw={tmp_path / 'drawn.mat'}", "--draws=200")
    drawn = loadmat(tmp_path / "drawn.mat")
    assert drawn["G"].shape == (100, 4, 200)
    snr_db = 10 * np.log10(drawn["power"] / drawn["noise"])
    assert snr_db == pytest.approx(169 - 10 * np.log10(240e3))
    for name, exponent, distance in [("G", 2.2, 200), ("Hd", 3.5, np.linalg.norm([200, 30, 10]))]:
        gain_db = 10 * np.log10(np.mean(abs(drawn[name]) ** 2))
        assert gain_db == pytest.approx(-30 - 10 * exponent * np.log10(distance), abs=0.2)


def test_progress_shows_at_a_terminal():
    screen, terminal = pty.openpty()
    with subprocess.Popen([BIN / "ris-downlink", "--duration=300"], stderr=terminal) as program:
        shown = select.select([screen], [], [], 120)[0] and os.read(screen, 1000)
        program.kill()
    assert shown.startswith(b"\r")


def test_the_benchmark_of_simulations_runs():
    output = run("ris-bench", "--quick", "--only=memory,real-time,packets")
    rows = [line.split() for line in output.splitlines() if line.strip()[:1].isdigit()]
    assert len(rows) == 7
    assert all(0 < float(word.strip("()")) < np.inf for row in rows for word in row)


def test_a_design_with_too_much_power_is_refused(tmp_path):
    odd_problem(tmp_path / "given.mat")
    run("ris-solve", "--input=given.mat", "--output=mine.mat", cwd=tmp_path)
    design = loadmat(tmp_path / "mine.mat")
    savemat(tmp_path / "mine.mat", {"W": 2 * design["W"], "theta": design["theta"]})
    options = ["--channels=given.mat", "--design=mine.mat"]
    assert "times a transmitter's power" in refusal("ris-own-design", *options, cwd=tmp_path)
