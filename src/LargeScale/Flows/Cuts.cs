using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Flows;

/// <summary>Nodes that cannot be balanced.</summary>
/// <param name="Nodes">The nodes, ascending.</param>
/// <param name="Excess">The supply that cannot get out of them; or, if negative, the demand that cannot get in.</param>
internal sealed record Cut(int[] Nodes, double Excess);

/// <summary>Finds sets of nodes that prove a network infeasible.</summary>
internal sealed class Cuts(FlowNetwork network, Incidence incidence)
{
    /// <summary>An excess below this share of the numbers that it is summed from may be the rounding of the data.</summary>
    private const double Rounding = 1e-10;

    /// <summary>
    /// A part that no arc with room ties to the rest, and that does not balance. One with a surplus is preferred.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Cut? AmongComponents()
    {
        int[] roots = FindComponents();
        (double[] sums, double[] sizes) = (new double[roots.Length], new double[roots.Length]);
        for (int node = 0; node < roots.Length; node++)
        {
            sums[roots[node]] += network.Supplies[node];
            sizes[roots[node]] += Math.Abs(network.Supplies[node]);
        }

        ReadOnlySpan<double> lower = network.Box.Lower, upper = network.Box.Upper;
        for (int arc = 0; arc < lower.Length; arc++)
        {
            if (lower[arc] == upper[arc] && (roots[network.Tails[arc]], roots[network.Heads[arc]]) is (int tail, int head)
                && tail != head)
            {
                (sums[tail], sums[head]) = (sums[tail] - lower[arc], sums[head] + lower[arc]);
                (sizes[tail], sizes[head]) = (sizes[tail] + Math.Abs(lower[arc]), sizes[head] + Math.Abs(lower[arc]));
            }
        }

        int worst = -1;
        for (int root = 0; root < roots.Length; root++)
        {
            worst = Math.Abs(sums[root]) > Rounding * sizes[root] && (worst < 0 || sums[root] > sums[worst]) ? root : worst;
        }

        return worst < 0 ? null
            : new Cut([.. Enumerable.Range(0, roots.Length).Where(node => roots[node] == worst)], sums[worst]);
    }

    /// <summary>
    /// The worst set of nodes above some potential. Where supply is trapped its potentials rise without limit, so there is one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Cut? AmongLevels(ReadOnlySpan<double> potentials)
    {
        (int[] order, double[] keys) = ([.. Enumerable.Range(0, potentials.Length)], new double[potentials.Length]);
        VectorKernels.Scale(-1, potentials, keys);
        Array.Sort(keys, order);
        (bool[] isInside, var sweep, int best, double most) = (new bool[order.Length], default(Tally), 0, 0);
        for (int count = 1; count <= order.Length; count++)
        {
            Add(order[count - 1], isInside, ref sweep);
            (best, most) = sweep.OpenArcs == 0 && sweep.Excess > most ? (count, sweep.Excess) : (best, most);
        }

        // The sweep has added and taken away large bounds, so its sum is done again from the arcs that cross.
        int[] nodes = order[..best];
        Array.Sort(nodes);
        Array.Clear(isInside);
        Array.ForEach(nodes, node => isInside[node] = true);
        (double excess, double size) = (0, 0);
        foreach (int node in nodes)
        {
            (excess, size) = (excess + network.Supplies[node], size + Math.Abs(network.Supplies[node]));
            foreach (int end in incidence.EndsAt(node))
            {
                double room = isInside[FarNode(end)] ? 0 : Room(end);
                (excess, size) = (excess - room, size + Math.Abs(room));
            }
        }

        return excess > Rounding * size ? new Cut(nodes, excess) : null;
    }

    private int FarNode(int end) => (end & 1) == 0 ? network.Heads[end >> 1] : network.Tails[end >> 1];

    /// <summary>The most that can leave a node by an end of an arc.</summary>
    private double Room(int end) => (end & 1) == 0 ? network.Box.Upper[end >> 1] : -network.Box.Lower[end >> 1];

    private void Add(int node, bool[] isInside, ref Tally tally)
    {
        (isInside[node], tally.Excess) = (true, tally.Excess + network.Supplies[node]);
        foreach (int end in incidence.EndsAt(node))
        {
            (int sign, double room) = isInside[FarNode(end)] ? (-1, Room(end ^ 1)) : (1, Room(end));
            tally.OpenArcs += double.IsFinite(room) ? 0 : sign;
            tally.Excess -= double.IsFinite(room) ? sign * room : 0;
        }
    }

    /// <summary>The least node of each node's component, by union and find.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] FindComponents()
    {
        int[] roots = [.. Enumerable.Range(0, incidence.Nodes)];
        ReadOnlySpan<int> tails = network.Tails, heads = network.Heads;
        Box box = network.Box;
        for (int arc = 0; arc < tails.Length; arc++)
        {
            if (box.Lower[arc] < box.Upper[arc] && roots[tails[arc]] != roots[heads[arc]])
            {
                (int tail, int head) = (DisjointSets.Find(roots, tails[arc]), DisjointSets.Find(roots, heads[arc]));
                roots[Math.Max(tail, head)] = Math.Min(tail, head);
            }
        }

        for (int node = 0; node < roots.Length; node++)
        {
            roots[node] = roots[roots[node]];
        }

        return roots;
    }

    private struct Tally
    {
        /// <summary>The supply less the room on the crossing arcs that have a limit, and how many have none.</summary>
        public double Excess;
        public int OpenArcs;
    }
}
