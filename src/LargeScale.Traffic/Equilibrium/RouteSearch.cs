namespace LargeScale.Traffic;

/// <summary>Shortest paths from all origins: they give the first routes, the gap, and the routes worth adding.</summary>
internal sealed class RouteSearch
{
    private readonly TrafficState _traffic;
    private readonly Metric _metric;
    private readonly PerWorker<RouteFinder> _finders;
    private readonly double[] _costs;

    public RouteSearch(TrafficState traffic)
    {
        _traffic = traffic;
        var origins = traffic.Classes.Max(state => state.Origins.Length);
        _metric = new Metric(traffic.Graph, Hierarchy.TryBuild(traffic.Graph, origins));
        _finders = new PerWorker<RouteFinder>(() => new RouteFinder(_metric));
        _costs = new double[traffic.Graph.ArcCount];
    }

    public Hierarchy? Hierarchy => _metric.Hierarchy;

    /// <summary>Gives a route to every reachable pair that has none, and loads the network.</summary>
    /// <param name="stages">The origins take turns in this many stages, each of which sees the delays of those before.</param>
    public void RouteMissingPairs(int stages)
    {
        _traffic.Load();
        for (var stage = 0; stage < stages; stage++)
        {
            var changed = false;
            foreach (var state in _traffic.Classes)
            {
                OriginRoutes[] origins = [.. state.Origins.Where((origin, at) => at % stages == stage && origin.HasPairWithoutRoute)];
                if (origins.Length > 0)
                {
                    _traffic.GetCosts(state, _costs);
                    _metric.Set(_costs, Metric.SumOfFinite(_costs));
                    Search(state, origins, null, (finder, at, lane) => finder.RouteMissingPairs(origins[at], state.Zones, lane));
                    changed = true;
                }
            }

            if (changed)
            {
                _traffic.Load();
            }
        }
    }

    /// <summary>Measures the gap, and adds each shortest path that saves more than a share of its cost.</summary>
    /// <returns>Null if the deadline passed first.</returns>
    public GapMeasure? Measure(double minSaving, Deadline? deadline)
    {
        AccurateSum total = default, excess = default;
        foreach (var state in _traffic.Classes.Where(state => state.Origins.Length > 0))
        {
            total.Add(SetMetricForRoutes(state));
            var excesses = new double[state.Origins.Length];
            Search(state, state.Origins, deadline, (finder, at, lane) =>
                excesses[at] = finder.Extend(state.Origins[at], state.Zones, lane, minSaving));
            foreach (var term in excesses)
            {
                excess.Add(term);
            }
        }

        return deadline is { HasPassed: true } ? null : new GapMeasure(total.Value, excess.Value);
    }

    /// <summary>Scales the metric to the arcs in use, so that an absurdly dear arc that nobody takes costs no precision.</summary>
    /// <returns>The class's total cost.</returns>
    private double SetMetricForRoutes(ClassState state)
    {
        _traffic.GetCosts(state, _costs);
        var (total, bound) = (default(AccurateSum), 0.0);
        for (var arc = 0; arc < _costs.Length; arc++)
        {
            if (state.Flows[arc] > 0)
            {
                total.Add(state.Flows[arc] * _costs[arc]);
                bound += _costs[arc];
            }
        }

        _metric.Set(_costs, bound);
        return total.Value;
    }

    private void Search(ClassState state, OriginRoutes[] origins, Deadline? deadline, Action<RouteFinder, int, int> visit) =>
        ThreadTeam.For((origins.Length + Lanes.Count - 1) / Lanes.Count, (batch, worker) =>
        {
            if (deadline is { HasPassed: true })
            {
                return;
            }

            var (finder, first) = (_finders[worker], batch * Lanes.Count);
            var sources = new int[Math.Min(Lanes.Count, origins.Length - first)];
            for (var lane = 0; lane < sources.Length; lane++)
            {
                sources[lane] = state.Zones[origins[first + lane].Zone].Source;
            }

            finder.Paths.Search(sources);
            for (var lane = 0; lane < sources.Length; lane++)
            {
                visit(finder, first + lane, lane);
            }
        });
}

/// <summary>The cost of all trips, and how much of it lies above their shortest paths.</summary>
/// <remarks>The excess is summed route by route from terms that are never negative, so it does not cancel.</remarks>
internal readonly record struct GapMeasure(double TotalCost, double Excess)
{
    public double RelativeGap => Excess > 0 && TotalCost > 0 ? Excess / Math.Max(TotalCost - Excess, 0) : 0;
}
