# SPDX-License-Identifier: GPL-2.0-only
"""Users' own files give the result of the clean file."""

import h5py
import numpy as np
import pytest
import scipy.io
from scipy.sparse import csc_matrix

from array_files import WRITERS, draw, save73, small_problem
from support import ROOT, plain_rates, run

MATLAB = ["mat5", "mat7", "mat73"]


@pytest.fixture
def solve(tmp_path):
    """The design for these variables, or for this file."""
    def solve(problem, *options, writer="mat5"):
        if isinstance(problem, dict):
            WRITERS[writer](tmp_path / "problem", problem)
            problem = tmp_path / "problem"
        run("ris-solve", f"--input={problem}", f"--output={tmp_path / 'design.npz'}",
            "--method=random", "--iterations=5", *options)
        with np.load(tmp_path / "design.npz") as design:
            return {name: design[name] for name in ("W", "theta", "rate")}
    return solve


def assert_same(design, clean):
    assert clean["rate"].sum() > 0
    for name in clean:
        np.testing.assert_allclose(design[name], clean[name], rtol=1e-9, atol=1e-12)


def with_hops():
    between = np.zeros((5, 5), complex)
    between[2:, :2] = draw((3, 2), 4)
    return small_problem(1) | {"D": between, "elements": np.array([2, 3])}


@pytest.mark.parametrize("writer", WRITERS)
def test_rates_are_those_of_the_numbers_that_were_saved(solve, writer):
    problem = with_hops() | small_problem()
    design = solve(problem, writer=writer)
    np.testing.assert_allclose(design["theta"], problem["theta0"], atol=1e-12)
    for s in range(3):
        theta = np.diag(design["theta"][:, s])
        channel = problem["Hd"][..., s] + problem["Hr"][..., s] @ np.linalg.solve(
            np.eye(5) - theta @ problem["D"], theta @ problem["G"][..., s])
        w = design["W"][..., s]
        np.testing.assert_allclose(design["rate"][:, s], plain_rates(channel, w, problem["noise"]),
                                   atol=1e-9)
        assert 1 < np.linalg.norm(w) ** 2 < 2 + 1e-9


@pytest.mark.parametrize("name", ["text", "v6", "v7"])
def test_files_from_octave_itself(solve, name):
    def wave(shape, step):
        return np.exp(1j * step * np.arange(1, np.prod(shape) + 1) ** 2).reshape(shape, order="F")

    between = np.zeros((4, 4), complex)
    between[2, 0], between[3, 1] = 0.5j, 0.25
    clean = {"Hd": wave((2, 2), 0.3), "G": wave((4, 2), 0.7), "Hr": wave((2, 4, 2), 1.1),
             "noise": [0.5, 0.25], "D": between, "elements": [2, 2], "power": 2,
             "weights": [1, 2], "theta0": [1, -1, -1, 1]}
    assert_same(solve(ROOT / "test" / "data" / f"octave-{name}.mat"), solve(clean))


def test_special_matrices_from_octave_itself(solve):
    clean = {"Hd": 2 * np.eye(2), "G": [[1, 0], [0, 1], [1, 1]], "Hr": [[1, -2, 3], [-4, 5, 6]],
             "power": 2, "noise": 1, "theta0": [1j, 1, -1]}
    assert_same(solve(ROOT / "test" / "data" / "octave-kinds-text.mat"), solve(clean))


@pytest.mark.parametrize("writer, kind", [
    *((writer, kind) for writer in ("mat5", "mat73", "npz")
      for kind in ("f8", "f4", "c8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "?")),
    ("npz", "f2"), ("npz", ">c16"), ("npz", ">i2")])
def test_number_types(solve, writer, kind):
    problem = small_problem()
    for name in ("Hd", "G", "Hr"):
        values = problem[name] if "c" in kind else (64 * problem[name]).real
        values = values > 0 if kind == "?" else values
        problem[name] = (abs(values) if "u" in kind else values).astype(kind)
    clean = problem | {name: problem[name].astype(complex) for name in ("Hd", "G", "Hr")}
    assert_same(solve(problem, writer=writer), solve(clean))


@pytest.mark.parametrize("writer", MATLAB)
def test_sparse_arrays(solve, writer):
    clean = with_hops() | {"Hd": np.zeros((2, 3))}
    sparse = {name: csc_matrix(np.squeeze(clean[name]))
              for name in ("Hd", "G", "Hr", "D", "weights", "theta0")}
    assert_same(solve(clean | sparse, writer=writer), solve(clean))
    turned = clean | {name: sparse[name].T for name in ("G", "D")}
    assert_same(solve(turned, "--transpose=G,D", writer=writer), solve(clean))


@pytest.mark.parametrize("writer", WRITERS)
def test_dropped_dimensions_and_turned_vectors(solve, writer):
    for links, antennas in ((2, 3), (1, 3), (2, 1), (1, 1)):
        clean = small_problem(1)
        clean |= {"Hd": clean["Hd"][:links, :antennas], "G": clean["G"][:, :antennas],
                  "Hr": clean["Hr"][:links], "noise": clean["noise"][:links], "weights": 1}
        squeezed = {name: np.squeeze(value) for name, value in clean.items()}
        assert_same(solve(squeezed, writer=writer), solve(clean))


@pytest.mark.parametrize("writer", ["mat7", "mat73", "npz", "octave"])
def test_one_g_beside_many_snapshots(solve, writer):
    problem = small_problem()
    g = problem["G"][..., 0]
    assert_same(solve(problem | {"G": g}, writer=writer),
                solve(problem | {"G": np.stack([g] * 3, axis=2)}))


@pytest.mark.parametrize("writer", MATLAB)
def test_structs(solve, writer):
    problem = small_problem()
    clean = solve(problem)
    channels = {name: problem[name] for name in ("Hd", "G", "Hr")}
    rest = {name: value for name, value in problem.items() if name not in channels}
    other = {"weights": [5.0, 0.0], "power": 7.0, "streams": 9.0}
    for layout in ({"data": problem}, {"a": {"b": problem}}, {"channels": channels, "set": rest},
                   {"channels": channels} | rest, problem | {"other": other}):
        assert_same(solve(layout, writer=writer), clean)
    both = {"first": problem | {"power": 1.0, "G": 0 * problem["G"]}, "second": problem}
    assert_same(solve(both, "--variables=Hd=second.Hd", writer=writer), clean)


@pytest.mark.parametrize("writer", WRITERS)
def test_letter_case_and_unrelated_variables(solve, writer):
    problem = small_problem()
    clean = solve(problem)
    unrelated = {"d": 200.0, "g": np.ones(7), "trials": np.full((3, 4), np.nan)}
    if writer not in ("big-endian", "octave", "hdf5"):
        unrelated |= {"comment": "made on Monday", "settings": {"seed": 1.0}}
    assert_same(solve(unrelated | problem, writer=writer), clean)
    for spell in (str.upper, str.lower):
        assert_same(solve({spell(name): value for name, value in problem.items()}, writer=writer),
                    clean)


def test_a_whole_workspace_in_mat73(solve, tmp_path):
    def add(file):
        inner = file.create_group("#refs#").create_dataset("power", data=[[9.0]])
        file.create_group("a_function").attrs["MATLAB_class"] = np.bytes_("function_handle")
        file.create_dataset("a_string", data=[[7]], dtype="u4").attrs["MATLAB_class"] = "string"
        references = {"data": [[inner.ref]] * 2, "dtype": h5py.ref_dtype}
        file.create_dataset("a_cell", **references).attrs["MATLAB_class"] = np.bytes_("cell")
        file.create_group("structs").create_dataset("G", **references)

    save73(tmp_path / "workspace", small_problem(), add)
    assert_same(solve(tmp_path / "workspace"), solve(small_problem()))


@pytest.mark.parametrize("writer", ["mat5", "mat73", "npz", "octave"])
def test_empty_arrays(solve, writer):
    problem = small_problem()
    empty = np.zeros((0, 0))
    assert_same(solve(problem | {"D": empty, "streams": empty}, writer=writer), solve(problem))
    del problem["theta0"]
    bare = solve(problem | {"G": empty, "Hr": empty}, writer=writer)
    assert bare["theta"].shape == (0, 3)
    for s in range(3):
        np.testing.assert_allclose(bare["rate"][:, s], plain_rates(
            problem["Hd"][..., s], bare["W"][..., s], problem["noise"]), atol=1e-9)


def test_simris_names_and_dbm(solve):
    problem = small_problem() | {"power": 0.1, "noise": 0.001}
    simris = {"D": problem["Hd"], "H": problem["G"], "G": problem["Hr"], "noise": -90,
              "weights": problem["weights"], "theta0": problem["theta0"]}
    assert_same(solve(simris, "--variables=Hd=D,G=H,Hr=G", "--power-dbm=20", "--noise-dbm=0"),
                solve(problem))


def test_transposes(solve):
    problem = small_problem()
    turned = problem | {"G": problem["G"].swapaxes(0, 1), "Hr": problem["Hr"].swapaxes(0, 1).conj()}
    assert_same(solve(turned, "--transpose=G,Hr", "--conjugate=Hr"), solve(problem))


def test_links_in_turns_do_not_interfere(solve):
    problem = small_problem(1) | {"link_resource": [1, 2]}
    design = solve(problem)
    channel = (problem["Hd"][..., 0]
               + problem["Hr"][..., 0] @ (problem["theta0"] * problem["G"][..., 0]))
    alone = np.log2(1 + 2 * np.linalg.norm(channel, axis=1) ** 2 / problem["noise"])
    assert design["W"].shape == (3, 2, 1)
    np.testing.assert_allclose(design["rate"][:, 0], alone, rtol=1e-3)


def test_a_fourth_dimension_holds_subbands(solve):
    problem = small_problem(2) | {"link_resource": [1, 2], "G": draw((5, 3, 2, 2), 5)}
    design = solve(problem)
    for s, k in np.ndindex(2, 2):
        row = problem["Hd"][k, :, s] + (
            problem["Hr"][k, :, s] * problem["theta0"][:, s]) @ problem["G"][:, :, s, k]
        gain = abs(row @ design["W"][:, k, s]) ** 2
        assert design["rate"][k, s] == pytest.approx(np.log2(1 + gain / problem["noise"][k]))


def test_general_power_constraints(solve):
    forms = np.stack([np.diag([1.0, 0, 0]), np.ones((3, 3))], axis=2)
    problem = small_problem(1) | {"constraint_forms": forms, "constraint_limits": [0.01, 0.02]}
    for variables, holds in ((problem, True), (small_problem(1), False)):
        w = solve(variables)["W"][..., 0]
        loads = np.einsum("abj,bk,ak->j", forms, w, w.conj()).real / [0.01, 0.02]
        assert (loads.max() < 1 + 1e-6) == holds


def test_phase_sets_of_each_surface(solve):
    allowed = [0.5j, -0.9, 0.7]
    problem = small_problem() | {"elements": [1, 2, 2], "phase_bits": [1, 0, 0],
                                 "phase_counts": [0, 3, 0], "phase_values": allowed,
                                 "amplitude_min": [1, 1, 0.2], "amplitude_exponent": 2,
                                 "amplitude_offset": 1}
    theta = solve(problem, "--method=bmm")["theta"]
    assert abs(theta[0] ** 2 - 1).max() < 1e-9
    assert abs(theta[1:3, :, None] - allowed).min(axis=2).max() < 1e-9
    np.testing.assert_allclose(abs(theta[3:]),
                               0.8 * ((np.sin(np.angle(theta[3:]) - 1) + 1) / 2) ** 2 + 0.2)


def test_levels_of_each_snapshot(solve):
    problem = small_problem(2)
    changed = {"weights": [3.0, 0.5], "noise": [0.1, 0.2], "power": 5.0}
    design = solve(problem | {f"snapshot_{name}": np.stack(
        [np.atleast_1d(problem[name]), np.atleast_1d(value)], axis=1)
        for name, value in changed.items()})
    for s, clean in enumerate((solve(problem), solve(problem | changed))):
        np.testing.assert_allclose(design["W"][..., s], clean["W"][..., s], atol=1e-12)


def test_designs_are_the_same_in_both_formats(solve, tmp_path):
    design = solve(small_problem())
    run("ris-solve", "--input=problem", "--output=a design.mat", "--method=random",
        "--iterations=5", cwd=tmp_path)
    mat = scipy.io.loadmat(tmp_path / "a design.mat")
    assert {name: value.shape for name, value in mat.items() if name[0] != "_"} == {
        "W": (3, 2, 3), "theta": (5, 3), "rate": (2, 3), "iterations": (1, 3), "seconds": (1, 3)}
    assert_same(mat, design)
