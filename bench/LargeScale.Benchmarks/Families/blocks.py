"""Grids, graphs, meshes and random matrices, from which the kinds of problems are built."""
import itertools

import numpy as np
import scipy.io
import scipy.sparse as sp
from problems import quadratic


def difference(side):
    return sp.diags([-1.0, 1.0], [0, 1], shape=(side - 1, side))


def grid_gradient(side):
    return sp.vstack([sp.kron(difference(side), sp.eye(side)), sp.kron(sp.eye(side), difference(side))]).tocsr()


def grid_laplacian(side):
    """Five points, with a zero boundary."""
    line = sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(side, side))
    return sp.kronsum(line, line).tocsr()


def unit_grid(size):
    """The side, and the coordinates of the inner points of the unit square."""
    side = round(size ** 0.5)
    x, y = np.meshgrid(*[np.arange(1, side + 1) / (side + 1)] * 2, indexing="ij")
    return side, x.ravel(), y.ravel()


def phantom(x, y, rng):
    """Overlapping ellipses with values from 0 to 1 on a black ground."""
    image = 0.4 * (((x - 0.5) / 0.42) ** 2 + ((y - 0.5) / 0.34) ** 2 < 1)
    for _ in range(14):
        (cx, cy), (rx, ry) = rng.uniform(0.28, 0.72, 2), rng.uniform(0.02, 0.12, 2)
        image = image + rng.uniform(-0.4, 0.7) * (((x - cx) / rx) ** 2 + ((y - cy) / ry) ** 2 < 1)
    return np.clip(image, 0, 1)


def noisy(values, share, rng):
    return values + share * np.sqrt(np.mean(values ** 2)) * rng.standard_normal(len(values))


def random_columns(rows, columns, per_column, rng, skew=0.0):
    """Positive entries. With a skew, row i is drawn in proportion to i^-skew, as words are."""
    odds = np.arange(1, rows + 1) ** -skew
    where = rng.choice(rows, columns * per_column, p=odds / odds.sum()), np.repeat(np.arange(columns), per_column)
    return sp.csr_matrix((rng.uniform(0.1, 1, columns * per_column).round(4), where), (rows, columns))


def stiffness(cells, poisson):
    """Bilinear (plane strain) or trilinear unit elements with full Gauss quadrature. Returns K and the nodes' places."""
    dim, nodes = len(cells), [count + 1 for count in cells]
    lame, shear = poisson / ((1 + poisson) * (1 - 2 * poisson)), 0.5 / (1 + poisson)
    corners = np.array(list(itertools.product((0, 1), repeat=dim)))
    element = np.zeros((len(corners), dim, len(corners), dim))
    for point in 0.5 + (corners - 0.5) / np.sqrt(3):
        factors = np.where(corners, point, 1 - point)
        slopes = (2 * corners - 1) * factors.prod(axis=1, keepdims=True) / factors
        element += (lame * np.einsum("ai,bj->aibj", slopes, slopes) + shear * np.einsum("aj,bi->aibj", slopes, slopes)
                    + shear * np.einsum("ak,bk,ij->aibj", slopes, slopes, np.eye(dim))) / len(corners)
    origins = np.indices(cells).reshape(dim, -1).T
    members = np.ravel_multi_index(tuple((origins[:, None] + corners).transpose(2, 0, 1)), nodes)
    dofs = (dim * members[:, :, None] + np.arange(dim)).reshape(len(origins), -1).astype(np.int32)
    width = dofs.shape[1]
    k = sp.csr_matrix((np.tile(element.ravel(), len(dofs)), (np.repeat(dofs, width, axis=1).ravel(), np.tile(dofs, width).ravel())))
    k = ((k + k.T) / 2).tocsr()
    k.data = k.data.round(13)
    return k, np.indices(nodes).reshape(dim, -1).T


def read_graph(path):
    """Symmetric conductances from a TNTP network (1 / length), a Matrix Market file or a list of edges."""
    if path.endswith(".mtx"):
        edges = sp.coo_matrix(scipy.io.mmread(path))
        tail, head, weight = edges.row, edges.col, np.abs(edges.data)
    else:
        with open(path) as file:
            rows = [line.replace(";", " ").split()[:4] for line in file if line.strip()[:1].isdigit()]
        table = np.array(rows, float)
        tail, head = np.unique(table[:, :2], return_inverse=True)[1].reshape(-1, 2).T
        weight = np.ones(len(table))
        if path.endswith(".tntp"):
            typical = np.median(table[table[:, 3] > 0, 3])
            weight = typical / np.maximum(table[:, 3], typical / 100)
    return symmetric_graph(tail, head, weight)


def symmetric_graph(tail, head, weight):
    n, keep = max(tail.max(), head.max()) + 1, tail != head
    graph = sp.csr_matrix((weight[keep], (tail[keep], head[keep])), (n, n))
    return graph.maximum(graph.T)


def street_graph(size, rng):
    """A grid with a quarter of its streets missing, and lengths over a decade."""
    ends = grid_gradient(round(size ** 0.5)).indices.reshape(-1, 2)
    ends = ends[rng.random(len(ends)) < 0.75]
    return symmetric_graph(ends[:, 0], ends[:, 1], 10 ** rng.uniform(-0.5, 0.5, len(ends)))


def potentials(graph, limit, rng):
    q = sp.diags(np.asarray(graph.sum(axis=1)).ravel() + 1e-6) - graph
    return quadratic(q, rng.standard_normal(q.shape[0]), -limit, limit)


def signed_samples(size, rng, source):
    """Columns y_i x_i: from a LIBSVM file, or unit-length documents of 30 words with 5% of the labels wrong."""
    if source:
        with open(source) as file:
            lines = [line.split() for line in file if line.strip()]
        entries = np.array([(i, *pair.split(":")) for i, line in enumerate(lines) for pair in line[1:]], float)
        samples = sp.csr_matrix((entries[:, 2], (entries[:, 1].astype(int) - 1, entries[:, 0].astype(int))),
                                (int(entries[:, 1].max()), len(lines)))
        return samples @ sp.diags([1.0 if float(line[0]) > 0 else -1.0 for line in lines])
    samples = random_columns(size // 2, size, 30, rng, skew=0.9)
    samples = samples @ sp.diags(np.asarray(samples.power(2).sum(axis=0)).ravel() ** -0.5)
    score = samples.T @ rng.standard_normal(samples.shape[0])
    return samples @ sp.diags(np.where((score > np.median(score)) ^ (rng.random(size) < 0.05), 1.0, -1.0))
