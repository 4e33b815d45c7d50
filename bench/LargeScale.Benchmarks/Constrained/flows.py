"""Makes and checks flow problems: min sum(c x + q x^2 / 2), outflow - inflow = supply, l <= x <= u.

  flows.py make KIND ARCS FILE LINEAR   KIND: road, random or transport. LINEAR is the share of arcs with q = 0
  flows.py check FILE SOLUTION          prints the imbalance and the gap as JSON

The gap is measured against the Lagrangian dual at the potentials. No feasible flow costs less, so no reference is needed.
"""
import collections
import json
import sys

import numpy as np

Problem = collections.namedtuple("Problem", "supply tail head lower upper cost quadratic")


def net_outflow(nodes, tail, head, flow):
    return np.bincount(tail, flow, nodes) - np.bincount(head, flow, nodes)


# Each generator returns nodes, tails, heads, capacities, costs, and one feasible flow that sets the supplies.

def road(arcs, rng):
    """Two-way streets with a tenth missing, every 8th an avenue and every 32nd a motorway, under a map-wide current."""
    side = max(4, round((arcs / 3.65) ** 0.5))
    row, column = np.divmod(np.arange(side * side), side)
    east, south = np.flatnonzero(column < side - 1), np.flatnonzero(row < side - 1)
    start, end = np.r_[east, south], np.r_[east + 1, south + side]
    line, axis = np.r_[row[east], column[south]], np.r_[np.zeros(len(east), int), np.ones(len(south), int)]
    rank = (line % 8 == 0).astype(int) + (line % 32 == 0)
    current = np.zeros(len(start))
    for _ in range(6):
        waves, phase, strength = rng.uniform(-9, 9, 2), rng.uniform(0, 2 * np.pi), rng.standard_normal(2)
        current += strength[axis] * np.sin((waves[0] * row[start] + waves[1] * column[start]) / side + phase)
    kept = (rank > 0) | (rng.random(len(start)) > 0.1)
    start, end, rank, current = start[kept], end[kept], np.tile(rank[kept], 2), np.tanh(3 * current[kept])
    lanes = np.array([100, 400, 1600])[rank]
    flow = np.round(0.9 * lanes * np.maximum(np.r_[current, -current], 0))
    cost = np.ceil(np.array([100, 60, 30])[rank] * np.tile(rng.uniform(0.5, 1.5, len(start)), 2))
    return side * side, np.r_[start, end], np.r_[end, start], np.ceil(lanes * rng.uniform(0.92, 1.1, len(rank))), cost, flow


def random_graph(arcs, rng):
    """As NETGEN does: chains from sources to sinks make it feasible, and the other half of the arcs join any two nodes."""
    nodes = max(20, arcs // 8)
    ends, chains = nodes // 5, arcs // 8
    inner = nodes - 2 * ends
    middle = ends + np.cumsum(rng.integers(1, inner, (chains, 3)), axis=1) % inner
    path = np.column_stack([rng.integers(0, ends, chains), middle, nodes - 1 - rng.integers(0, ends, chains)])
    carried, others = np.repeat(rng.integers(1, 1001, chains), 4), arcs - 4 * chains
    tail = rng.integers(0, nodes, others)
    head = (tail + rng.integers(1, nodes, others)) % nodes
    upper = np.r_[np.ceil(carried * rng.uniform(1.02, 1.5, 4 * chains)), rng.integers(1, 1001, others)]
    return (nodes, np.r_[path[:, :-1].ravel(), tail], np.r_[path[:, 1:].ravel(), head], upper,
            rng.integers(1, 10001, arcs), np.r_[carried, np.zeros(others)])


def transport(arcs, rng):
    """Every source to every sink in the plane, at squared distance. No arc takes over 5 times its proportional share."""
    side = max(2, round(arcs ** 0.5))
    sources, sinks = rng.random((side, 2)), 0.6 + 0.2 * rng.standard_normal((side, 2))
    tail, head = np.divmod(np.arange(side * side), side)
    flow = rng.integers(1, 11, side)[tail] * rng.integers(1, 11, side)[head]
    cost = np.ceil(1000 * ((sources[tail] - sinks[head]) ** 2).sum(axis=1))
    return 2 * side, tail, side + head, 5 * flow, cost, flow


# With each kind, the range of log10 of (the rise in marginal cost from empty to full) / (the linear cost).
KINDS = {"road": (road, -1, 0.5), "random": (random_graph, -1.5, 0.5), "transport": (transport, -1.5, -0.5)}


def make(kind, arcs, linear=0.0, seed=1983):
    rng = np.random.default_rng(seed)
    generate, *rise = KINDS[kind]
    nodes, tail, head, upper, cost, flow = generate(arcs, rng)
    quadratic = cost / upper * 10 ** rng.uniform(*rise, len(tail)) * (rng.random(len(tail)) >= linear)
    order = np.argsort(tail, kind="stable")
    columns = (tail, head, np.zeros(len(tail)), upper, cost, quadratic)
    return Problem(net_outflow(nodes, tail, head, flow), *(column[order] for column in columns))


def write(problem, path, comment):
    columns = [problem.tail + 1, problem.head + 1, problem.lower, problem.upper, problem.cost]
    columns += [problem.quadratic] if problem.quadratic.any() else []
    with open(path, "w") as file:
        file.write(f"c {comment}\np min {len(problem.supply)} {len(problem.tail)}\n")
        file.writelines(f"n {node + 1} {problem.supply[node]:.0f}\n" for node in np.flatnonzero(problem.supply))
        layout = "a %d %d %d %d %d" + " %.6g" * (len(columns) - 5) + "\n"
        file.writelines(layout % arc for arc in zip(*(column.tolist() for column in columns)))


def read_records(path):
    """The lines of a file, without their first letter and grouped by it."""
    records = collections.defaultdict(list)
    with open(path) as file:
        for line in file:
            records[line[0]].append(line[1:])
    return records


def by_node(lines, nodes):
    values = np.zeros(nodes)
    if lines:
        table = np.loadtxt(lines, ndmin=2)
        values[table[:, 0].astype(int) - 1] = table[:, 1]
    return values


def load(path):
    records = read_records(path)
    nodes, count = map(int, records["p"][0].split()[1:])
    arcs = np.loadtxt(records["a"], ndmin=2).T.copy()
    if arcs.shape[1] != count:
        raise SystemExit(f"{path} declares {count} arcs and has {arcs.shape[1]}")
    quadratic = arcs[5] if len(arcs) > 5 else np.zeros(count)
    return Problem(by_node(records["n"], nodes), arcs[0].astype(int) - 1, arcs[1].astype(int) - 1, *arcs[2:5], quadratic)


def load_solution(problem, path):
    records = read_records(path)
    flows = np.loadtxt(records["f"], ndmin=2).T
    if not (np.array_equal(flows[0] - 1, problem.tail) and np.array_equal(flows[1] - 1, problem.head)):
        raise SystemExit(f"{path} does not list the problem's arcs in order")
    return flows[2], by_node(records["d"], len(problem.supply))


def measure(problem, flow, potential):
    supply, tail, head, lower, upper, cost, quadratic = problem
    flow = np.clip(flow, lower, upper)
    objective = flow @ (cost + quadratic * flow / 2)
    reduced = cost - (potential[tail] - potential[head])
    best = np.divide(-reduced, quadratic, out=np.where(reduced < 0, upper, lower), where=quadratic > 0).clip(lower, upper)
    bound = supply @ potential + best @ (reduced + quadratic * best / 2)
    excess = net_outflow(len(supply), tail, head, flow) - supply
    return {
        "objective": float(objective),
        "imbalance": float(np.linalg.norm(excess) / (np.linalg.norm(supply) or 1)),
        "gap": float(abs(objective - bound) / max(1, abs(objective))),
    }


def main(verb, *args):
    if verb == "make":
        write(make(args[0], int(args[1]), float(args[3])), args[2], f"{args[0]}, linear share {args[3]}")
    else:
        problem = load(args[0])
        print(json.dumps(measure(problem, *load_solution(problem, args[1]))))


if __name__ == "__main__":
    main(*sys.argv[1:])
