"""The seeded kinds of problems."""
import numpy as np
import scipy.io
import scipy.sparse as sp
import scipy.sparse.csgraph
import scipy.sparse.linalg
from problems import quadratic, squares
from blocks import (
    difference, grid_gradient, grid_laplacian, noisy, phantom, potentials, random_columns,
    read_graph, signed_samples, stiffness, street_graph, symmetric_graph, unit_grid,
)


KINDS = {}


def kind(make):
    KINDS[make.__name__.replace("_", "-")] = make
    return make


def pressed_block(cells):
    k, places = stiffness(cells, 0.3)
    dim, height = len(cells), cells[-1]
    is_vertical, level = np.tile(np.arange(dim) == dim - 1, len(places)), np.repeat(places[:, -1], dim)
    gap = np.repeat((((places[:, :-1] - np.array(cells[:-1]) / 2) / height) ** 2).sum(axis=1) / 20, dim)
    free, pushed = level < height, np.where((level == height) & is_vertical, -0.02, 0)
    return quadratic(k[free][:, free], (k @ pushed)[free], np.where((level == 0) & is_vertical, -gap, -np.inf)[free], np.inf)


@kind
def elastic2d(size, rng, source):
    """Hertz contact: a plane-strain block, twice as wide as high, is pushed onto a rigid cylinder."""
    side = round((size / 4) ** 0.5)
    return pressed_block((2 * side, side))


@kind
def elastic3d(size, rng, source):
    """Hertz contact: a cube of hexahedra is pushed onto a rigid ball."""
    return pressed_block((round((size / 3) ** (1 / 3)) - 1,) * 3)


@kind
def beam(size, rng, source):
    """A plane-strain cantilever, 20 times as long as deep, sags under its own weight onto a floor."""
    depth = round((size / 40) ** 0.5)
    k, places = stiffness((20 * depth, depth), 0.3)
    is_vertical, (along, level) = np.tile([False, True], len(places)), np.repeat(places, 2, axis=0).T
    free, weight = along > 0, np.where(is_vertical, 1e-5 / depth ** 2, 0)
    return quadratic(k[free][:, free], weight[free], np.where((level == 0) & is_vertical, -0.05, -np.inf)[free], np.inf)


@kind
def plate(size, rng, source):
    """A clamped plate (13-point biharmonic) under a uniform load, above a wavy obstacle."""
    side, x, y = unit_grid(size)
    laplacian, edge = grid_laplacian(side), np.r_[2.0, np.zeros(side - 2), 2.0]
    q = laplacian @ laplacian + sp.diags(np.add.outer(edge, edge).ravel())
    return quadratic(q, np.full(side * side, 5000 / (side + 1) ** 4), -1 + 0.2 * np.sin(7 * x) * np.sin(8 * y), np.inf)


@kind
def road(size, rng, source):
    """Bounded potentials under random supply and demand on streets. --source: TNTP, Matrix Market or an edge list."""
    return potentials(read_graph(source) if source else street_graph(size, rng), 30, rng)


@kind
def powerlaw(size, rng, source):
    """The same on a Chung-Lu graph with exponent 2.3 and about ten edges at a node. --source: as for road."""
    if source:
        return potentials(read_graph(source), 1, rng)
    odds = np.arange(1, size + 1) ** (-1 / 1.3)
    tail, head = rng.permutation(size)[rng.choice(size, (2, 5 * size), p=odds / odds.sum())]
    return potentials(symmetric_graph(tail, head, np.ones(len(tail))), 1, rng)


def sparse_fit(a, share, rng):
    truth = rng.exponential(1, a.shape[1]) * (rng.random(a.shape[1]) < share)
    return squares(a, noisy(a @ truth, 0.05, rng), 0, np.inf)


@kind
def nnls_over(size, rng, source):
    """Non-negative least squares with twice as many rows as columns, and skewed row counts."""
    return sparse_fit(random_columns(2 * size, size, 12, rng, skew=0.7), 0.5, rng)


@kind
def nnls_under(size, rng, source):
    """Non-negative least squares with a quarter as many rows as columns, and a sparse truth."""
    return sparse_fit(random_columns(size // 4, size, 12, rng), 0.05, rng)


@kind
def collinear(size, rng, source):
    """Rank-deficient non-negative least squares: half of the columns are sums of two others, in mixed units."""
    base = random_columns(size, size // 2, 6, rng)
    a = sp.hstack([base, base @ random_columns(size // 2, size // 2, 2, rng).ceil()])
    return sparse_fit(a @ sp.diags(10 ** rng.uniform(-1, 1, a.shape[1])), 0.2, rng)


@kind
def tomography(size, rng, source):
    """Parallel beams at 36 angles, a linearly interpolating projector, 1% noise, mild smoothing, x >= 0."""
    side, x, y = unit_grid(size)
    bins, pixels, views = int(1.42 * side) + 4, np.arange(side * side), []
    for angle in np.arange(36) * np.pi / 36:
        place = (side + 1) * ((x - 0.5) * np.cos(angle) + (y - 0.5) * np.sin(angle)) + bins / 2 - 0.5
        left = place.astype(int)
        share = (place - left).round(4)
        where = np.r_[left, left + 1], np.r_[pixels, pixels]
        views.append(sp.csr_matrix((np.r_[(1 - share).round(4), share], where), (bins, len(pixels))))
    projector, smoothing = sp.vstack(views), grid_gradient(side)
    data = noisy(projector @ phantom(x, y, rng), 0.01, rng)
    return squares(sp.vstack([projector, smoothing]), np.r_[data, np.zeros(smoothing.shape[0])], 0, np.inf)


@kind
def deblur(size, rng, source):
    """A 5 x 5 binomial blur, 1% noise, a ridge of 1e-4, 0 <= x <= 1."""
    side, x, y = unit_grid(size)
    line = sp.diags(np.array([1, 4, 6, 4, 1]) / 16, range(-2, 3), shape=(side, side))
    blur = sp.kron(line, line)
    return squares(sp.vstack([blur, 0.01 * sp.eye(side * side)]), np.r_[noisy(blur @ phantom(x, y, rng), 0.01, rng), 0 * x], 0, 1)


@kind
def tv_dual(size, rng, source):
    """The dual of anisotropic total-variation denoising: |D'p - image|^2/2 with |p| <= 0.15. Rank-deficient."""
    side, x, y = unit_grid(size / 2)
    return squares(grid_gradient(side).T, phantom(x, y, rng) + 0.1 * rng.standard_normal(len(x)), -0.15, 0.15)


@kind
def trend(size, rng, source):
    """The dual of l1 trend filtering of a time series: |D'p - series|^2/2 for second differences D, |p| <= 1000."""
    slope = np.repeat(rng.normal(0, 0.02, size // 500 + 1), 500)[:size]
    return squares((difference(size - 1) @ difference(size)).T, np.cumsum(slope) + rng.standard_normal(size), -1000, 1000)


@kind
def ls_gradient(size, rng, source):
    """A surface from its noisy slopes, between a floor and a ceiling: A is the grid's gradient."""
    side, x, y = unit_grid(size)
    a = grid_gradient(side)
    return squares(a, noisy(a @ (np.sin(5 * x) * np.cos(4 * y) + x * y), 0.1, rng), -0.6, 0.9)


@kind
def ls_laplacian(size, rng, source):
    """A field from its noisy curvature, between a floor and a ceiling: A is the five-point Laplacian."""
    side, x, y = unit_grid(size)
    a = grid_laplacian(side)
    return squares(a, noisy(a @ (np.sin(2 * np.pi * x) * np.sin(3 * np.pi * y)), 0.1, rng), -0.6, 0.9)


@kind
def svm_squared(size, rng, source):
    """The dual of a linear SVM with squared hinge loss and C = 1, exactly, as least squares. --source: LIBSVM."""
    z = signed_samples(size, rng, source)
    features, n = z.shape
    return squares(sp.vstack([z, 0.5 ** 0.5 * sp.eye(n)]), np.r_[np.zeros(features), np.full(n, 2 ** 0.5)], 0, np.inf)


@kind
def svm_hinge(size, rng, source):
    """The same with hinge loss. Rows (1e-4 x - 1e4) stand in for the linear term, and add a ridge of 1e-8."""
    z = signed_samples(size, rng, source)
    features, n = z.shape
    return squares(sp.vstack([z, 1e-4 * sp.eye(n)]), np.r_[np.zeros(features), np.full(n, 1e4)], 0, 1)


@kind
def od(size, rng, source):
    """Trips >= 0 on shortest paths from counts on a fifth of the links and a weak prior. --source: as for road."""
    graph = read_graph(source) if source else street_graph(size // 10, rng)
    part = scipy.sparse.csgraph.connected_components(graph)[1]
    zones = rng.choice(np.flatnonzero(part == np.bincount(part).argmax()), round(size ** 0.5) + 1, replace=False)
    length, previous = scipy.sparse.csgraph.dijkstra(graph.power(-1), indices=zones, return_predecessors=True)
    origin, destination = np.nonzero(~np.eye(len(zones), dtype=bool))
    link_at = sp.csr_matrix((np.arange(graph.nnz), graph.indices, graph.indptr))
    pair, node, links, pairs = np.arange(len(origin)), zones[destination], [], []
    while len(pair):
        before = previous[origin[pair], node]
        links.append(np.asarray(link_at[before, node]).ravel())
        pairs.append(pair)
        goes_on = before != zones[origin[pair]]
        pair, node = pair[goes_on], before[goes_on]
    links, pairs = np.concatenate(links), np.concatenate(pairs)
    uses = sp.csr_matrix((np.ones(len(links)), (links, pairs)), (graph.nnz, len(origin)))
    uses = uses[(rng.random(graph.nnz) < 0.2) & (np.diff(uses.indptr) > 0)]
    distance = length[origin, zones[destination]]
    prior = 20 * np.exp(-3 * distance / distance.mean())
    counts = (uses @ (prior * rng.lognormal(0, 1, len(prior)))) * rng.normal(1, 0.05, uses.shape[0])
    return squares(sp.vstack([uses, 0.3 * sp.eye(len(prior))]), np.r_[counts, 0.3 * prior], 0, np.inf)


@kind
def american(size, rng, source):
    """One implicit step of 0.02 years for an American basket put on two assets with correlation 0.5 and no drift in log price."""
    side, x, y = unit_grid(size)
    step, rate, variance, correlation, h = 0.02, 0.045, 0.09, 0.5, 3 / (side + 1)
    full = side + 2
    d = difference(full)
    skew = sp.kron(sp.eye(full - 1, full, 1), sp.eye(full - 1, full, 1)) - sp.kron(sp.eye(full - 1, full), sp.eye(full - 1, full))
    diffusion = (1 - correlation) * sp.kronsum(d.T @ d, d.T @ d) + correlation * skew.T @ skew
    q = ((1 + rate * step) * sp.eye(full * full) + step * variance / (2 * h * h) * diffusion).tocsr()
    price = np.exp(np.arange(full) * h - 1.5)
    payoff = np.maximum(1 - np.add.outer(price, price).ravel() / 2, 0)
    inner = np.pad(np.ones((side, side), bool), 1).ravel()
    return quadratic(q[inner][:, inner], (q @ (payoff * ~inner) - payoff)[inner], payoff[inner], np.inf)


@kind
def degenerate(size, rng, source):
    """A singular (Neumann) membrane with a known answer, where half of the contact region has zero multipliers."""
    side, x, y = unit_grid(size)
    q = grid_gradient(side).T @ grid_gradient(side)
    answer = np.maximum(np.sin(6 * x) * np.sin(7 * y), 0) ** 2
    return quadratic(q, np.where((answer == 0) & (x < 0.5), 10 / side ** 2, 0) - q @ answer, 0, np.inf)


@kind
def matrix(size, rng, source):
    """--source: a positive definite Matrix Market file, under a uniform load, within half of the largest free displacement."""
    q = sp.csc_matrix(scipy.io.mmread(source))
    reach = np.abs(scipy.sparse.linalg.spsolve(q, np.ones(q.shape[0]))).max() / 2
    return quadratic(q, -np.ones(q.shape[0]), -reach, reach)
