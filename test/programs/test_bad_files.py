# SPDX-License-Identifier: GPL-2.0-only
"""Bad input gets one line that names the file, the variable and the cause, and nothing is lost."""

import io
import os
import resource
import struct
import subprocess
import zipfile

import h5py
import numpy as np
import pytest
from scipy.sparse import csc_matrix

from array_files import (WRITERS, cell, draw, mat5_cell, mat5_compressed, mat5_variable, save73,
                         small_problem)
from support import BIN, is_sanitized, refusal

GOOD = small_problem()
SANITIZED = is_sanitized()


@pytest.fixture
def refuse(tmp_path):
    """The message for these variables, or for the file as it is. An earlier design survives."""
    def refuse(variables=None, *options, writer="mat5"):
        if variables is not None:
            WRITERS[writer](tmp_path / "problem.mat",
                            {name: value for name, value in variables.items() if value is not None})
        (tmp_path / "design.mat").write_text("earlier")
        before = set(tmp_path.iterdir())
        line = refusal("ris-solve", "--input=problem.mat", "--output=design.mat",
                       "--history=history.csv", *options, cwd=tmp_path)
        assert (tmp_path / "design.mat").read_text() == "earlier"
        assert set(tmp_path.iterdir()) == before
        assert "problem.mat: " in line
        return line
    return refuse


def changed(name, place, value):
    array = GOOD[name].copy()
    array[place] = value
    return {name: array}


def hops(*places):
    between = np.zeros((5, 5, 3))
    for place in places:
        between[place] = 1
    return {"D": between, "elements": [1, 2, 2]}


@pytest.mark.parametrize("change, words", [
    *(({name: None}, f"{name} is missing") for name in ("Hd", "G", "Hr", "power", "noise")),
    (changed("G", (3, 1, 2), np.nan), "G is not finite: it has NaN at (4,2,3)"),
    (changed("Hr", (0, 0, 0), complex(0, np.inf)), "Hr is not finite: it has Inf"),
    (changed("Hd", (0, 0, 1), 1e200), "snapshot 2: the direct channel holds a number that is too"),
    ({"Hd": "text"}, "Hd is not an array of numbers"),
    ({"Hd": np.zeros((0, 3)), "Hr": np.zeros((0, 5))}, "empty"),
    ({"G": draw((4, 3, 3), 0)}, "sizes disagree: Hd is 2x3x3, G is 4x3x3 and Hr is 2x5x3"),
    ({"G": GOOD["G"].swapaxes(0, 1)}, "G looks transposed"),
    ({"Hr": GOOD["Hr"].swapaxes(0, 1)}, "Hr looks transposed"),
    ({name: np.moveaxis(value, 2, 0) for name, value in small_problem(7).items()
      if np.ndim(value) == 3}, "snapshots belong in the last dimension"),
    ({"G": GOOD["G"][..., :2]}, "G is 5x3x2: it has 2 snapshots"),
    ({"G": GOOD["G"][..., :0]}, "G is 5x3x0: it has no snapshot"),
    ({"G": draw((5, 3, 3, 2), 0)}, "G is 5x3x3x2"),
    ({"power": 0}, "power is 0 but must be positive"),
    ({"power": 1j}, "power must be real"),
    ({"power": np.zeros((0, 0))}, "power is empty"),
    ({"power": [1, 2]}, "power has 2 values"),
    ({"noise": -90}, "if that is dBm, give --noise-dbm=-90"),
    ({"noise": np.eye(2)}, "noise is 2x2"),
    ({"weights": [1, -1]}, "weights has -1"),
    ({"weights": "equal"}, "weights is not an array of numbers"),
    ({"snapshot_weights": -np.ones((2, 3))}, "snapshot_weights has -1"),
    ({"elements": [2, 2]}, "elements adds up to 4, not to the 5 rows of G"),
    ({"elements": [2.5, 2.5]}, "elements has 2.5"),
    ({"elements": [5, 0]}, "elements has 0"),
    ({"tx_antennas": [2, 2]}, "tx_antennas adds up to 4"),
    ({"rx_antennas": [1, 2]}, "rx_antennas adds up to 3"),
    ({"tx_antennas": [1, 1, 1]}, "link_tx is missing"),
    ({"link_tx": [0, 0]}, "link_tx has 0"),
    ({"link_tx": [1, 2]}, "link_tx has 2"),
    ({"streams": 0}, "streams has 0"),
    ({"theta0": GOOD["theta0"].T}, "theta0 is 3x5 but should have 5 rows"),
    ({"theta0": GOOD["theta0"][:, :2]}, "theta0 has 2 columns for 3 snapshots"),
    ({"theta0": np.arange(5.0)}, "looks like angles"),
    ({"D": 200}, "D is 1x1 but should be 5x5"),
    (hops((1, 0, 2), (3, 1, 2), (0, 4, 2)),
     "snapshot 3: D: the hops between surfaces form a cycle"),
    (hops((1, 2, 0)), "D has a cycle: it joins surface 2 to itself"),
    ({"link_resource": [2, 1]}, "link_resource must count up"),
    ({"link_resource": [1, 2], "tx_resource": 1}, "tx_resource puts the transmitter of link 2"),
    ({"constraint_limits": 1}, "constraint_forms and constraint_limits come together"),
    ({"constraint_limits": 1, "constraint_forms": -np.eye(3)}, "constraint 1"),
    ({"phase_values": [0, 90]}, "phase_values has an amplitude above 1"),
    ({"phase_values": [1, -1], "phase_bits": 1}, "both phase_bits and phase_values"),
    ({"G": cell([np.ones((5, 3)), np.ones((4, 3)), np.ones((5, 3))])}, "its entry 2 is 4x3"),
    ({"G": cell([np.ones((5, 3)), "text", np.ones((5, 3))])}, "entries are not all alike"),
    ({"G": cell([np.ones((5, 3))] * 2 + [np.full((5, 3), np.nan)])}, "entry 3: the array is not"),
    ({"G": None, "G_real": GOOD["G"].real}, "G is missing"),
    ({"G": None, "G_real": GOOD["G"].real, "G_imag": 0}, "its imaginary part is 1x1"),
    ({"G": None, "G_real": GOOD["G"], "G_imag": GOOD["G"].imag}, "must both be real"),
    ({"Hd": 1}, "sizes disagree"),
    ({"Hd": [], "G": [], "Hr": []}, "no direct path and no surface"),
    ({"theta0": np.ones((5, 5, 3))}, "theta0 is 5x5x3 but not diagonal"),
    ({"theta0": 2 * GOOD["theta0"]}, "cannot amplify"),
    ({"ris_format": 3}, "later release"),
    ({"G": None, "a": {"G": GOOD["G"]}, "b": {"G": GOOD["G"]}}, "G could be 'a.G' or 'b.G'"),
    ({"Hr": None, "HR": GOOD["Hr"], "hr": GOOD["Hr"]}, "Hr could be 'HR' or 'hr'"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_faults_in_a_problem(refuse, change, words):
    assert words in refuse(GOOD | change)


@pytest.mark.parametrize("options, words", [
    ("--axes=G:element/tx", "G is 5x3x3, which does not fit the axes element/tx"),
    ("--axes=G:element/1/snapshot", "does not fit"),
    ("--axes=G:element/tx/part", "must have length 2"),
    ("--axes=Hd:part/tx/snapshot,Hr:1/element/snapshot", "does not fit"),
    ("--axes=G:tx/element/snapshot", "sizes disagree"),
    ("--axes=Hd:link/tx/snapshot --rx-antennas=2", "--rx-antennas does not match"),
    ("--rx-antennas=3", "--rx-antennas adds up to 3"),
    ("--streams=1,1,1", "--streams has 3 values"),
    ("--variables=G=", "only be left out together"),
    ("--variables=cascade=G --conjugate=Hr", "with cascade there is no Hr"),
])
def test_options_that_do_not_fit(refuse, options, words):
    assert words in refuse(GOOD, *options.split())


def test_a_mapped_name_that_is_absent(refuse):
    assert "'w' for weights is missing" in refuse(GOOD, "--variables=weights=w")


def test_files_of_other_kinds(refuse, tmp_path):
    path = tmp_path / "problem.mat"
    assert "No such file" in refuse()
    for content, words in ((b"", "empty"), (b"1,2\n3,4\n", "no MAT file"),
                           (b"\x93NUMPY\1\0", "cut off"), (b"\x80\4\x95", "pickle")):
        path.write_bytes(content)
        assert words in refuse()
    path.unlink()
    os.mkfifo(path)
    assert "not a regular file" in refuse()


@pytest.mark.parametrize("writer", WRITERS)
def test_cut_off_files(refuse, tmp_path, writer):
    path = tmp_path / "problem.mat"
    WRITERS[writer](path, dict(reversed(GOOD.items())))
    whole = path.read_bytes()
    for size in (100, 130, len(whole) // 3, len(whole) // 2, len(whole) - 30, len(whole) - 4):
        path.write_bytes(whole[:size])
        assert "cut off" in refuse()


def test_a_cut_names_the_variable(refuse, tmp_path):
    path = tmp_path / "problem.mat"
    WRITERS["mat7"](path, dict(reversed(GOOD.items())))
    path.write_bytes(path.read_bytes()[:-6])
    assert "'Hd'" in refuse()
    WRITERS["octave"](path, dict(reversed(GOOD.items())))
    path.write_text("".join(path.read_text().splitlines(keepends=True)[:-3]))
    assert "Hd: the file is cut off" in refuse()


@pytest.mark.parametrize("writer", ["mat7", "npz", "npz-compressed"])
def test_a_changed_byte_fails_the_checksum(refuse, tmp_path, writer):
    path = tmp_path / "problem.mat"
    WRITERS[writer](path, GOOD | {"G": np.random.default_rng(1).normal(size=(5, 3, 3))})
    content = bytearray(path.read_bytes())
    if writer == "mat7":
        place = 128 + 8 + struct.unpack_from("<I", content, 132)[0] + 300
    else:
        place = zipfile.ZipFile(path).getinfo("Hr.npy").header_offset - 40
    content[place] ^= 1
    path.write_bytes(content)
    assert ": G: " in refuse()


def test_outputs_that_cannot_be_written(tmp_path):
    WRITERS["mat5"](tmp_path / "problem.mat", GOOD)
    before = (tmp_path / "problem.mat").read_bytes()
    for output, words in (("no/design.mat", "No such file"), (".", "directory"),
                          ("./problem.mat", "named twice")):
        line = refusal("ris-solve", "--input=problem.mat", f"--output={output}", cwd=tmp_path)
        assert output in line and words in line
    assert (tmp_path / "problem.mat").read_bytes() == before


@pytest.mark.parametrize("size", [100, 600])
def test_no_room_while_writing(tmp_path, size):
    WRITERS["mat5"](tmp_path / "problem.mat", GOOD)
    (tmp_path / "design.mat").write_text("earlier")
    done = subprocess.run(
        [BIN / "ris-solve", "--input=problem.mat", "--output=design.mat"], cwd=tmp_path, text=True,
        capture_output=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))
    assert (done.returncode, done.stderr) == (
        1, "ris-solve: design.mat: cannot be written: File too large\n")
    assert (tmp_path / "design.mat").read_text() == "earlier"
    assert len(list(tmp_path.iterdir())) == 2


def capped(path, *options, memory=2**30):
    """The exit status and standard error of a run within this memory, and its CPU seconds."""
    if SANITIZED:
        pytest.skip("AddressSanitizer reserves more memory than the cap")
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(
        [BIN / "ris-solve", f"--input={path}", f"--output={path}.npz", *options], text=True,
        capture_output=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (memory, memory)))
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return done.returncode, done.stderr, sum(after[:2]) - sum(before[:2])


def assert_quick_refusal(path, words, *options):
    status, line, seconds = capped(path, *options)
    assert status == 1 and line.count("\n") == 1 and str(path) in line and words in line, line
    assert seconds < 1


def claim_npz(path, shapes):
    WRITERS["npz"](path, {"power": 1, "noise": 1})
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        for name, shape in shapes.items():
            header = io.BytesIO()
            np.lib.format.write_array_header_1_0(
                header, {"descr": "<f8", "fortran_order": False, "shape": shape})
            archive.writestr(f"{name}.npy", header.getvalue() + bytes(8))


def claim_mat(path, shapes, wrap=bytes):
    WRITERS["mat5"](path, {"power": 1, "noise": 1})
    with open(path, "ab") as file:
        for name, shape in shapes.items():
            file.write(wrap(mat5_variable(name, shape, [bytes(8)],
                                          claimed=8 * int(np.prod(shape)) % 2**32)))


def claim_octave(path, shapes):
    WRITERS["octave"](path, {"power": 1, "noise": 1})
    with open(path, "a") as file:
        for name, shape in shapes.items():
            file.write(f"# name: {name}\n# type: matrix\n# ndims: 3\n"
                       + " {} {} {}\n 0\n\n".format(*shape))


def claim_73(path, shapes):
    def add(file):
        for name, shape in shapes.items():
            dataset = file.create_dataset(name, shape[::-1], "f8", chunks=(1, 1, 1))
            dataset[0, 0, 0] = 1
    save73(path, {"power": 1.0, "noise": 1.0}, add)


def claim_hdf5(path, shapes):
    with h5py.File(path, "w") as file:
        file.update(power=1.0, noise=1.0)
        for name, shape in shapes.items():
            file.create_dataset(name, shape, "f8", chunks=(1, 1, 1))[0, 0, 0] = 1


def claim_cells(path, shapes):
    """Each channel is the only entry of a cell array."""
    WRITERS["mat5"](path, {"power": 1, "noise": 1})
    with open(path, "ab") as file:
        for name, shape in shapes.items():
            entry = mat5_variable("", shape, [bytes(8)], claimed=8 * int(np.prod(shape)) % 2**32)
            file.write(mat5_compressed(mat5_cell(name, (1, 1), entry)))


def claim_parts(path, shapes):
    claim_npz(path, {f"{name}_{part}": shape for name, shape in shapes.items()
                     for part in ("real", "imag")})


def sizes(r=1, t=1, n=1, s=1):
    return {"Hd": (r, t, s), "G": (n, t, s), "Hr": (r, n, s)}


CLAIMS = [claim_npz, claim_mat, lambda path, shapes: claim_mat(path, shapes, mat5_compressed),
          claim_octave, claim_73, claim_hdf5, claim_cells, claim_parts]


@pytest.mark.parametrize("claim", CLAIMS)
@pytest.mark.parametrize("shapes, words", [
    (sizes(n=2**20 + 1), "G: 1048577 elements are over the limit of 1048576"),
    (sizes(t=4097), "4097 transmit antennas are over the limit"),
    (sizes(r=2**31 - 1), "receive antennas are over the limit"),
    (sizes(s=10**7 + 1), "snapshots are over the limit"),
    (sizes(t=4096, n=2**16), "numbers a snapshot are over the limit"),
    (sizes(n=10**4, s=10**6), "G: 10000000000 numbers are over the limit"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_sizes_past_the_limits(tmp_path, claim, shapes, words):
    claim(tmp_path / "claim", shapes)
    assert_quick_refusal(tmp_path / "claim", words)


@pytest.mark.parametrize("claim", CLAIMS)
def test_sizes_within_the_limits_that_the_data_does_not_bear_out(tmp_path, claim):
    claim(tmp_path / "claim", sizes(n=10**4, s=10**4) | {"Hd": (1, 1, 1)})
    assert_quick_refusal(tmp_path / "claim", "G: the file is cut off or damaged")
    assert_quick_refusal(tmp_path / "claim", "G: the file is cut off or damaged",
                         "--axes=G:element/tx/snapshot")


def test_limits_hold_for_named_axes_and_cascades(tmp_path):
    path = tmp_path / "claim"
    claim_npz(path, {"A": (1, 1, 2**40), "B": (2**13, 2**10, 2**10), "C": (2**14, 1, 1, 2**13)})
    for words, axes in (("links are over the limit", "element/tx/link"),
                        ("numbers are over the limit", "element/tx/snapshot")):
        assert_quick_refusal(path, words, "--variables=Hd=,cascade=A", f"--axes=cascade:{axes}")
    assert_quick_refusal(path, "over the limit", "--variables=Hd=,cascade=B")
    assert_quick_refusal(path, "cut off or damaged", "--variables=Hd=,cascade=C")


def test_containers_that_claim_too_many_entries(tmp_path):
    path = tmp_path / "claim"
    WRITERS["mat5"](path, {name: value for name, value in GOOD.items() if name != "G"})
    with open(path, "ab") as file:
        file.write(mat5_cell("G", (2**31 - 1, 2**31 - 1), mat5_variable("", (1, 1), [bytes(8)])))
    assert_quick_refusal(path, "more variables than the limit")


def test_a_cell_that_holds_itself(tmp_path):
    def add(file):
        loop = file.create_dataset("G", (2, 1), h5py.ref_dtype)
        loop.attrs["MATLAB_class"] = np.bytes_("cell")
        loop[...] = np.full((2, 1), loop.ref)
    save73(tmp_path / "loop", {name: value for name, value in GOOD.items() if name != "G"}, add)
    status, line, _ = capped(tmp_path / "loop")
    assert status == 1 and "G is not an array of numbers" in line


def test_a_long_compressed_cell_array_is_read_in_one_pass(tmp_path):
    count = 20_000
    WRITERS["mat7"](tmp_path / "long", {"Hd": cell([np.ones((1, 1))] * count), "G": 1, "Hr": 1,
                                        "power": 1, "noise": 1})
    status, line, seconds = capped(tmp_path / "long", "--method=none")
    assert (status, line) == (0, "") and seconds < 20
    assert np.load(tmp_path / "long.npz")["rate"] == pytest.approx(np.ones((1, count)))


class Touch:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return open, (str(self.path), "w")


def test_a_pickle_is_never_loaded(refuse, tmp_path):
    pickled = np.array(Touch(tmp_path / "loaded"), object)
    with open(tmp_path / "problem.mat", "wb") as file:
        np.save(file, pickled)
    assert "pickle" in refuse()
    with open(tmp_path / "problem.mat", "wb") as file:
        np.savez(file, **GOOD | {"G": pickled})
    assert "G is not an array of numbers: it holds Python objects" in refuse()
    assert not (tmp_path / "loaded").exists()


def test_hdf5_reads_no_other_file(refuse, tmp_path):
    WRITERS["hdf5"](tmp_path / "other.h5", GOOD)
    layout = h5py.VirtualLayout(GOOD["G"].shape, complex)
    layout[...] = h5py.VirtualSource(str(tmp_path / "other.h5"), "G", GOOD["G"].shape)
    for link in (lambda file: file.create_virtual_dataset("G", layout),
                 lambda file: file.update(G=h5py.ExternalLink("other.h5", "G"))):
        with h5py.File(tmp_path / "problem.mat", "w") as file:
            file.update({name: value for name, value in GOOD.items() if name != "G"})
            link(file)
        assert "G" in refuse()


def test_more_than_fits_the_memory(tmp_path):
    WRITERS["mat7"](tmp_path / "sparse", {"Hd": np.ones((1, 1000)), "G": csc_matrix((66000, 1000)),
                                          "Hr": csc_matrix((1, 66000)), "power": 1, "noise": 1})
    assert_quick_refusal(tmp_path / "sparse", "there is not enough memory")


def test_a_file_past_the_limit(tmp_path):
    with open(tmp_path / "huge", "wb") as file:
        file.truncate(2**34 + 1)
    assert_quick_refusal(tmp_path / "huge", "bytes are over the limit")


def test_a_sparse_d_that_stands_for_a_huge_hop(tmp_path):
    n = 200_000
    WRITERS["mat7"](tmp_path / "sparse", {
        "Hd": 1, "G": csc_matrix((n, 1)), "Hr": csc_matrix((1, n)), "power": 1, "noise": 1,
        "D": csc_matrix(([1.0], ([n - 1], [0])), (n, n)), "elements": [n // 2, n // 2]})
    assert_quick_refusal(tmp_path / "sparse", "D: ")


def test_a_huge_unrelated_array_is_not_inflated(tmp_path):
    WRITERS["npz"](tmp_path / "bomb", GOOD)
    with zipfile.ZipFile(tmp_path / "bomb", "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        with archive.open("zeros.npy", "w") as member:
            np.lib.format.write_array_header_1_0(
                member, {"descr": "|u1", "fortran_order": False, "shape": (2**28,)})
            for _ in range(256):
                member.write(bytes(2**20))
    status, line, seconds = capped(tmp_path / "bomb")
    assert (status, line) == (0, "") and seconds < 1


@pytest.mark.skipif(SANITIZED, reason="AddressSanitizer needs more memory")
def test_16384_elements_solve_in_200_mb(tmp_path):
    n = 16384
    WRITERS["mat5"](tmp_path / "large", {"Hd": draw((4, 4), 1), "G": draw((n, 4), 2) / n,
                                         "Hr": draw((4, n), 3), "power": 1, "noise": 1})
    # A process starts with its parent's peak, so the parent must not be this large one.
    done = subprocess.run(["/usr/bin/time", "-f", "%M", BIN / "ris-solve", "--input=large",
                           "--output=design.mat", "--iterations=30"],
                          cwd=tmp_path, check=True, capture_output=True, text=True)
    assert int(done.stderr) * 1024 < 200e6


def test_too_many_variables(tmp_path):
    with zipfile.ZipFile(tmp_path / "many", "w") as archive:
        for index in range(100_001):
            archive.writestr(f"{index}.npy", b"")
    assert_quick_refusal(tmp_path / "many", "more variables than the limit")


def test_hdf5_adds_no_lines_of_its_own(refuse, tmp_path):
    """After failing in an object's header, HDF5 complains at exit that it cannot shut down."""
    save73(tmp_path / "problem.mat", GOOD)
    with h5py.File(tmp_path / "problem.mat") as file:
        header_size = file.userblock_size + h5py.h5o.get_info(file["G"].id).addr + 8
    with open(tmp_path / "problem.mat", "r+b") as file:
        file.seek(header_size)
        file.write(struct.pack("<I", 2**20))
    assert "damaged" in refuse()
