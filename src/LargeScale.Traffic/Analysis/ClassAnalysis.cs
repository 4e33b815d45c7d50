namespace LargeScale.Traffic;

/// <summary>What can be read from one class's final routes and costs.</summary>
internal sealed class ClassAnalysis
{
    private readonly ClassState _state;
    private readonly bool _isProportional;
    private readonly Hierarchy? _hierarchy;
    private readonly int? _threads;

    public ClassAnalysis(
        RoadGraph graph, Hierarchy? hierarchy, ClassState state, bool isProportional, double[] times, int? threads)
    {
        (Graph, _hierarchy, _state, _isProportional, Times, _threads) = (graph, hierarchy, state, isProportional, times, threads);
        Lengths = graph.SumOverArcs(Array.ConvertAll(graph.Links, link => link.Length));
        Tolls = graph.SumOverArcs(state.Tolls);
        Costs = new double[graph.ArcCount];
        for (var arc = 0; arc < Costs.Length; arc++)
        {
            Costs[arc] = double.IsFinite(state.FixedCosts[arc])
                ? times[arc] + (state.TollFactor * Tolls[arc]) + (state.DistanceFactor * Lengths[arc])
                : double.PositiveInfinity;
        }
    }

    public RoadGraph Graph { get; }

    /// <summary>Generalised cost by arc, infinite where the class may not go.</summary>
    public double[] Costs { get; }

    public double[] Times { get; }

    public double[] Lengths { get; }

    public double[] Tolls { get; }

    public IReadOnlyList<string> Zones => _state.ZoneIds;

    public Skims GetSkims(CancellationToken cancellation)
    {
        using var threads = ThreadTeam.Limit(_threads);
        var skims = new Skims(Zones);
        RowSlab.Collect(StreamSkims(cancellation), skims.Cost, skims.Time, skims.Distance, skims.Toll);
        return skims;
    }

    /// <summary>The tables of cost, time, distance and toll.</summary>
    public IEnumerable<RowSlab> StreamSkims(CancellationToken cancellation) => Stream(
        tables: 4,
        () => new Skimmer(NewMetric(), _state.Zones, [Costs, Times, Lengths, Tolls]),
        (skimmer, slab) => skimmer.Fill(slab, cancellation));

    public SelectLinkResult SelectLinks(IEnumerable<string> linkIds)
    {
        using var threads = ThreadTeam.Limit(_threads);
        var (ids, trips) = (Require.Texts(linkIds, "A selected link's id"), new ZoneMatrix(Zones));
        RowSlab.Collect(StreamSelectedTrips(ids, CancellationToken.None), trips);
        return new SelectLinkResult(GetSelectedFlows(ids), trips);
    }

    /// <summary>By link: the flow of the trips that use any of some links.</summary>
    public double[] GetSelectedFlows(string[] linkIds)
    {
        using var threads = ThreadTeam.Limit(_threads);
        var (groups, flows, selectors) = (OriginGroup.Split([_state]), new double[Graph.ArcCount], SelectorsOf(linkIds));
        void Load(int group, int worker, double[] arcFlows) =>
            Array.ForEach(groups[group].Origins, origin => selectors[worker].AddFlows(origin, arcFlows));
        new ArcSums(Graph.ArcCount).Add(groups, Load, [flows]);
        return Graph.SpreadOverLinks(flows);
    }

    /// <summary>The table of those trips.</summary>
    public IEnumerable<RowSlab> StreamSelectedTrips(string[] linkIds, CancellationToken cancellation) => Stream(
        tables: 1,
        () => SelectorsOf(linkIds),
        (selectors, slab) =>
        {
            cancellation.ThrowIfCancellationRequested();
            var origins = Array.FindAll(_state.Origins, origin => slab.Holds(origin.Zone));
            ThreadTeam.For(
                origins.Length, (at, worker) => selectors[worker].GetTrips(origins[at], slab.Row(0, origins[at].Zone)));
        });

    public IEnumerable<Route> EnumerateRoutes()
    {
        var (links, bush) = (new List<int>(), new Bush(Graph.Shape));
        var routes = from origin in _state.Origins
                     from route in RouteLister.List(bush, origin, _isProportional)
                     select (origin.Zone, route);
        foreach (var (origin, (destination, arcs, flow)) in routes)
        {
            links.Clear();
            var cost = 0.0;
            for (var at = 0; at < arcs.Count; at++)
            {
                links.AddRange(Graph.ArcLinks[arcs[^(at + 1)]]);
                cost += Costs[arcs[at]];
            }

            yield return new Route(_state.ZoneIds[origin], _state.ZoneIds[destination], [.. links], flow, cost);
        }
    }

    /// <summary>The means to fill the slabs are made only when the first is wanted, and last no longer than the stream.</summary>
    private IEnumerable<RowSlab> Stream<T>(int tables, Func<T> create, Action<T, RowSlab> fill)
    {
        var means = new Lazy<T>(create);
        void Fill(RowSlab slab)
        {
            using var threads = ThreadTeam.Limit(_threads);
            fill(means.Value, slab);
        }

        foreach (var slab in RowSlab.Stream(Zones.Count, tables, Fill))
        {
            yield return slab;
        }
    }

    private Metric NewMetric() => new(Graph, _hierarchy ?? Hierarchy.TryBuild(Graph, Zones.Count));

    private PerWorker<LinkSelector> SelectorsOf(string[] linkIds)
    {
        var selected = SelectArcs(linkIds);
        return new PerWorker<LinkSelector>(() => new LinkSelector(Graph.Shape, selected));
    }

    private bool[] SelectArcs(string[] linkIds)
    {
        var missing = linkIds.ToHashSet();
        var marks = Array.ConvertAll(Graph.Links, link => missing.Remove(link.Id) ? 1.0 : 0);
        return missing.Count == 0
            ? Array.ConvertAll(Graph.SumOverArcs(marks), count => count > 0)
            : throw Require.Invalid($"The network has no link with id '{linkIds.First(missing.Contains)}'.");
    }
}
