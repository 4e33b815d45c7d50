using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>
/// All the cheapest routes of one origin, as a graph without cycles. Its vertices have places, and each comes after the tails of
/// its arcs. Place 0 is the origin. Its arcs have slots, in the order of their heads.
/// </summary>
internal sealed class Bush(RoadGraph graph)
{
    private readonly int[] _places = new int[graph.VertexCount], _firstSlots = new int[graph.VertexCount + 1];
    private readonly double[] _logWeights = new double[graph.VertexCount];

    public OriginRoutes Origin { get; private set; } = new(0, [], []);

    public int Count { get; private set; }

    /// <summary>By slot: the graph's arc, and its tail's place.</summary>
    public int[] Arcs { get; } = new int[graph.ArcCount];

    /// <inheritdoc cref="Arcs"/>
    public int[] Tails { get; } = new int[graph.ArcCount];

    /// <summary>By slot: the share of the head's flow that arrives on this arc.</summary>
    public double[] Shares { get; } = new double[graph.ArcCount];

    /// <summary>By place: the trips that end there.</summary>
    public double[] Trips { get; } = new double[graph.VertexCount];

    /// <summary>By place: the flow that arrives there.</summary>
    public double[] Flows { get; } = new double[graph.VertexCount];

    public (int First, int End) SlotsInto(int place) => (_firstSlots[place], _firstSlots[place + 1]);

    public int PlaceOf(int vertex) => _places[vertex];

    public void Clear(OriginRoutes origin) => (Origin, Count) = (origin, 0);

    /// <summary>Appends a vertex. Its arcs follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddVertex(int vertex)
    {
        (_places[vertex], Trips[Count], _firstSlots[Count + 1]) = (Count, 0, _firstSlots[Count]);
        Count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddArc(int arc)
    {
        var slot = _firstSlots[Count]++;
        (Arcs[slot], Tails[slot]) = (arc, _places[graph.Tails[arc]]);
    }

    /// <summary>Shares each pair's trips among its routes in proportion to exp(−Σ multipliers).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Split(ReadOnlySpan<double> multipliers)
    {
        for (var place = 1; place < Count; place++)
        {
            var (first, end) = SlotsInto(place);
            for (var slot = first; slot < end; slot++)
            {
                Shares[slot] = multipliers[Arcs[slot]] - _logWeights[Tails[slot]];
            }

            _logWeights[place] = -ChoiceKernels.Logit(Shares.AsSpan(first..end));
        }

        Array.Copy(Trips, Flows, Count);
        for (var place = Count - 1; place > 0; place--)
        {
            for (var (slot, end) = SlotsInto(place); slot < end; slot++)
            {
                Flows[Tails[slot]] += Flows[place] * Shares[slot];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddFlowsTo(Span<double> arcFlows)
    {
        for (var place = 1; place < Count; place++)
        {
            for (var (slot, end) = SlotsInto(place); slot < end; slot++)
            {
                arcFlows[Arcs[slot]] += Flows[place] * Shares[slot];
            }
        }
    }
}
