using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CSparse;
using CSparse.Double;
using CSparse.Ordering;

namespace LargeScale.Traffic;

/// <summary>
/// The shape of a customisable contraction hierarchy (Dibbelt, Strasser and Wagner): the vertices in a fill-reducing order,
/// and the edges that eliminating them creates. It does not depend on costs. Vertices are named by rank here.
/// </summary>
/// <remarks>Vertices that no path can pass through, such as centroids, rank lowest and create no edges.</remarks>
internal sealed class Hierarchy
{
    // What one vertex of one Dijkstra search costs, in triangles; and the most edges for each arc that memory should bear.
    private const long TrianglesPerSettledVertex = 60;
    private const long MaxEdgesPerArc = 64;

    private Hierarchy(RoadGraph graph, int[] ranks, int firstCore, Groups upper)
    {
        (Ranks, FirstCore, Upper) = (ranks, firstCore, upper);
        EdgeOwners = new int[upper.Items.Length];
        for (var vertex = 0; vertex < ranks.Length; vertex++)
        {
            EdgeOwners.AsSpan(upper.Starts[vertex], upper[vertex].Length).Fill(vertex);
        }

        var coreEdges = (int[])upper.Items.Clone();
        coreEdges.AsSpan(0, upper.Starts[firstCore]).Fill(-1);
        LowerEdges = Groups.ByKey(coreEdges, ranks.Length);
        ArcSlots = new int[graph.ArcCount];
        for (var arc = 0; arc < ArcSlots.Length; arc++)
        {
            var (tail, head) = (ranks[graph.Tails[arc]], ranks[graph.Heads[arc]]);
            var (low, high) = (Math.Min(tail, head), Math.Max(tail, head));
            ArcSlots[arc] = low == high ? -1 : (2 * (upper.Starts[low] + upper[low].BinarySearch(high))) + (tail < head ? 0 : 1);
        }
    }

    /// <summary>The rank of each of the graph's vertices.</summary>
    public int[] Ranks { get; }

    /// <summary>The lowest rank that paths can pass through.</summary>
    public int FirstCore { get; }

    /// <summary>Each vertex's higher neighbours, in rising order. An edge is numbered by its place in these lists.</summary>
    public Groups Upper { get; }

    /// <summary>The lower end of each edge.</summary>
    public int[] EdgeOwners { get; }

    /// <summary>The edges that reach each vertex from lower vertices of the core.</summary>
    public Groups LowerEdges { get; }

    /// <summary>Twice each arc's edge, plus one if the arc leads down; -1 for a loop.</summary>
    public int[] ArcSlots { get; }

    /// <summary>Gives null where Dijkstra's method is cheaper: for few origins, or a graph with no small separators.</summary>
    public static Hierarchy? TryBuild(RoadGraph graph, int origins)
    {
        if (origins < Lanes.Count)
        {
            return null;
        }

        var ranks = Rank(graph, out var firstCore);
        var maxTriangles = TrianglesPerSettledVertex * origins * graph.VertexCount;
        var maxEdges = Math.Min(MaxEdgesPerArc * graph.ArcCount, int.MaxValue / 4);
        return Eliminate(graph, ranks, firstCore, maxTriangles, maxEdges) is { } upper
            ? new Hierarchy(graph, ranks, firstCore, upper)
            : null;
    }

    /// <summary>Dead ends first, then vertices that nothing leads to, then the core by approximate minimum degree.</summary>
    private static int[] Rank(RoadGraph graph, out int firstCore)
    {
        var kinds = new int[graph.VertexCount];
        for (var vertex = 0; vertex < kinds.Length; vertex++)
        {
            var hasInbound = graph.FirstInbound[vertex] < graph.FirstInbound[vertex + 1];
            kinds[vertex] = graph.Outbound[vertex].IsEmpty ? 0 : hasInbound ? 2 : 1;
        }

        var byKind = Groups.ByKey(kinds, 3);
        var ranks = new int[kinds.Length];
        for (var rank = 0; rank < ranks.Length; rank++)
        {
            ranks[byKind.Items[rank]] = rank;
        }

        firstCore = byKind.Starts[2];
        var core = byKind[2];
        var order = core.IsEmpty
            ? []
            : AMD.Generate(CorePattern(graph, core, ranks, firstCore), ColumnOrdering.MinimumDegreeAtPlusA);
        for (var position = 0; position < core.Length; position++)
        {
            ranks[core[order[position]]] = firstCore + position;
        }

        return ranks;
    }

    private static SparseMatrix CorePattern(RoadGraph graph, ReadOnlySpan<int> core, int[] ranks, int firstCore)
    {
        var (starts, rows) = (new int[core.Length + 1], new List<int>(graph.ArcCount));
        for (var column = 0; column < core.Length; column++)
        {
            rows.Add(column);
            foreach (var arc in graph.Outbound[core[column]])
            {
                if (ranks[graph.Heads[arc]] >= firstCore)
                {
                    rows.Add(ranks[graph.Heads[arc]] - firstCore);
                }
            }

            starts[column + 1] = rows.Count;
        }

        return new SparseMatrix(core.Length, core.Length, new double[rows.Count], [.. rows], starts);
    }

    /// <summary>Symbolic elimination: a vertex inherits the higher neighbours of its children in the elimination tree.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Groups? Eliminate(RoadGraph graph, int[] ranks, int firstCore, long maxTriangles, long maxEdges)
    {
        var (lows, highs) = (new int[graph.ArcCount], new int[graph.ArcCount]);
        for (var arc = 0; arc < lows.Length; arc++)
        {
            var (tail, head) = (ranks[graph.Tails[arc]], ranks[graph.Heads[arc]]);
            (lows[arc], highs[arc]) = (Math.Min(tail, head), Math.Max(tail, head));
        }

        var arcs = Groups.ByKey(lows, ranks.Length);
        var (starts, edges) = (new int[ranks.Length + 1], new List<int>(4 * lows.Length));
        var (seenBy, firstChild, sibling) = (new int[ranks.Length], new int[ranks.Length], new int[ranks.Length]);
        Array.Fill(seenBy, -1);
        Array.Fill(firstChild, -1);
        var triangles = 0L;
        for (var vertex = 0; vertex < ranks.Length; vertex++)
        {
            seenBy[vertex] = vertex;
            foreach (var arc in arcs[vertex])
            {
                Join(vertex, highs[arc]);
            }

            for (var child = firstChild[vertex]; child >= 0; child = sibling[child])
            {
                for (var edge = starts[child]; edge < starts[child + 1]; edge++)
                {
                    Join(vertex, edges[edge]);
                }
            }

            var neighbours = CollectionsMarshal.AsSpan(edges)[starts[vertex]..];
            neighbours.Sort();
            starts[vertex + 1] = edges.Count;
            if (vertex >= firstCore && neighbours.Length > 0)
            {
                (sibling[vertex], firstChild[neighbours[0]]) = (firstChild[neighbours[0]], vertex);
                triangles += (long)neighbours.Length * (neighbours.Length - 1) / 2;
            }

            if (triangles > maxTriangles || edges.Count > maxEdges)
            {
                return null;
            }
        }

        return new Groups(starts, [.. edges]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Join(int vertex, int neighbour)
        {
            if (seenBy[neighbour] != vertex)
            {
                seenBy[neighbour] = vertex;
                edges.Add(neighbour);
            }
        }
    }
}
