using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>Consecutive columns of the detour matrix D, stored as compressed sparse rows of Dᵀ.</summary>
/// <remarks>
/// Every entry is +1 or −1, so only arcs are stored, a third of the bytes of a general matrix. They come in quads, so that a
/// column is one short loop with a fixed pattern of signs. Spare rows past the last arc, with no delay, fill the gaps.
/// </remarks>
internal sealed class ColumnBlock(TrafficState traffic)
{
    /// <summary>A power of two. With several spare rows, successive updates of them need not wait for each other.</summary>
    public const int SpareRows = 8;

    private readonly bool[] _marks = new bool[traffic.Graph.ArcCount];
    private readonly int[] _gaining = new int[traffic.Graph.ArcCount + 1];
    private readonly int[] _losing = new int[traffic.Graph.ArcCount + 1];
    private int[] _starts = [];
    private ArcQuad[] _quads = [];

    /// <summary>The block's columns in the matrix.</summary>
    public Range Columns { get; private set; }

    /// <summary>The block's column c has the quads from Starts[c] up to Starts[c + 1].</summary>
    public ReadOnlySpan<int> Starts => _starts;

    public ReadOnlySpan<ArcQuad> Quads => _quads;

    /// <summary>This block's part of a product with D.</summary>
    public double[] PartialProduct { get; } = new double[traffic.Graph.ArcCount + SpareRows];

    /// <summary>Reads each column from its two routes, and notes by how much the gaining route is dearer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Build(Range columns, ShiftBox box, Span<double> costs)
    {
        Columns = columns;
        var detours = box.Detours[columns];
        var starts = Buffers.Grow(ref _starts, detours.Length + 1);
        starts[0] = 0;
        for (var column = 0; column < detours.Length; column++)
        {
            var (detour, (state, _, origin)) = (detours[column], box.Origins[detours[column].Origin]);
            var (gains, losses) =
                TrieKernels.Difference(origin.Nodes, detour.GainingLeaf, detour.LosingLeaf, _gaining, _losing, _marks);
            costs[column] = KeepVarying(_gaining, ref gains, state) - KeepVarying(_losing, ref losses, state);
            starts[column + 1] = Append(starts[column], gains, losses);
        }
    }

    /// <summary>Drops the arcs whose cost is constant, and gives the cost of all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double KeepVarying(int[] arcs, ref int count, ClassState state)
    {
        var (points, varies, fixedCosts, cost, kept) = (traffic.Points, traffic.Delays.Varies, state.FixedCosts, 0.0, 0);
        foreach (var arc in arcs.AsSpan(0, count))
        {
            cost += fixedCosts[arc] + points[arc].Delay;
            arcs[kept] = arc;
            kept += varies[arc] ? 1 : 0;
        }

        count = kept;
        return cost;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Append(int start, int gains, int losses)
    {
        var (gaining, losing, count) = (_gaining, _losing, (Math.Max(gains, losses) + 1) / 2);
        for (var at = Math.Min(gains, losses); at < 2 * count; at++)
        {
            var spare = _marks.Length + (at & (SpareRows - 1));
            (gaining[at], losing[at]) = (at < gains ? gaining[at] : spare, at < losses ? losing[at] : spare);
        }

        var quads = Buffers.Grow(ref _quads, start + count, keep: start)[start..];
        for (var quad = 0; quad < quads.Length; quad++)
        {
            quads[quad] = new ArcQuad(gaining[2 * quad], gaining[(2 * quad) + 1], losing[2 * quad], losing[(2 * quad) + 1]);
        }

        return start + count;
    }
}
