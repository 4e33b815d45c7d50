using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>Consecutive columns of the detour matrix D, stored as compressed sparse rows of Dᵀ.</summary>
/// <remarks>Every entry is +1 or −1, so only arcs are stored: for each column the gaining arcs, then the losing arcs.</remarks>
internal sealed class ColumnBlock(int arcCount)
{
    private readonly bool[] _onBasic = new bool[arcCount];
    private readonly int[] _gaining = new int[arcCount];
    private readonly int[] _losing = new int[arcCount];
    private int[] _starts = [];
    private int[] _arcs = [];

    /// <summary>The number of the block's first column.</summary>
    public int First { get; private set; }

    public int Count { get; private set; }

    /// <summary>Column c gains on the arcs from Starts[2c] up to Starts[2c + 1], and loses on those up to Starts[2c + 2].</summary>
    public ReadOnlySpan<int> Starts => _starts.AsSpan(0, (2 * Count) + 1);

    public ReadOnlySpan<int> Arcs => _arcs.AsSpan(0, _starts[2 * Count]);

    /// <summary>This block's part of a product with D.</summary>
    public double[] PartialProduct { get; } = new double[arcCount];

    /// <summary>Reads each column from its sample, and gives it the cost of its route less that of the basic route.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Build(int first, ReadOnlySpan<DetourSample> samples, TrafficState traffic, Span<double> costs)
    {
        (First, Count) = (first, samples.Length);
        var starts = Buffers.Grow(ref _starts, (2 * Count) + 1);
        starts[0] = 0;
        for (var column = 0; column < samples.Length; column++)
        {
            var (state, origin, leaf, basicLeaf) = samples[column];
            var (gains, losses) = TrieKernels.Difference(origin.Nodes, leaf, basicLeaf, _gaining, _losing, _onBasic);
            var end = starts[2 * column];
            Buffers.Grow(ref _arcs, end + gains + losses, keep: end);
            var cost = Append(_gaining.AsSpan(0, gains), state.FixedCosts, traffic, ref end);
            starts[(2 * column) + 1] = end;
            costs[column] = cost - Append(_losing.AsSpan(0, losses), state.FixedCosts, traffic, ref end);
            starts[(2 * column) + 2] = end;
        }
    }

    /// <summary>Stores the arcs whose cost varies, and gives the cost of all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Append(ReadOnlySpan<int> arcs, double[] fixedCosts, TrafficState traffic, ref int end)
    {
        var (points, varies, stored, cost) = (traffic.Points, traffic.Delays.Varies, _arcs, 0.0);
        foreach (var arc in arcs)
        {
            cost += fixedCosts[arc] + points[arc].Delay;
            stored[end] = arc;
            end += varies[arc] ? 1 : 0;
        }

        return cost;
    }
}
