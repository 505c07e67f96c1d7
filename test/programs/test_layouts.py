# SPDX-License-Identifier: GPL-2.0-only
"""Arrays in the layouts that researchers save mean what the standard layout means."""

import re
import shlex

import h5py
import numpy as np
import pytest
from scipy.linalg import block_diag

from array_files import WRITERS, cell, draw, pages, structs
from support import attempt, refusal, run

MATLAB = ["mat5", "mat7", "mat73"]
LEVELS = {"power": 2.0, "noise": 0.5}
R, T, N, S = 4, 6, 7, 3
HOPS = {"Hd": draw((R, T, S), 1), "G": draw((N, T, S), 2), "Hr": draw((R, N, S), 3)}
ONE = {name: hop[..., 0] for name, hop in HOPS.items()}


def samples_first(array):
    return np.moveaxis(array, -1, 0)


def adjoint(array):
    return array.conj().swapaxes(0, 1)


class Solver:
    """Runs ris-solve with given phases, so that equal channels give equal results."""

    def __init__(self, folder):
        self.folder = folder
        self.warnings = self.summary = None

    def save(self, variables, writer="mat5", name="problem"):
        WRITERS[writer](self.folder / name, variables)
        return name

    def arguments(self, problem, options, writer):
        files = problem if isinstance(problem, str) else self.save(LEVELS | problem, writer)
        return ("ris-solve", f"--input={files}", "--output=design.npz", "--method=random",
                "--iterations=5", *shlex.split(options))

    def __call__(self, problem, options="", writer="mat5"):
        done = attempt(*self.arguments(problem, options, writer), cwd=self.folder)
        assert done.returncode == 0, done.stderr
        self.warnings, self.summary = done.stderr, done.stdout
        return np.load(self.folder / "design.npz")["rate"]

    def refusal(self, problem, options="", writer="mat5"):
        return refusal(*self.arguments(problem, options, writer), cwd=self.folder)

    def assert_means(self, standard, problem, options="", writer="mat5"):
        """The form gives the standard layout's rates, and no warning."""
        rates = self(problem, options, writer)
        assert self.warnings == ""
        clean = self(standard, writer="npz")
        assert clean.sum() > 0
        np.testing.assert_allclose(rates, clean, rtol=1e-6, atol=1e-9)


@pytest.fixture
def solve(tmp_path):
    return Solver(tmp_path)


@pytest.mark.parametrize("seed", range(24))
def test_axes_in_any_order(solve, seed):
    """Two pairs, with 2 receive and 3 transmit antennas each."""
    random = np.random.default_rng(seed)
    split = {"Hd": ((2, 2, 3, 2, S), "rx link tx transmitter snapshot"),
             "G": ((N, 3, 2, S), "element tx transmitter snapshot"),
             "Hr": ((2, 2, N, S), "rx link element snapshot")}
    variables, options = {}, []
    for name, (shape, axes) in split.items():
        array, axes = HOPS[name].reshape(shape, order="F"), axes.split()
        if random.random() < 0.3:
            array, axes = np.stack([array.real, array.imag]), ["part", *axes]
        if random.random() < 0.3:
            array, axes = array[None], ["1", *axes]
        order = random.permutation(len(axes))
        variables[name] = array.transpose(order)
        options.append(f"{name}:{'/'.join(axes[i] for i in order)}")
    writer = list(WRITERS)[seed % len(WRITERS)]
    solve.assert_means(HOPS | {"rx_antennas": [2, 2], "tx_antennas": [3, 3]}, variables,
                       "--axes=" + ",".join(options), writer)


@pytest.mark.parametrize("writer", ["mat5", "npz", "hdf5"])
def test_axes_of_length_one_may_be_named_or_left_out(solve, writer):
    page_per_user = ONE | {"Hd": ONE["Hd"].T[None], "Hr": ONE["Hr"].T[:, None]}
    for axes in ("Hd:rx/tx/link,Hr:element/rx/link", "Hd:tx/link,Hr:element/link",
                 "Hd:1/tx/link/snapshot,Hr:element/1/rx,G:element/tx/snapshot"):
        solve.assert_means(ONE, page_per_user, f"--axes={axes}", writer)


def test_a_file_for_each_channel(solve, tmp_path):
    for name, hop in HOPS.items():
        np.save(tmp_path / name, np.asfortranarray(hop) if name == "G" else hop)
        solve.save({"H": hop} | LEVELS, "hdf5" if name == "G" else "mat7", f"{name}-hop.data")
    solve.assert_means(HOPS, "Hd.npy,G.npy,Hr.npy," + solve.save(LEVELS, name="levels.mat"))
    files = "Hd-hop.data,G-hop.data,Hr-hop.data"
    line = solve.refusal(files)
    advice = re.search(r"; (--variables=\S+) would fit", line)[1]
    solve.assert_means(HOPS, files, advice)
    solve.save({"power": 3.0}, name="other.mat")
    assert "power could be" in solve.refusal(f"{files},other.mat", advice)
    assert "absent.npy: cannot be read" in solve.refusal("Hd.npy,absent.npy")
    assert "named twice" in solve.refusal("Hd.npy,G.npy,Hr.npy", "--history=G.npy")


def test_a_path_with_a_comma_is_one_file(solve):
    solve.assert_means(HOPS, solve.save(HOPS | LEVELS, name="a,b.mat"))


def test_parts_in_variables_files_and_groups(solve, tmp_path):
    for names in (("_real", "_imag"), ("_Re", "_Im"), ("Real", "Imag"), ("/real", "/imag")):
        parts = {name + ending: part for name, hop in HOPS.items()
                 for ending, part in zip(names, (hop.real, hop.imag))}
        solve.assert_means(HOPS, parts, writer="hdf5")
    np.save(tmp_path / "to_real", HOPS["G"].real)
    np.save(tmp_path / "to_imag", HOPS["G"].imag)
    rest = solve.save(LEVELS | {"Hd": HOPS["Hd"], "Hr": HOPS["Hr"]}, name="rest")
    solve.assert_means(HOPS, f"{rest},to_real.npy,to_imag.npy", "--variables=G=to")


def test_hdf5_groups_and_attributes(solve, tmp_path):
    with h5py.File(tmp_path / "set.h5", "w", userblock_size=1024) as file:
        for group, scale in (("train", 0.5), ("test", 1)):
            for name, hop in HOPS.items():
                file.create_dataset(f"{group}/{name}", data=(scale * hop).astype("c8"),
                                    compression="gzip")
        file.attrs.update(LEVELS, author="someone")
        file["names"], file["nothing"] = [b"a", b"b"], h5py.Empty("f8")
    assert "Hd could be 'test.Hd' or 'train.Hd'" in solve.refusal("set.h5")
    solve.assert_means(HOPS, "set.h5", "--variables=Hd=/test/Hd")


@pytest.mark.parametrize("writer", MATLAB)
def test_cells_and_structs_of_snapshots(solve, writer):
    lists = {name: pages(hop) for name, hop in HOPS.items()}
    solve.assert_means(HOPS, {name: cell(value, (S, 1)) for name, value in lists.items()},
                       writer=writer)
    solve.assert_means(HOPS, {"runs": structs(**lists, note=["a"] * S)}, writer=writer)
    solve.assert_means(HOPS, {"runs": cell([{name: value[s] for name, value in lists.items()}
                                            for s in range(S)])}, writer=writer)
    parts = {"G_real": cell(pages(HOPS["G"].real)), "G_imag": cell(pages(HOPS["G"].imag))}
    solve.assert_means(HOPS, {"Hd": HOPS["Hd"], "Hr": HOPS["Hr"]} | parts, writer=writer)


@pytest.mark.parametrize("writer", MATLAB)
def test_a_value_in_each_snapshots_struct_is_not_taken_for_one_per_link(solve, writer):
    hops = {"Hd": HOPS["Hd"][:S], "G": HOPS["G"], "Hr": HOPS["Hr"][:S]}
    lists = {name: pages(hop) for name, hop in hops.items()}
    noise = [0.1, 1.0, 10.0]
    solve.assert_means(hops | {"snapshot_noise": [noise] * S, "weights": [1, 2, 3]},
                       {"runs": structs(**lists, noise=noise, weights=[[1.0, 2, 3]] * S)},
                       writer=writer)
    assert "differs between the snapshots" in solve.refusal(
        {"runs": structs(**lists, streams=[1.0, 1.0, 2.0])}, writer=writer)


@pytest.mark.parametrize("writer", MATLAB)
def test_cells_of_users_and_pairs(solve, writer):
    users = {name: np.split(HOPS[name], [1]) for name in ("Hd", "Hr")}
    solve.assert_means(HOPS | {"rx_antennas": [1, 3], "weights": [1, 4]},
                       {"user": structs(**users, weights=[1.0, 4.0]), "G": HOPS["G"]},
                       "--axes=Hd:rx/tx/snapshot/link,Hr:rx/element/snapshot/link", writer)
    blocks = [np.split(half, [1]) for half in np.split(ONE["Hd"], [2], axis=1)]
    pairs = {"G": cell(np.split(ONE["G"], [2], axis=1)), "Hr": cell(np.split(ONE["Hr"], [1]))}
    axes = "--axes=Hd:rx/tx/link/transmitter,G:element/tx/transmitter,Hr:rx/element/link"
    for direct in (cell(sum(blocks, []), (2, 2)), cell([cell(half) for half in blocks])):
        solve.assert_means(ONE | {"rx_antennas": [1, 3], "tx_antennas": [2, 4]},
                           pairs | {"Hd": direct}, axes, writer)


def test_a_page_per_surface(solve):
    standard = {"Hd": ONE["Hd"], "G": ONE["G"][:6], "Hr": ONE["Hr"][:, :6], "phase_bits": [1, 2]}
    solve.assert_means(standard | {"elements": [3, 3]},
                       standard | {"G": np.stack(np.split(standard["G"], 2))},
                       "--axes=G:surface/element/tx")


@pytest.mark.parametrize("writer", ["mat5", "npz", "hdf5"])
def test_no_direct_path_and_no_surface(solve, writer):
    blocked = HOPS | {"Hd": 0 * HOPS["Hd"]}
    solve.assert_means(blocked, HOPS, "--variables=Hd=", writer)
    for nothing in (0, np.zeros((0, 0))):
        solve.assert_means(blocked, HOPS | {"Hd": nothing}, writer=writer)
    solve.assert_means(HOPS | {"G": [], "Hr": []}, HOPS, "--variables=G=,Hr=", writer)


def test_two_vectors_are_one_antenna_at_each_end(solve):
    g, hr = ONE["G"][:, :1].real, ONE["Hr"][:1].real
    for to, back in ((g, hr), (g.T, hr), (g, hr.T), (g.T, hr.T)):
        solve.assert_means({"Hd": [[0]], "G": g, "Hr": hr}, {"G": to, "Hr": back},
                           "--variables=Hd=")


def test_counts_from_the_command_line(solve):
    standard = HOPS | {"rx_antennas": [2, 2], "tx_antennas": [2, 4], "streams": [2, 2]}
    solve.assert_means(standard, HOPS | {"rx_antennas": [1, 3]},
                       "--rx-antennas=2 --tx-antennas=2,4 --streams=2")


@pytest.mark.parametrize("rows, columns", [(R, T), (R, 2), (1, T), (R, 1)])
def test_cascaded_channels(solve, rows, columns):
    hops = {"Hd": HOPS["Hd"][:rows, :columns], "G": HOPS["G"][:, :columns], "Hr": HOPS["Hr"][:rows]}
    hops["Hr"] = hops["Hr"] * (np.arange(N) != 2)[:, None]
    products = np.einsum("rns,nts->ntrs", hops["Hr"], hops["G"])
    solve.assert_means(hops, {"Hd": hops["Hd"], "H": products}, "--variables=cascade=H")
    solve.assert_means(hops, {"Hd": hops["Hd"], "cascade": cell(pages(products))})
    solve.assert_means(hops, {"Hd": hops["Hd"], "cascade": products.T.conj()},
                       "--axes=cascade:snapshot/link/tx/element --conjugate=cascade", "npz")


def test_cascades_that_do_not_factor_lose_what_the_svd_says(solve):
    products = np.einsum("rn,nt->ntr", ONE["Hr"], ONE["G"]) + 0.2 * draw((N, T, R), 9)
    left, values, right = np.linalg.svd(products)
    rates = solve({"Hd": ONE["Hd"], "cascade": products})
    share = float(re.search(r"lose ([\d.]+)%", solve.warnings)[1])
    assert share == pytest.approx(100 * (values[:, 1:] ** 2).sum() / (values ** 2).sum(), rel=0.01)
    nearest = {"Hd": ONE["Hd"], "G": left[:, :, 0] * values[:, :1], "Hr": right[:, 0].T}
    np.testing.assert_allclose(rates, solve(nearest), rtol=1e-6, atol=1e-9)


WORKSPACE = dict.fromkeys("ABCEFIJKLMNOP", 1.0) | {"snr": np.arange(9.0)}


@pytest.mark.parametrize("standard, problem", [
    (HOPS, WORKSPACE | dict(zip(("direct", "to ris", "from_ris"), HOPS.values()))),
    (HOPS, dict(zip("DHG", HOPS.values()))),
    (HOPS, {name: samples_first(hop) for name, hop in HOPS.items()}),
    (HOPS, {name: hop.T for name, hop in HOPS.items()}),
    (HOPS, {name.upper() + "$'": samples_first(hop) for name, hop in HOPS.items()}),
    (HOPS, HOPS | {"Hd": HOPS["Hd"].swapaxes(0, 1), "Hr": HOPS["Hr"].swapaxes(0, 1)}),
    (HOPS, {name: np.stack([hop.real, hop.imag], axis=3) for name, hop in HOPS.items()}),
    (HOPS, {"Hd": HOPS["Hd"], "Q": np.einsum("rns,nts->ntrs", HOPS["Hr"], HOPS["G"])}),
    ({"Hd": HOPS["Hd"][:1, :1], "G": HOPS["G"][:, :1], "Hr": HOPS["Hr"][:1]},
     {"Hd": HOPS["Hd"][0, 0], "G": HOPS["G"][:, 0].T, "Hr": HOPS["Hr"][0].T}),
    ({"Hd": HOPS["Hd"][:1, :1], "G": HOPS["G"][:, :1], "Hr": HOPS["Hr"][:1]},
     {"Hd": HOPS["Hd"][0, 0], "G": HOPS["G"][:, 0], "Hr": HOPS["Hr"][0]}),
    (HOPS | {"Hd": 0}, {"G": HOPS["G"], "Hr": HOPS["Hr"]}),
])
def test_a_refusal_gives_options_that_work(solve, standard, problem):
    line = solve.refusal(problem, writer="npz")
    largest = max(problem.values(), key=np.size)
    assert "x".join(map(str, largest.shape)) in line or "resources" in line
    advice = re.search(r"; ('?--[^;]*) would fit", line)[1]
    solve.assert_means(standard, problem, advice, "npz")


def test_textbook_columns(solve):
    rows = {"Hd": ONE["Hd"][:1], "G": ONE["G"], "Hr": ONE["Hr"][:1]}
    columns = rows | {"Hd": adjoint(rows["Hd"]), "Hr": adjoint(rows["Hr"])}
    solve(columns)
    assert solve.warnings.startswith("ris: problem: Hd and Hr are transposed to fit")
    conjugate, transpose = re.findall(r"--\w+=\w+,\w+", solve.warnings)
    solve.assert_means(rows, columns, conjugate)
    solve.assert_means(rows | {"Hd": columns["Hd"].T, "Hr": columns["Hr"].T}, columns, transpose)


def test_the_advice_on_textbook_columns_with_samples_first_names_the_conjugation(solve):
    columns = {name: samples_first(hop if name == "G" else adjoint(hop))
               for name, hop in HOPS.items()}
    advice = re.search(r"; (\S+) would fit, with (\S+)", solve.refusal(columns))
    solve.assert_means(HOPS, columns, " ".join(advice.groups()))


def test_parts_that_would_be_dropped_or_taken_for_snapshots(solve):
    solve(ONE | {"Hd": ONE["Hd"].real, "Hd_imag": ONE["Hd"].imag})
    assert "Hd is real, and 'Hd_imag' is not read" in solve.warnings
    parts = {name: np.stack([hop.real, hop.imag], -1) for name, hop in ONE.items()}
    solve(parts)
    solve.assert_means(ONE, parts, re.search(r"--axes=\S+", solve.warnings)[0])


def test_a_power_whose_name_says_dbm(solve):
    solve(ONE | {"P_dBm": 20.0}, "--variables=power=P_dBm")
    assert "is read in watts" in solve.warnings


def test_one_sample_under_the_axes_of_a_data_set(solve):
    solve(ONE | {"Hd": ONE["Hd"][:, 0], "G": ONE["G"][:, :1], "Hr": ONE["Hr"][:1]},
          "--axes=Hd:snapshot/rx/tx", "npz")
    assert "Hd is 4x1, with fewer axes than snapshot/rx/tx" in solve.warnings


def test_a_cell_beside_cells_of_snapshots_has_a_value_per_snapshot(solve):
    hops = {"Hd": HOPS["Hd"][:S], "G": HOPS["G"], "Hr": HOPS["Hr"][:S]}
    noise = [1.0, 0.1, 0.01]
    solve.assert_means(hops | {"snapshot_noise": np.tile(noise, (S, 1))},
                       {name: cell(pages(hop)) for name, hop in hops.items()} |
                       {"noise": cell([np.array([[value]]) for value in noise])})


def test_hdf5_links_and_unwritten_samples(solve, tmp_path):
    with h5py.File(tmp_path / "set.h5", "w") as file:
        file.update(LEVELS | {"Hd": HOPS["Hd"], "G": HOPS["G"], "given": np.ones(R)})
        file.create_dataset("Hr", (R, N, S), complex, chunks=(R, N, 1))[..., 0] = ONE["Hr"]
        file["weights"] = h5py.SoftLink("/given")
    assert "weights is not an array of numbers: it is a link" in solve.refusal("set.h5")
    solve("set.h5", "--variables=weights=given")
    assert "only 1 of the 3 chunks of '/Hr'" in solve.warnings


def test_a_square_matrix_beside_a_transposed_one(solve):
    hops = {"Hd": HOPS["Hd"][:, :R], "G": HOPS["G"][:, :R], "Hr": HOPS["Hr"]}
    turned = hops | {"Hr": hops["Hr"].swapaxes(0, 1)}
    for option in ("--transpose=Hr", "--axes=Hr:element/rx/snapshot"):
        solve(turned, option)
        assert "Hd is square" in solve.warnings
        solve.assert_means(hops, turned, f"{option} {solve.warnings.split()[-1]}")


def test_pages_that_may_be_users(solve):
    problem = ONE | {"Hd": ONE["Hd"].T[None], "Hr": ONE["Hr"].T[None]}
    assert solve(problem).shape == (1, R)
    solve.assert_means(ONE, problem, re.search(r"give (\S+),", solve.warnings)[1])


def test_a_value_from_another_struct(solve):
    name = solve.save({"channel": HOPS, "number": {"power": 2.0}, "noise": 0.5}, name="counts")
    solve(name)
    assert "power is taken from 'number.power'" in solve.warnings
    solve.assert_means(HOPS, name, "--variables=power=number.power")


def test_the_summary_says_how_the_file_was_read(solve):
    solve({"Hd": samples_first(HOPS["Hd"]), "to": ONE["G"], "Hr": adjoint(HOPS["Hr"]),
           "weights": np.ones(R)},
          "--variables=G=to --axes=Hd:snapshot/rx/tx --transpose=Hr --conjugate=Hr --noise-dbm=-90")
    assert [line.strip() for line in solve.summary.split("Read:")[1].splitlines()] == [
        "Hd is 3x4x6, read as snapshot/rx/tx",
        "G ('to' in the file) is 7x6, read as element/tx",
        "Hr is 7x4x3, read as element/rx/snapshot and conjugated",
        "power is 2 W (33.01 dBm) per transmitter",
        "noise is 1e-12 W (-90 dBm) per receive antenna, from --noise-dbm",
        "weights is 1x4"]


class TestDesigns:
    W = draw((T, R, S), 4) / 4
    THETA = 1j ** np.arange(N * S).reshape(N, S)

    @pytest.fixture
    def replay(self, solve):
        def replay(design, options="", problem=HOPS, program=run):
            files = (f"--channels={solve.save(LEVELS | problem)}",
                     f"--design={solve.save(design, name='design')}")
            return program("ris-own-design", *files, "--compare=false", *options.split(),
                           cwd=solve.folder)
        return replay

    @staticmethod
    def table(output):
        return output[output.index("with surface"):]

    def test_layouts(self, replay):
        clean = self.table(replay({"W": self.W, "theta": self.THETA}))
        diagonals = np.stack([np.diag(column) for column in self.THETA.T], axis=2)
        for design, options in (
            ({"W": cell(pages(self.W)), "Theta": diagonals}, ""),
            ({"F": samples_first(self.W), "v": self.THETA.T.conj()},
             "--variables=W=F,theta=v --axes=W:snapshot/tx/stream,theta:snapshot/element "
             "--conjugate=theta"),
            ({"W": self.W, "theta": samples_first(diagonals)},
             "--axes=theta:snapshot/element/element"),
        ):
            assert self.table(replay(design, options)) == clean

    def test_one_design_serves_all_snapshots(self, replay):
        w, theta = self.W[..., :1], self.THETA[:, :1]
        assert (self.table(replay({"W": w[..., 0], "theta": np.diag(theta[:, 0])}))
                == self.table(replay({"W": w.repeat(S, 2), "theta": theta.repeat(S, 1)})))

    def test_a_page_per_pair(self, replay):
        problem = ONE | {"rx_antennas": [2, 2], "tx_antennas": [3, 3], "streams": 2}
        own = draw((3, 2, 2), 5) / 4
        theta = self.THETA[:, 0]
        assert (self.table(replay({"W": own, "theta": theta}, "--axes=W:tx/stream/link", problem))
                == self.table(replay({"W": block_diag(*pages(own)), "theta": theta}, "", problem)))

    @pytest.mark.parametrize("change, words", [
        ({"theta": np.angle(THETA)},
         "design: theta has an amplitude above 1: it looks like angles"),
        ({"theta": 1.1 * THETA}, "design: theta has an amplitude above 1"),
        ({"theta": np.ones((N, N, S))}, "not diagonal"),
        ({"theta": THETA.T}, "--axes=theta:snapshot/element would fit"),
        ({"W": W * [1, 4, 1]}, "design: snapshot 2: W takes"),
        ({"W": samples_first(W)}, "--axes=W:snapshot/tx/stream would fit"),
        ({"W": W[..., :2], "theta": THETA[:, :2]}, "2 snapshots, but the problem file has 3"),
    ])
    def test_faults(self, replay, change, words):
        assert words in replay({"W": self.W, "theta": self.THETA} | change, program=refusal)

    @pytest.mark.parametrize("theta, words", [
        (np.linspace(0, 1, N), "if it holds angles"), (0.5 * THETA, "elements cannot take")])
    def test_doubtful_coefficients(self, replay, theta, words):
        done = replay({"W": self.W, "theta": theta}, program=attempt)
        assert done.returncode == 0 and words in done.stderr


@pytest.mark.parametrize("program", ["ris-downlink", "ris-d2d"])
def test_scenarios_take_the_options_too(solve, program):
    def simulate(problem, *options):
        return run(program, f"--channels={solve.save(LEVELS | problem)}", *options,
                   cwd=solve.folder)
    seen = simulate(HOPS | {"G": HOPS["G"].T}, "--axes=G:snapshot/tx/element", "--rx-antennas=2",
                    "--streams=1,2")
    assert "G is 3x6x7, read as snapshot/tx/element" in seen
    clean = simulate(HOPS | {"rx_antennas": [2, 2], "streams": [1, 2]})
    assert seen.split("\n\n")[1] == clean.split("\n\n")[1]
    assert "need --channels" in refusal(program, "--axes=G:element/tx")
