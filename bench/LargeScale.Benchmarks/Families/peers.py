"""The solvers that are raced, each ended by one referee."""
import ctypes
import os
import subprocess
import sys
import tempfile
import time

import numpy as np
import scipy.optimize


class Referee:
    """Ends a run at the tolerance or at the CPU limit, and counts its iterations."""

    def __init__(self, problem, tolerance, seconds):
        self.problem, self.tolerance, self.limit = problem, tolerance, seconds
        self.restart()

    def restart(self):
        """Leaves loading a library, or compiling one, out of the time."""
        self.began, self.iterations = time.process_time(), 0

    def seconds(self):
        return time.process_time() - self.began

    def is_late(self):
        return self.seconds() > self.limit

    def ends(self, x, g=None):
        self.iterations += 1
        return self.problem.residual(x, g) <= self.tolerance or self.is_late()


def lbfgsb(problem, referee):
    latest = {}

    def evaluate(x):
        latest.update(x=x.copy(), g=problem.gradient(x))
        return problem.value(x, latest["g"]), latest["g"]

    def stop(_):
        if referee.ends(latest["x"], latest["g"]):
            raise StopIteration

    try:
        scipy.optimize.minimize(evaluate, problem.start, jac=True, method="L-BFGS-B", callback=stop,
                                bounds=scipy.optimize.Bounds(problem.lower, problem.upper),
                                options={"ftol": 0, "gtol": 0, "maxiter": 10 ** 6, "maxfun": 10 ** 6})
    except StopIteration:
        pass
    return latest["x"]


def snap(problem, x, g, diagonal):
    """Puts on its bound each variable that a diagonal Newton step would carry there."""
    reach = x - g / np.maximum(diagonal, 1e-300)
    return np.where(reach <= problem.lower, problem.lower, np.where(reach >= problem.upper, problem.upper, x))


def lsq(problem, referee):
    """lsq_linear has no callback, so its progress line is borrowed as one."""
    diagonal, latest = problem.diagonal(), [problem.start]

    def stop(*_):
        state = sys._getframe(1).f_locals
        latest[0] = snap(problem, state["x"], state["g"], diagonal)
        if referee.ends(latest[0]):
            raise StopIteration

    module = sys.modules["scipy.optimize._lsq.trf_linear"]
    module.print_iteration_linear, module.print_header_linear = stop, lambda: None
    try:
        scipy.optimize.lsq_linear(problem.matrix, problem.vector, (problem.lower, problem.upper),
                                  tol=1e-15, lsmr_tol="auto", max_iter=10 ** 4, verbose=2)
    except StopIteration:
        pass
    return latest[0]


def petsc(referee):
    from petsc4py import PETSc

    referee.restart()
    return PETSc


def petsc_matrix(PETSc, matrix):
    return PETSc.Mat().createAIJ(matrix.shape, csr=(matrix.indptr, matrix.indices, matrix.data))


class NormalMatrix:
    """A'A for PETSc, unformed. Unlike PETSc 3.18's own, it has the diagonal and submatrices that TAO asks for."""

    def __init__(self, PETSc, transpose):
        self.PETSc, self.transpose, self.product = PETSc, transpose, petsc_matrix(PETSc, transpose)
        self.image = self.product.createVecRight()

    def wrap(self):
        matrix = self.PETSc.Mat().createPython((self.transpose.shape[0],) * 2, self)
        matrix.setUp()
        return matrix

    def mult(self, _, x, result):
        self.product.multTranspose(x, self.image)
        self.product.mult(self.image, result)

    def getDiagonal(self, _, result):
        result.setArray(np.asarray(self.transpose.power(2).sum(axis=1)).ravel())

    def createSubMatrix(self, _, rows, columns, old):
        return NormalMatrix(self.PETSc, self.transpose[rows.getIndices()]).wrap()


def tao(problem, referee, method, preconditioner=None):
    PETSc = petsc(referee)

    def vector(values):
        return PETSc.Vec().createWithArray(np.clip(values, PETSc.NINFINITY, PETSc.INFINITY))

    if problem.is_squares and preconditioner in (None, "none", "jacobi"):
        hessian = NormalMatrix(PETSc, problem.matrix.T.tocsr()).wrap()
    else:
        hessian = petsc_matrix(PETSc, problem.hessian())
    linear, solution = vector(problem.linear), vector(problem.start)

    def evaluate(_, x, g):
        hessian.mult(x, g)
        value = x.dot(g) / 2 + x.dot(linear)
        g.axpy(1, linear)
        return value

    def stop(solver):
        referee.iterations += 1
        if referee.is_late():
            solver.setConvergedReason(PETSc.TAO.Reason.DIVERGED_USER)

    options = PETSc.Options()
    options["tao_max_it"] = options["tao_max_funcs"] = 10 ** 6
    for prefix in ("", "tao_bnk_") if preconditioner else ():
        options[prefix + "pc_type"] = "cholesky" if preconditioner == "cholmod" else preconditioner
        if preconditioner == "cholmod":
            options[prefix + "pc_factor_mat_solver_type"] = "cholmod"
    solver = PETSc.TAO().create()
    solver.setType(method)
    solver.setObjectiveGradient(evaluate, solution.duplicate())
    solver.setHessian(lambda *_: None, hessian)
    solver.setVariableBounds(vector(problem.lower), vector(problem.upper))
    solver.setTolerances(gatol=referee.tolerance * problem.scale, grtol=0, gttol=0)
    solver.setMonitor(stop)
    solver.setFromOptions()
    solver.solve(solution)
    return solution.getArray().copy()


class Cholesky:
    """CHOLMOD through PETSc. A new diagonal keeps the ordering."""

    def __init__(self, PETSc, matrix):
        self.PETSc, self.matrix, self.factor = PETSc, petsc_matrix(PETSc, matrix), PETSc.PC().create()
        self.factor.setType("cholesky")
        self.factor.setFactorSolverType("cholmod")
        self.factor.setOperators(self.matrix)

    def set_diagonal(self, diagonal):
        self.matrix.setDiagonal(self.PETSc.Vec().createWithArray(diagonal))
        self.factor.setOperators(self.matrix)

    def solve(self, right):
        result = np.empty_like(right)
        self.factor.apply(self.PETSc.Vec().createWithArray(right), self.PETSc.Vec().createWithArray(result))
        return result


def active(problem, referee):
    PETSc, hessian = petsc(referee), problem.hessian()
    diagonal, x = hessian.diagonal(), problem.start
    while not referee.ends(np.clip(x, problem.lower, problem.upper)):
        x = snap(problem, x, problem.gradient(x), diagonal)
        g = problem.gradient(x)
        free = np.flatnonzero(~problem.held(x, g))
        factor = Cholesky(PETSc, hessian[free][:, free])
        factor.set_diagonal(diagonal[free] * (1 + 1e-14))
        x[free] -= factor.solve(g[free])
    return np.clip(x, problem.lower, problem.upper)


def interior(problem, referee):
    PETSc, hessian = petsc(referee), problem.hessian()
    diagonal, factor = hessian.diagonal(), Cholesky(PETSc, hessian)
    below, above = np.flatnonzero(np.isfinite(problem.lower)), np.flatnonzero(np.isfinite(problem.upper))
    index, sign = np.r_[below, above], np.r_[np.ones(len(below)), -np.ones(len(above))]

    def spread(values):
        return np.bincount(index, values, problem.n)

    def longest(values, change):
        return 1 / max(1, np.max(-change / values) / 0.995)

    margin = np.minimum((problem.upper - problem.lower) / 2, 1)
    x = np.clip(problem.start, problem.lower + margin, problem.upper - margin)
    slack, g = sign * (x[index] - np.r_[problem.lower[below], problem.upper[above]]), problem.gradient(x)
    price = np.full(len(index), np.abs(g).mean())

    def direction(target):
        dx = factor.solve(spread(sign * target / slack) - g)
        ds = sign * dx[index]
        dp = (target - price * ds) / slack - price
        return dx, ds, dp, min(longest(slack, ds), longest(price, dp))

    while True:
        factor.set_diagonal(diagonal * (1 + 1e-14) + spread(price / slack))
        _, ds, dp, step = direction(0)
        gap = slack @ price
        centring = ((slack + step * ds) @ (price + step * dp) / gap) ** 3
        dx, ds, dp, step = direction(centring * gap / len(index) - step * ds * dp)
        x, slack, price = x + step * dx, slack + step * ds, price + step * dp
        g = problem.gradient(x)
        answer = np.clip(snap(problem, x, g, diagonal), problem.lower, problem.upper)
        if referee.ends(answer) or referee.iterations >= 200:
            return answer


SWEEP = """
void sweep(int count, const int *order, int squares, const int *start, const int *row, const double *value,
           const double *diagonal, const double *lower, const double *upper, double *x, double *r) {
    for (int k = 0; k < count; k++) {
        int j = order[k];
        double g = squares ? 0 : r[j];
        if (squares) for (int e = start[j]; e < start[j + 1]; e++) g += value[e] * r[row[e]];
        double next = x[j] - g / diagonal[j];
        next = next < lower[j] ? lower[j] : next > upper[j] ? upper[j] : next;
        double change = next - x[j];
        x[j] = next;
        if (change != 0) for (int e = start[j]; e < start[j + 1]; e++) r[row[e]] += change * value[e];
    }
}
"""


def descent(problem, referee):
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "sweep.so")
        subprocess.run(["cc", "-O2", "-shared", "-fPIC", "-x", "c", "-", "-o", path], input=SWEEP.encode(), check=True)
        sweep = ctypes.CDLL(path).sweep
    referee.restart()
    rng, columns, x = np.random.default_rng(0), problem.matrix.tocsc(), problem.start.copy()
    r = columns @ x + (-problem.vector if problem.is_squares else problem.vector)
    arrays = columns.indptr, columns.indices, columns.data, np.maximum(problem.diagonal(), 1e-300), problem.lower, problem.upper, x, r
    pointers = [ctypes.c_void_p(array.ctypes.data) for array in arrays]
    while not referee.ends(x, g := problem.gradient(x)):
        order = np.flatnonzero(~problem.held(x, g)).astype(np.int32)
        for _ in range(min(3 * problem.n // len(order) + 1, 200)):
            rng.shuffle(order)
            sweep(len(order), ctypes.c_void_p(order.ctypes.data), int(problem.is_squares), *pointers)
    return x


PEERS = {peer.__name__: peer for peer in (lbfgsb, lsq, tao, active, interior, descent)}
