using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>The routes of one origin as a graph without cycles, unpacked for one thread to work on.</summary>
/// <remarks>
/// Each arc has a slot, later than those of all arcs into its tail. The arcs into one vertex are neighbours: first any side arcs,
/// and then the basic arc, which has the largest share of the flow. That arc's slot is the vertex's place, and the origin has
/// place 0. How a trip reached a vertex has no bearing on how it goes on.
/// </remarks>
internal sealed class Bush(Digraph graph)
{
    public const int Unplaced = -1;

    private readonly int[] _sides = new int[graph.ArcCount + 1];
    private int[] _routeCounts = [];
    private byte[] _packed = [];
    private int _sideCount;

    public Digraph Graph { get; } = graph;

    /// <summary>The number of slots.</summary>
    public int Count { get; private set; }

    /// <summary>By vertex: its place, or <see cref="Unplaced"/>.</summary>
    public int[] Places { get; } = new int[graph.VertexCount];

    /// <summary>By slot: the graph's arc.</summary>
    public int[] Arcs { get; } = new int[graph.ArcCount + 1];

    /// <summary>By slot: the tail's place.</summary>
    public int[] Tails { get; } = new int[graph.ArcCount + 1];

    /// <summary>By slot: the share of the head's flow that arrives on this arc.</summary>
    public double[] Shares { get; } = new double[graph.ArcCount + 1];

    /// <summary>By slot: the flow after <see cref="Load"/>.</summary>
    public double[] Flows { get; } = new double[graph.ArcCount + 1];

    /// <summary>The slots of the side arcs, in rising order.</summary>
    public ReadOnlySpan<int> Sides => _sides.AsSpan(0, _sideCount);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int HeadOf(int slot) => Places[Graph.Heads[Arcs[slot]]];

    /// <summary>The arcs into a place have the slots from this one to the place itself. The origin has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstInto(int place)
    {
        var first = Math.Max(place, 1);
        while (first > 1 && Graph.Heads[Arcs[first - 1]] == Graph.Heads[Arcs[place]])
        {
            first--;
        }

        return first;
    }

    public void Clear(int source)
    {
        Array.Fill(Places, Unplaced);
        (Places[source], Shares[0], Count, _sideCount) = (0, 1, 1, 0);
    }

    /// <summary>Appends an arc whose tail has a place. If its head has others, <see cref="Merge"/> must follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(int arc, double share = 1)
    {
        var slot = Count++;
        (Arcs[slot], Tails[slot], Shares[slot]) = (arc, Places[Graph.Tails[arc]], share);
        Places[Graph.Heads[arc]] = slot;
    }

    /// <summary>Declares that the arcs from this slot on have one head.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Merge(int first)
    {
        for (var slot = first; slot < Count - 1; slot++)
        {
            _sides[_sideCount++] = slot;
        }

        ChooseBasicArc(first, Count - 1);
    }

    /// <summary>Moves the largest share of these slots to the last, and makes it just what the others leave.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ChooseBasicArc(int first, int place)
    {
        var rest = 1.0;
        for (var slot = first; slot < place; slot++)
        {
            if (Shares[slot] > Shares[place])
            {
                (Arcs[slot], Arcs[place]) = (Arcs[place], Arcs[slot]);
                (Tails[slot], Tails[place]) = (Tails[place], Tails[slot]);
                (Shares[slot], Shares[place]) = (Shares[place], Shares[slot]);
            }

            rest -= Shares[slot];
        }

        Shares[place] = rest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Unpack(PackedBush packed, int source)
    {
        Clear(source);
        Count = packed.ArcCount + 1;
        _sideCount = BushKernels.Unpack(packed.PaddedArcs, Graph, Arcs.AsSpan(0, Count), Tails, Places, _sides);
        Array.Fill(Shares, 1, 0, Count);
        var shares = packed.Shares;
        for (var side = 0; side < _sideCount; side++)
        {
            var slot = _sides[side];
            (Shares[slot + 1], Shares[slot]) = (Shares[slot] - shares[side], shares[side]);
        }
    }

    public void Unpack(Origin origin) => Unpack(origin.Routes, origin.Source);

    /// <summary>Stores the arcs that carried flow at the last load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pack(PackedBush packed)
    {
        var bytes = Buffers.Grow(ref _packed, PackedBush.BytesFor(Count, Graph) + BushKernels.Padding);
        var (arcCount, sideCount) = (BushKernels.Pack(Arcs.AsSpan(0, Count), Flows, Graph.ArcBits, bytes), 0);
        foreach (var slot in Sides)
        {
            sideCount += Flows[slot] > 0 ? 1 : 0;
        }

        packed.Resize(arcCount, sideCount, Graph);
        bytes[..packed.Arcs.Length].CopyTo(packed.Arcs);
        var shares = packed.Shares;
        for (int side = 0, kept = 0; kept < sideCount; side++)
        {
            shares[kept] = Shares[_sides[side]];
            kept += Flows[_sides[side]] > 0 ? 1 : 0;
        }
    }

    /// <summary>Finds the flows of the origin's trips, and adds them to any that are given by arc.</summary>
    public void Load(Origin origin, Span<double> arcFlows = default)
    {
        PlaceTrips(origin);
        Spread(arcFlows);
    }

    /// <summary>Sets <see cref="Flows"/> to the trips that end at each place. Those with no route stay at the origin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PlaceTrips(Origin origin)
    {
        var (flows, places) = (Flows, Places);
        Array.Clear(flows, 0, Count);
        foreach (var pair in origin)
        {
            flows[Math.Max(places[pair.Sink], 0)] += pair.Trips;
        }
    }

    /// <summary>Turns the trips that end at each place into flows.</summary>
    public void Spread(Span<double> arcFlows = default) =>
        BushKernels.Load(Arcs.AsSpan(0, Count), Tails, Sides, Shares, Flows, arcFlows);

    /// <summary>By place: the number of routes that lead there.</summary>
    public ReadOnlySpan<int> CountRoutes()
    {
        var counts = Buffers.Grow(ref _routeCounts, Count);
        BushKernels.CountRoutes(Tails.AsSpan(0, Count), Sides, counts);
        return counts;
    }
}
