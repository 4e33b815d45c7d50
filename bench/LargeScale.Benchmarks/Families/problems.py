"""A bound-constrained quadratic or least-squares problem, its residual, and its Matrix Market files."""
import functools
import os

import numpy as np
import scipy.sparse as sp


class Problem:
    """x'Mx/2 + v'x, or |Mx - v|^2/2 if `is_squares`, within bounds."""

    def __init__(self, is_squares, matrix, vector, lower, upper):
        self.is_squares, self.matrix, self.vector = is_squares, sp.csr_matrix(matrix), np.asarray(vector, float)
        self.matrix.sum_duplicates()
        self.matrix.eliminate_zeros()
        self.n = self.matrix.shape[1]
        self.lower, self.upper = (np.broadcast_to(bound, self.n).astype(float) for bound in (lower, upper))
        self.linear = -(self.matrix.T @ self.vector) if is_squares else self.vector
        self.start = np.clip(0.0, self.lower, self.upper)
        self.scale = self.projected_norm(self.start, self.gradient(self.start)) or 1

    def gradient(self, x):
        image = self.matrix @ x
        return self.matrix.T @ (image - self.vector) if self.is_squares else image + self.vector

    def value(self, x, g):
        """Without the constant |b|^2/2 of least squares."""
        return x @ (g + self.linear) / 2

    def held(self, x, g):
        return ((x <= self.lower) & (g > 0)) | ((x >= self.upper) & (g < 0))

    def projected_norm(self, x, g):
        return np.linalg.norm(np.where(self.held(x, g), 0, g))

    def residual(self, x, g=None):
        return self.projected_norm(x, self.gradient(x) if g is None else g) / self.scale

    def diagonal(self):
        return np.asarray(self.matrix.power(2).sum(axis=0)).ravel() if self.is_squares else self.matrix.diagonal()

    def hessian(self):
        if not self.is_squares:
            return self.matrix
        if np.sum(np.diff(self.matrix.indptr).astype(float) ** 2) > 1e8:
            raise ValueError("A'A is too dense to form")
        return (self.matrix.T @ self.matrix).tocsr().sorted_indices()

    def measure(self, x):
        g = self.gradient(x)
        return {
            "feasible": bool(np.all((self.lower <= x) & (x <= self.upper))),
            "residual": float(self.residual(x, g)),
            "objective": float(self.value(x, g)),
            "atBound": round(float(np.mean((x <= self.lower) | (x >= self.upper))), 3),
        }


quadratic, squares = functools.partial(Problem, False), functools.partial(Problem, True)


def write_vector(path, values):
    with open(path, "w") as file:
        file.write(f"%%MatrixMarket matrix array real general\n{len(values)} 1\n")
        file.writelines(f"{value!r}\n" for value in values.tolist())


def write_matrix(path, matrix, is_symmetric):
    entries = (sp.tril(matrix) if is_symmetric else matrix).tocoo()
    with open(path, "w") as file:
        file.write(f"%%MatrixMarket matrix coordinate real {'symmetric' if is_symmetric else 'general'}\n")
        file.write(f"{entries.shape[0]} {entries.shape[1]} {entries.nnz}\n")
        file.writelines(map("%d %d %r\n".__mod__, zip((entries.row + 1).tolist(), (entries.col + 1).tolist(), entries.data.tolist())))


def read(path):
    """A real Matrix Market file; several times faster than SciPy 1.10's reader."""
    with open(path) as file:
        header = file.readline()
        sizes = next(line for line in file if not line.startswith("%")).split()
        body = np.loadtxt(file, ndmin=2)
    if "array" in header:
        return body.ravel()
    matrix = sp.csr_matrix((body[:, 2], (body[:, 0].astype(int) - 1, body[:, 1].astype(int) - 1)), tuple(map(int, sizes[:2])))
    return matrix + sp.tril(matrix, -1).T + sp.triu(matrix, 1).T if "symmetric" in header else matrix


def file_names(folder, is_squares):
    return [os.path.join(folder, f"{name}.mtx") for name in ("Ablu" if is_squares else "Qclu")]


def save(problem, folder):
    os.makedirs(folder, exist_ok=True)
    if os.path.exists(file_names(folder, not problem.is_squares)[0]):
        raise SystemExit(f"{folder} holds a problem of the other form")
    matrix, *vectors = file_names(folder, problem.is_squares)
    write_matrix(matrix, problem.matrix, not problem.is_squares)
    for path, values in zip(vectors, (problem.vector, problem.lower, problem.upper)):
        write_vector(path, values)


def load(folder):
    is_squares = os.path.exists(os.path.join(folder, "A.mtx"))
    return Problem(is_squares, *map(read, file_names(folder, is_squares)))
