# SPDX-License-Identifier: GPL-2.0-only
"""Problem files from writers that share no code with the module."""

import itertools
import struct
import zlib

import h5py
import numpy as np
import scipy.io
import scipy.sparse

_REFERENCE_NAMES = itertools.count()


def draw(shape, seed):
    """Complex numbers that single precision holds exactly."""
    parts = np.random.default_rng(seed).integers(-64, 65, (2, *shape)) / 64
    return parts[0] + 1j * parts[1]


def small_problem(snapshots=3):
    """2 links, 3 antennas and 5 elements. With theta0, the method `random` draws no phases."""
    return {"Hd": draw((2, 3, snapshots), 1), "G": draw((5, 3, snapshots), 2),
            "Hr": draw((2, 5, snapshots), 3), "power": 2.0, "noise": np.array([0.5, 0.25]),
            "weights": np.array([1.0, 2.0]),
            "theta0": 1j ** np.arange(5 * snapshots).reshape(5, snapshots)}


def cell(entries, shape=None):
    """A cell array, filled in column-major order."""
    array = np.empty(len(entries), object)
    for index, entry in enumerate(entries):
        array[index] = entry
    return array.reshape(shape or (1, -1), order="F")


def structs(**fields):
    """An array of structs, from a list of values for each field."""
    array = np.empty((1, len(next(iter(fields.values())))), [(name, object) for name in fields])
    for name, values in fields.items():
        array[name] = cell(values)
    return array


def pages(array):
    return list(np.moveaxis(array, -1, 0))


def save_hdf5(path, variables):
    with h5py.File(path, "w") as file:
        file.update(variables)


def _put73(group, name, value):
    def stored(array):
        if not np.iscomplexobj(array):
            return array.astype("u1") if array.dtype == bool else array
        pairs = np.empty(array.shape, [("real", array.real.dtype), ("imag", array.real.dtype)])
        pairs["real"], pairs["imag"] = array.real, array.imag
        return pairs

    def references(entries):
        hidden = group.file.require_group("#refs#")
        pointers = np.empty(np.atleast_2d(entries).shape, h5py.ref_dtype)
        for index, entry in np.ndenumerate(np.atleast_2d(entries)):
            own = str(next(_REFERENCE_NAMES))
            _put73(hidden, own, entry)
            pointers[index] = hidden[own].ref
        return {"data": pointers.T, "dtype": h5py.ref_dtype}

    if isinstance(value, np.ndarray) and value.dtype.names:
        node, kind = group.create_group(name), "struct"
        for field in value.dtype.names:
            node.create_dataset(field, **references(value[field]))
    elif isinstance(value, np.ndarray) and value.dtype == object:
        node, kind = group.create_dataset(name, **references(value)), "cell"
    elif isinstance(value, dict):
        node, kind = group.create_group(name), "struct"
        for field, inner in value.items():
            _put73(node, field, inner)
    elif scipy.sparse.issparse(value):
        node, kind, value = group.create_group(name), "double", value.tocsc()
        node.attrs["MATLAB_sparse"] = np.uint64(value.shape[0])
        node["jc"] = value.indptr.astype("u8")
        if value.nnz:
            node["data"], node["ir"] = stored(value.data), value.indices.astype("u8")
    elif isinstance(value, str):
        node, kind = group.create_dataset(name, data=[[ord(c)] for c in value], dtype="u2"), "char"
        node.attrs["MATLAB_int_decode"] = np.int32(2)
    else:
        array = np.atleast_2d(value)
        kind = {"float64": "double", "float32": "single", "bool": "logical"}.get(
            array.real.dtype.name, array.dtype.name)
        if array.size:
            node = group.create_dataset(name, data=stored(array.T), compression="gzip")
        else:
            node = group.create_dataset(name, data=array.shape, dtype="u8")
            node.attrs["MATLAB_empty"] = np.uint8(1)
    node.attrs["MATLAB_class"] = np.bytes_(kind)


def save73(path, variables, change=None):
    """MAT 7.3 as MATLAB lays it out. `change` may add to the open HDF5 file."""
    with h5py.File(path, "w", userblock_size=512) as file:
        for name, value in variables.items():
            _put73(file, name, value)
        if change:
            change(file)
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(116) + bytes(8) + b"\0\2IM")


def _npz(save, order):
    def write(path, variables):
        with open(path, "wb") as file:
            save(file, **{name: np.array(value, order=order) for name, value in variables.items()})
    return write


def _mat5_element(kind, data, order):
    return struct.pack(order + "II", kind, len(data)) + data + bytes(-len(data) % 8)


def mat5_variable(name, shape, parts, order="<", claimed=None):
    """A double array whose data are the bytes of `parts`, each `claimed` to be that long."""
    body = (_mat5_element(6, struct.pack(order + "II", 6 + 0x800 * (len(parts) - 1), 0), order)
            + _mat5_element(5, struct.pack(f"{order}{len(shape)}i", *shape), order)
            + _mat5_element(1, name.encode(), order))
    for part in parts:
        body += struct.pack(order + "II", 9, claimed or len(part)) + part
    return _mat5_element(14, body, order)


def mat5_cell(name, shape, entries):
    """A cell array that claims this shape, and holds these bytes."""
    return _mat5_element(14, _mat5_element(6, struct.pack("<II", 1, 0), "<")
                         + _mat5_element(5, struct.pack("<2i", *shape), "<")
                         + _mat5_element(1, name.encode(), "<") + entries, "<")


def mat5_compressed(variable):
    data = zlib.compress(variable)
    return struct.pack("<II", 15, len(data)) + data


def save_big_endian(path, variables):
    content = b"MATLAB 5.0 MAT-file".ljust(124) + b"\1\0MI"
    for name, value in variables.items():
        array = np.atleast_2d(value)
        parts = [part.astype(">f8").tobytes("F") for part in (array.real, array.imag)]
        content += mat5_variable(name, array.shape, parts, ">")
    path.write_bytes(content)


def save_octave_text(path, variables):
    """The plain cases of Octave's format. test/data has files from Octave itself."""
    with open(path, "w") as file:
        file.write("# Created by Octave\n")
        for name, value in variables.items():
            array = np.atleast_2d(value).astype(complex)
            file.write(f"# name: {name}\n# type: complex matrix\n")
            if array.ndim == 2:
                file.write("# rows: {}\n# columns: {}\n".format(*array.shape))
            else:
                file.write(f"# ndims: {array.ndim}\n {' '.join(map(str, array.shape))}\n")
                array = array.reshape(-1, 1, order="F")
            for row in array:
                file.write("".join(f" ({z.real:.17g},{z.imag:.17g})" for z in row) + "\n")
            file.write("\n\n")


WRITERS = {
    "mat5": lambda path, variables: scipy.io.savemat(path, variables, appendmat=False),
    "mat7": lambda path, variables: scipy.io.savemat(path, variables, appendmat=False,
                                                     do_compression=True, oned_as="column"),
    "mat73": save73,
    "hdf5": save_hdf5,
    "big-endian": save_big_endian,
    "npz": _npz(np.savez, "C"),
    "npz-fortran": _npz(np.savez, "F"),
    "npz-compressed": _npz(np.savez_compressed, "C"),
    "octave": save_octave_text,
}
