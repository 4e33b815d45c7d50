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
    public void RouteMissingPairs()
    {
        _traffic.Load();
        var changed = false;
        foreach (var state in _traffic.Classes)
        {
            if (Array.FindAll(state.Origins, origin => origin.HasPairWithoutRoute) is { Length: > 0 } origins)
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

    /// <summary>Measures the gap, and adds shortest paths that save more than a share of their cost.</summary>
    /// <returns>Null if the deadline passed first.</returns>
    public GapMeasure? TryMeasure(double leastSaving, Deadline deadline) =>
        !deadline.HasPassed && Measure(leastSaving, deadline, mustFinish: false) is var gap && !deadline.HasPassed ? gap : null;

    /// <summary>The same for the first gap, which every result needs. Past the deadline it adds no more routes.</summary>
    public GapMeasure MeasureWhateverTheTime(double leastSaving, Deadline deadline) =>
        Measure(leastSaving, deadline, mustFinish: true);

    /// <summary>Loads the network with other flows of the same trips, by class and arc, and measures their gap.</summary>
    public GapMeasure Substitute(double[][] flows, Deadline deadline)
    {
        var routeFlows = Array.ConvertAll(_traffic.Classes, state => state.Flows.ToArray());
        SetFlows(flows);
        _traffic.FollowFlows();

        // The routes' own excess at the new costs, plus the change: totals of all costs would cancel.
        SetFlows(routeFlows);
        var (ofRoutes, change) = (MeasureWhateverTheTime(leastSaving: double.PositiveInfinity, deadline), default(AccurateSum));
        SetFlows(flows);
        foreach (var (state, before) in _traffic.Classes.Zip(routeFlows))
        {
            _traffic.GetCosts(state, _costs);
            for (var arc = 0; arc < _costs.Length; arc++)
            {
                change.Add(state.Flows[arc] == before[arc] ? 0 : (state.Flows[arc] - before[arc]) * _costs[arc]);
            }
        }

        return new GapMeasure(ofRoutes.TotalCost + change.Value, ofRoutes.Excess + new Excess(change.Value, 0, 0));
    }

    private void SetFlows(double[][] flows)
    {
        foreach (var (state, classFlows) in _traffic.Classes.Zip(flows))
        {
            classFlows.CopyTo(state.Flows);
        }
    }

    private GapMeasure Measure(double leastSaving, Deadline deadline, bool mustFinish)
    {
        var (totalCost, sum) = (0.0, default(Excess));
        foreach (var state in _traffic.Classes.Where(state => state.Origins.Length > 0))
        {
            totalCost += SetMetricForRoutes(state);
            var excesses = new Excess[state.Origins.Length];
            Search(state, state.Origins, mustFinish ? null : deadline, (finder, at, lane) =>
            {
                var saving = deadline.HasPassed ? double.PositiveInfinity : leastSaving;
                excesses[at] = finder.Extend(state.Origins[at], state.Zones, lane, saving);
            });
            foreach (var excess in excesses)
            {
                sum += excess;
            }
        }

        return new GapMeasure(totalCost, sum);
    }

    /// <summary>
    /// Scales the metric to the arcs in use, so that an absurdly dear arc that nobody takes costs no precision.
    /// </summary>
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
        ThreadTeam.For(Lanes.Batches(origins.Length), (batch, worker) =>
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
