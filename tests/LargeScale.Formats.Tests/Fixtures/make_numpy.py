"""Writes the files in the folder numpy with NumPy and SciPy themselves. Run it on x86, whose long double is among them."""

from pathlib import Path

import numpy as np
from scipy import sparse

FOLDER = Path(__file__).parent / "numpy"

# The last row and column are empty, which only the stated shape shows.
A = np.array([[1, 0, 2, 0, 0, 0], [0, 3, 0, 0, 4, 0], [5, 6, 0, 7, 0, 0], [0, 0, 0, 0, 0, 0]], dtype=float)
B = np.array([[1.5, -2], [0, 4], [-3, 0.25], [8, 1]])


def save(name, array, version=None):
    with open(FOLDER / f"{name}.npy", "wb") as file:
        np.lib.format.write_array(file, np.asanyarray(array), version)


def save_sparse(name, matrix, compressed=True, **attributes):
    for attribute, value in attributes.items():
        setattr(matrix, attribute, value)
    sparse.save_npz(FOLDER / f"{name}.npz", matrix, compressed)


def save_members(name, kind="csr", **members):
    np.savez_compressed(FOLDER / f"{name}.npz", format=kind, shape=A.shape, **members)


def matrices():
    csr, coo, bsr, dia = sparse.csr_matrix(A), sparse.coo_matrix(A), sparse.bsr_matrix(A, blocksize=(2, 3)), sparse.dia_matrix(A)
    for matrix in csr, csr.tocsc(), coo, bsr, dia:
        save_sparse(f"a_{matrix.format}", matrix)
    save_sparse("a_stored", csr, compressed=False)
    save_sparse("a_big_endian", csr.copy(), data=csr.data.astype(">f4"), indices=csr.indices.astype(">i8"),
                indptr=csr.indptr.astype(">i8"))
    save_sparse("a_unsorted", sparse.csr_array(([2, 1, 4, 3, 7, 5, 6], [2, 0, 4, 1, 3, 0, 1], [0, 2, 4, 7, 7]), A.shape))
    save_sparse("a_bsr_fortran", bsr.copy(), data=np.asfortranarray(bsr.data))
    save_sparse("a_dia_padded", dia.copy(), data=np.asfortranarray(np.where(outside(dia), np.nan, dia.data)))
    save_members("a_coords", "coo", data=coo.data, coords=(coo.row, coo.col), _is_array=True)
    save("a_dense", A)
    save("a_fortran", np.asfortranarray(A.astype(">i2")))

    repeated = ([1, 2, 4], ([1, 0, 1], [0, 1, 0]))
    save_sparse("repeated", sparse.coo_matrix(repeated, (2, 2), dtype=np.uint8))
    save_sparse("repeated_bool", sparse.coo_matrix(repeated, (2, 2), dtype=bool))
    save_sparse("no_entries", sparse.csc_matrix((2, 2)))


def outside(dia):
    rows = np.arange(dia.data.shape[1]) - dia.offsets[:, None]
    return (rows < 0) | (rows >= dia.shape[0])


def vectors():
    types = [order + kind for order in "<>" for kind in "b1 i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8 f16".split()]
    np.savez_compressed(FOLDER / "types.npz", **{kind: np.array([0, 1, 200 if "u" in kind else -100], kind) for kind in types})
    for major in 1, 2, 3:
        save(f"b_version{major}", B[:, 0].copy(), (major, 0))
    save("b_row", B[:, :1].T)
    save("b_columns", B)
    save("b_columns_fortran", np.asfortranarray(B))


def faults():
    csr = sparse.csr_matrix(A)
    save("objects", csr)
    save("complex", A * 1j)
    save("structured", np.zeros(2, [("shape", "f8"), ("名", "i4")]), (3, 0))
    save("text", np.array([["a", "b"]]))
    save("cube", np.zeros((2, 2, 2)))
    save("nan", np.asfortranarray([[1, 2, 3], [np.nan, 5, 6]]))
    np.savez_compressed(FOLDER / "objects.npz", A=csr)
    np.savez_compressed(FOLDER / "dense.npz", A)
    save_sparse("complex", csr * 1j)
    save_sparse("bad_index", csr.copy(), indices=np.where(csr.indices == 4, 6, csr.indices))
    save_sparse("bad_indptr", csr.copy(), indptr=np.array([0, 4, 2, 7, 7]))
    save_sparse("short_indptr", csr.copy(), indptr=csr.indptr[:-1])
    save_sparse("infinite", csr.copy(), data=np.where(csr.data == 3, np.inf, csr.data))
    save_sparse("huge_shape", sparse.coo_matrix((10**9, 10**9)))
    save_members("no_indices", data=csr.data, indptr=csr.indptr)


for write in matrices, vectors, faults:
    write()
