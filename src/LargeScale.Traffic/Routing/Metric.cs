using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>One set of arc costs as whole numbers, and the hierarchy's weights for them.</summary>
/// <remarks>
/// Whole numbers add exactly in any order, so shortcuts, labels and routes agree to the last bit and "this arc is on a
/// shortest path" is an equality. Every arc weighs at least one unit, so those arcs never form a cycle.
/// </remarks>
internal sealed class Metric
{
    /// <summary>The weight of no path.</summary>
    public const long Infinite = Lanes.Infinite;

    private const int RangeBits = 61;

    private readonly long[] _scratch;

    public Metric(RoadGraph graph, Hierarchy? hierarchy)
    {
        (Graph, Hierarchy) = (graph, hierarchy);
        Weights = new long[graph.ArcCount];
        EdgeWeights = new long[2 * (hierarchy?.EdgeOwners.Length ?? 0)];
        _scratch = new long[hierarchy is null ? 0 : 2 * graph.VertexCount];
        Slots = hierarchy?.Ranks ?? [.. Enumerable.Range(0, graph.VertexCount)];
        (TailSlots, HeadSlots) = (new int[graph.ArcCount], new int[graph.ArcCount]);
        for (var arc = 0; arc < graph.ArcCount; arc++)
        {
            (TailSlots[arc], HeadSlots[arc]) = (Slots[graph.Tails[arc]], Slots[graph.Heads[arc]]);
        }
    }

    public RoadGraph Graph { get; }

    public Hierarchy? Hierarchy { get; }

    /// <summary>Where each vertex's labels are kept.</summary>
    public int[] Slots { get; }

    public int[] TailSlots { get; }

    public int[] HeadSlots { get; }

    /// <summary>The cost that a weight of one stands for.</summary>
    public double Unit { get; private set; }

    public long[] Weights { get; }

    /// <summary>For each edge of the hierarchy, the weight up and then the weight down.</summary>
    public long[] EdgeWeights { get; }

    /// <summary>A cost that no path exceeds.</summary>
    public static double SumOfFinite(ReadOnlySpan<double> costs)
    {
        var sum = 0.0;
        foreach (var cost in costs)
        {
            sum += double.IsFinite(cost) ? cost : 0;
        }

        return sum;
    }

    /// <summary>Takes new costs. Paths that cost more than the bound may be taken for no path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(ReadOnlySpan<double> costs, double bound)
    {
        var exponent = Math.ILogB(Math.Clamp(bound, 1e-280, double.MaxValue)) + 1 - RangeBits;
        Unit = Math.ScaleB(1, exponent);
        var scale = Math.ScaleB(1, -exponent);
        for (var arc = 0; arc < costs.Length; arc++)
        {
            var weight = Math.Round(costs[arc] * scale);
            Weights[arc] = weight < Infinite ? Math.Max(1, (long)weight) : Infinite;
        }

        if (Hierarchy is null)
        {
            return;
        }

        Array.Fill(EdgeWeights, Infinite);
        for (var arc = 0; arc < costs.Length; arc++)
        {
            if (Hierarchy.ArcSlots[arc] is >= 0 and var slot)
            {
                EdgeWeights[slot] = Math.Min(EdgeWeights[slot], Weights[arc]);
            }
        }

        HierarchyKernels.Customise(
            Hierarchy.Upper, Hierarchy.LowerEdges, Hierarchy.EdgeOwners, Hierarchy.FirstCore, EdgeWeights, _scratch);
    }
}
