# SPDX-License-Identifier: GPL-2.0-only
"""ris-rays, against a sum over the rays in numpy and against another group's ray tracing."""

import csv

import numpy as np
import pytest
from support import attempt, refusal, run, shared

NODES = """name,role,x,y,z,normal_x,normal_y,normal_z
mast,transmitter,20,9,8,,,
wall,surface,0,0,4,1,0,0
"=left, far",receiver,12,-7,1.5,,,
right,receiver,9,4,1.5,,,
"""
HEADER = ["from", "to", "gain_db", "phase_deg", "delay_ns", "departure_azimuth_deg",
          "departure_elevation_deg", "arrival_azimuth_deg", "arrival_elevation_deg"]
USERS = ["=left, far", "right"]
SIDE = 6


def make_rays():
    random = np.random.default_rng(1)
    pairs = [("mast", "wall")] + [(source, user) for user in USERS for source in ("mast", "wall")]
    return [[source, sink, random.uniform(-75, -60) - 25 * ("wall" not in (source, sink)),
             random.uniform(-180, 180), random.uniform(90, 300), random.uniform(-180, 180),
             random.uniform(-80, 80), random.uniform(-180, 180), random.uniform(-80, 80)]
            for source, sink in pairs for _ in range(6)]


def write(folder, rays, header=HEADER, nodes=NODES):
    (folder / "nodes.csv").write_text(nodes, encoding="utf-8")
    with open(folder / "rays.csv", "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([header] + rays)
    return [f"--nodes={folder}/nodes.csv", f"--rays={folder}/rays.csv", "--frequency=28e9",
            f"--side={SIDE}"]


def numbers(text):
    return np.array([row[1:] for row in csv.reader(text.splitlines())][1:], dtype=float)


def hop(rays, source, sink):
    """The hop's amplitude at each element of the wall, or between the two antennas."""
    y, z = np.mgrid[:SIDE, :SIDE].reshape(2, -1) - (SIDE - 1) / 2
    total = 0
    for ray in (ray for ray in rays if ray[:2] == [source, sink]):
        amplitude = 10**(ray[2] / 20) * np.exp(1j * np.radians(ray[3]))
        if "wall" in (source, sink):
            azimuth, elevation = np.radians(ray[5:7] if source == "wall" else ray[7:9])
            turns = (y * np.cos(elevation) * np.sin(azimuth) + z * np.sin(elevation)) / 2
            amplitude = amplitude * (np.cos(azimuth) > 0) * np.exp(2j * np.pi * turns)
        total = total + amplitude
    return total


def expected_gains(rays):
    direct = np.array([abs(hop(rays, "mast", user)) for user in USERS])
    reflected = np.array([abs(hop(rays, "mast", "wall") * hop(rays, "wall", user)).sum()
                          for user in USERS])
    return 20 * np.log10(np.array([direct, reflected, direct + reflected]).T)


def test_gains_are_the_sums_over_the_rays(tmp_path):
    done = attempt("ris-rays", *write(tmp_path, make_rays()), "--gains")
    assert done.stderr == ""
    assert numbers(done.stdout) == pytest.approx(expected_gains(make_rays()), abs=0.005)
    names = [row[0] for row in csv.reader(done.stdout.splitlines())]
    assert names == ["user", "'=left, far", "right"]


@pytest.mark.parametrize("delay, unit", [("tau (s)", 1e9), ("Delay [µs]", 1e3)])
def test_other_headings_and_units(tmp_path, delay, unit):
    header = ["tx", "rx", "Path loss (dB)", "phase_rad", delay, "AoD (rad)",
              "ZoD (rad)", "AoA (rad)", "ZoA (rad)"]
    rays = [ray[:2] + [-ray[2], np.radians(ray[3]), ray[4] / unit,
                       *np.radians([ray[5], 90 - ray[6], ray[7], 90 - ray[8]])]
            for ray in make_rays()]
    assert numbers(run("ris-rays", *write(tmp_path, rays, header), "--gains")) == \
        pytest.approx(expected_gains(make_rays()), abs=0.005)
    # Only a wide band shows the delays.
    options = ["--duration=0.01", "--subbands=4", "--resource-blocks=100", "--tx-power=20",
               "--compare=0"]
    assert run("ris-rays", *write(tmp_path, rays, header), *options) == \
        run("ris-rays", *write(tmp_path, make_rays()), *options)


def test_names_stay_as_they_are(tmp_path):
    name = "Павел à 東京"
    rays = [[name if cell == "right" else cell for cell in ray] for ray in make_rays()]
    rows = csv.reader(NODES.replace("right", name).splitlines())
    quoted = "".join(",".join(f'"{cell}"' for cell in row) + "\n" for row in rows)
    assert f'"{name}",' in run("ris-rays", *write(tmp_path, rays, nodes=quoted), "--gains")
    assert f"'{name}'" in refusal("ris-rays", *write(tmp_path, rays), "--gains")


def test_packets_get_the_sinr_of_the_gain(tmp_path):
    rays = [ray for ray in make_rays() if USERS[0] not in ray]
    nodes = "".join(line for line in NODES.splitlines(True) if USERS[0] not in line)
    run("ris-rays", *write(tmp_path, rays, nodes=nodes), "--duration=0.02", "--antennas=1",
        "--ns3::RisPhy::NoiseDensity=-170", f"--out={tmp_path}/run")
    sinrs = np.genfromtxt(tmp_path / "run" / "sinr.csv", delimiter=",", names=True)["sinr_db"]
    # 0 dBm in 240 kHz.
    expected = expected_gains(make_rays())[1, 2] + 170 - 10 * np.log10(240e3)
    assert sinrs == pytest.approx(expected, abs=0.02)


def test_the_factory():
    files = [f"--{name}={shared(f'reference/factory-{name}.csv')}" for name in ("nodes", "rays")]
    done = attempt("ris-rays", *files, "--frequency=60e9", "--side=32", "--gains")
    assert done.stderr == ""
    expected = numbers(shared("reference/factory-gains.csv").read_text())
    assert numbers(done.stdout) == pytest.approx(expected, abs=0.005)


def test_an_unknown_node_is_named(tmp_path):
    rays = make_rays()
    rays[7][1] = "ghost"
    line = refusal("ris-rays", *write(tmp_path, rays), "--gains")
    assert "line 9" in line and "'ghost'" in line


@pytest.mark.parametrize("option", ["--gains", "--duration=0.01"])
def test_a_hop_without_rays_is_named(tmp_path, option):
    rays = [ray for ray in make_rays() if ray[:2] != ["wall", "right"]]
    done = attempt("ris-rays", *write(tmp_path, rays), option)
    assert done.returncode == 0
    assert [line for line in done.stderr.splitlines() if "no rays" in line] == [
        f"ris: {tmp_path}/rays.csv has no rays between 'right' and 'wall', so that hop is blocked; "
        "add its rays if it is not"]


SIGHT = ["mast", "wall", -80, 0, 10 / 0.299792458, 180, 0, 0, 0]
ON_AXIS = """name,role,x,y,z,normal_x,normal_y,normal_z
mast,transmitter,10,0,3,,,
wall,surface,0,0,3,1,0,0
right,receiver,9,4,3,,,
"""
OTHERS = [["wall", "right", -80, 0, 50, 10, 0, 150, 0],
          ["mast", "right", -90, 0, 50, 10, 0, 150, 0]]


@pytest.mark.parametrize("rays, warning", [
    ([SIGHT] + OTHERS, ""),
    ([["", "", "dB", "deg", "ns", "deg", "deg", "deg", "deg"], SIGHT] + OTHERS, ""),
    ([SIGHT[:7] + [180, 0]] + OTHERS, "does not point at the other node"),
    ([SIGHT[:4] + [60, 180, 0, 170, 0]] + OTHERS, "from behind"),
    ([SIGHT, SIGHT] + OTHERS, "listed again"),
    ([SIGHT, ["wall", "mast"] + SIGHT[2:]] + OTHERS, "in both directions"),
    ([SIGHT, ["mast", "right"] + [0] * 7] + OTHERS, "row of zeros"),
    ([ray[:4] + [ray[4] * 1e-9] + ray[5:] for ray in [SIGHT] + OTHERS], "below a picosecond")])
def test_unlikely_tables_get_a_warning(tmp_path, rays, warning):
    done = attempt("ris-rays", *write(tmp_path, rays, nodes=ON_AXIS), "--gains")
    assert done.returncode == 0
    assert warning in done.stderr and len(done.stderr.splitlines()) == bool(warning)


def test_missing_options(tmp_path):
    assert "--frequency" in refusal("ris-rays", *write(tmp_path, make_rays())[:2])
    assert "--users" in refusal("ris-rays", *write(tmp_path, make_rays()), "--users=7")


def test_gains_of_other_kinds(tmp_path):
    rays = make_rays()
    options = write(tmp_path, rays) + ["--gains"]
    # Every node stands in front, so a STAR surface has no use of the rays at its back.
    assert numbers(run("ris-rays", *options, "--surface=star")) == \
        pytest.approx(expected_gains(rays), abs=0.01)
    norms = [np.linalg.norm(hop(rays, "mast", "wall")) * np.linalg.norm(hop(rays, "wall", user))
             for user in USERS]
    connected = run("ris-rays", *options, "--surface=connected", f"--group-size={SIDE ** 2}")
    assert numbers(connected)[:, 1] == pytest.approx(20 * np.log10(norms), abs=0.01)
    assert "leave out --gains" in refusal("ris-rays", *options, "--surface=active")
