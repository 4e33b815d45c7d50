using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Flows;

/// <summary>A graph's incidence matrix N, with 1 at an arc's tail and −1 at its head, and its Laplacian NWNᵀ.</summary>
internal sealed class Incidence
{
    private readonly FlowNetwork _network;
    private readonly Blocks _nodeBlocks;

    /// <summary>Each node's ends of arcs, in the order of their far nodes. An end is twice its arc, plus 1 at the head.</summary>
    private readonly int[] _starts, _ends;

    /// <summary>For each end, the Laplacian's entry that joins its two nodes.</summary>
    private readonly int[] _entries;
    private readonly int[] _diagonalEntries;
    private readonly double[] _values;

    public Incidence(FlowNetwork network)
    {
        (_network, _starts, _diagonalEntries) = (network, CountEnds(network), new int[network.Supplies.Length]);
        (_ends, _entries) = (LargeArray.Allocate<int>(_starts[^1]), LargeArray.Allocate<int>(_starts[^1]));
        _nodeBlocks = new Blocks(Nodes, (long)Nodes + _ends.Length);
        SortEnds();
        (int[] starts, int[] columns) = MergeParallelArcs();
        _values = LargeArray.Allocate<double>(starts[^1]);
        Laplacian = new CsrMatrix(Nodes, starts, columns.AsMemory(0, starts[^1]), _values);
    }

    /// <summary>It has sorted rows, and the values of the last <see cref="Weigh"/>.</summary>
    public CsrMatrix Laplacian { get; }

    public int Nodes => _starts.Length - 1;

    /// <summary>A node's ends of arcs, loops left out: twice the arc, plus 1 if the node is its head.</summary>
    public ReadOnlySpan<int> EndsAt(int node) => _ends.AsSpan(_starts[node].._starts[node + 1]);

    /// <summary>result = supplies − N·flows: what each node has yet to send.</summary>
    public void Shortfall(ReadOnlySpan<double> supplies, ReadOnlySpan<double> flows, Span<double> result) =>
        ThreadTeam.For(_nodeBlocks.Count, new Balance { Owner = this, Supplies = supplies, Flows = flows, Result = result });

    /// <summary>result += factor·weights∘Nᵀy, with no weights standing for ones.</summary>
    public void AddTensions(double factor, ReadOnlySpan<double> weights, ReadOnlySpan<double> y, Span<double> result)
    {
        var blocks = new Blocks(result.Length, result.Length);
        ThreadTeam.For(blocks.Count, new Tension
        {
            Blocks = blocks,
            Tails = _network.Tails,
            Heads = _network.Heads,
            Factor = factor,
            Weights = weights,
            Y = y,
            Result = result,
        });
    }

    /// <summary>Fills the Laplacian. Each node also leaks to the ground.</summary>
    public void Weigh(ReadOnlySpan<double> weights, double leak, Span<double> diagonal) =>
        ThreadTeam.For(_nodeBlocks.Count, new Filling { Owner = this, Weights = weights, Leak = leak, Diagonal = diagonal });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] CountEnds(FlowNetwork network)
    {
        int[] starts = new int[network.Supplies.Length + 1];
        ReadOnlySpan<int> tails = network.Tails, heads = network.Heads;
        for (int arc = 0; arc < tails.Length; arc++)
        {
            int ends = tails[arc] == heads[arc] ? 0 : 1;
            starts[tails[arc] + 1] += ends;
            starts[heads[arc] + 1] += ends;
        }

        for (int node = 1; node < starts.Length; node++)
        {
            starts[node] = checked(starts[node] + starts[node - 1]);
        }

        return starts;
    }

    /// <summary>Two counting sorts: by far node, and then by near node. The far nodes are left in the entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortEnds()
    {
        ReadOnlySpan<int> tails = _network.Tails, heads = _network.Heads;
        (int[] cursors, int[] ends, int[] farNodes) = ([.. _starts], _ends, _entries);
        (int End, int Node)[] byFarNode = LargeArray.Allocate<(int, int)>(ends.Length);
        for (int arc = 0; arc < tails.Length; arc++)
        {
            if (tails[arc] != heads[arc])
            {
                byFarNode[cursors[heads[arc]]++] = (2 * arc, tails[arc]);
                byFarNode[cursors[tails[arc]]++] = ((2 * arc) + 1, heads[arc]);
            }
        }

        _starts.CopyTo(cursors, 0);
        for (int far = 0; far < Nodes; far++)
        {
            foreach ((int end, int node) in byFarNode.AsSpan(_starts[far].._starts[far + 1]))
            {
                int place = cursors[node]++;
                (ends[place], farNodes[place]) = (end, far);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[] Starts, int[] Columns) MergeParallelArcs()
    {
        (int[] starts, int[] columns, int[] entries) =
            (new int[Nodes + 1], LargeArray.Allocate<int>(checked(_ends.Length + Nodes)), _entries);
        for (int node = 0, count = 0, k = 0; node < Nodes; starts[++node] = count)
        {
            int end = _starts[node + 1];
            for (int last = -1; k < end && entries[k] < node; entries[k++] = count - 1)
            {
                count += entries[k] == last ? 0 : 1;
                columns[count - 1] = last = entries[k];
            }

            columns[_diagonalEntries[node] = count++] = node;
            for (int last = -1; k < end; entries[k++] = count - 1)
            {
                count += entries[k] == last ? 0 : 1;
                columns[count - 1] = last = entries[k];
            }
        }

        return (starts, columns);
    }

    private ref struct Balance : IParallelLoop
    {
        public Incidence Owner;
        public ReadOnlySpan<double> Supplies, Flows;
        public Span<double> Result;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int index, int worker)
        {
            (int[] starts, int[] ends) = (Owner._starts, Owner._ends);
            ReadOnlySpan<double> flows = Flows;
            for (int node = Owner._nodeBlocks.Start(index), last = Owner._nodeBlocks.End(index); node < last; node++)
            {
                (double even, double odd, nint k, nint end) = (0, 0, starts[node], starts[node + 1]);
                for (; k + 1 < end; k += 2)
                {
                    even += Outflow(flows, ends.At(k));
                    odd += Outflow(flows, ends.At(k + 1));
                }

                Result[node] = Supplies[node] - (even + odd + (k < end ? Outflow(flows, ends.At(k)) : 0));
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static double Outflow(ReadOnlySpan<double> flows, int end) =>
            BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(flows.At(end >> 1)) ^ ((long)end << 63));
    }

    private ref struct Tension : IParallelLoop
    {
        public Blocks Blocks;
        public ReadOnlySpan<int> Tails, Heads;
        public double Factor;
        public ReadOnlySpan<double> Weights, Y;
        public Span<double> Result;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int index, int worker)
        {
            Tension local = this;
            for (nint arc = Blocks.Start(index), end = Blocks.End(index); arc < end; arc++)
            {
                double tension = local.Factor * (local.Y.At(local.Tails.At(arc)) - local.Y.At(local.Heads.At(arc)));
                local.Result.At(arc) += local.Weights.IsEmpty ? tension : local.Weights.At(arc) * tension;
            }
        }
    }

    private ref struct Filling : IParallelLoop
    {
        public Incidence Owner;
        public ReadOnlySpan<double> Weights;
        public double Leak;
        public Span<double> Diagonal;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int index, int worker)
        {
            (int[] starts, int[] ends, int[] entries, double[] values) =
                (Owner._starts, Owner._ends, Owner._entries, Owner._values);
            ReadOnlySpan<int> rows = Owner.Laplacian.RowStarts;
            ReadOnlySpan<double> weights = Weights;
            (int first, int last) = (Owner._nodeBlocks.Start(index), Owner._nodeBlocks.End(index));
            values.AsSpan(rows[first]..rows[last]).Clear();
            for (int node = first; node < last; node++)
            {
                double degree = 0;
                for (nint k = starts[node], end = starts[node + 1]; k < end; k++)
                {
                    double weight = weights.At(ends.At(k) >> 1);
                    values.At(entries.At(k)) -= weight;
                    degree += weight;
                }

                values[Owner._diagonalEntries[node]] = Diagonal[node] = degree + Leak;
            }
        }
    }
}
