namespace LargeScale.Traffic;

/// <summary>One class in a solve: its costs by arc, and its demand and routes by origin.</summary>
internal sealed class ClassState
{
    public ClassState(TrafficClass source, Network network, RoadGraph graph, ArcDelays delays)
    {
        (Name, Pce, TollFactor, DistanceFactor) = (source.Name, source.Pce, source.TollFactor, source.DistanceFactor);
        ZoneIds = [.. source.Demand.Zones];
        Zones = Array.ConvertAll(ZoneIds, graph.GatesOf);
        Tolls = Array.ConvertAll(graph.Links, link => link.Toll);
        foreach (var (id, toll) in source.Tolls)
        {
            Tolls[FindLink(network, id, "has a toll on")] = toll;
        }

        FixedCosts = GetFixedCosts(source, network, graph, delays);
        Flows = new double[graph.ArcCount];
        Origins = ReadDemand(source);
    }

    public string Name { get; }

    public double Pce { get; }

    public double TollFactor { get; }

    public double DistanceFactor { get; }

    public string[] ZoneIds { get; }

    public Gates[] Zones { get; }

    /// <summary>The toll that this class pays, by link.</summary>
    public double[] Tolls { get; }

    /// <summary>The cost of each arc apart from its delay. It is infinite where the class may not go.</summary>
    public double[] FixedCosts { get; }

    /// <summary>The flow on each arc, in vehicles.</summary>
    public double[] Flows { get; }

    /// <summary>The origins that have trips to another zone.</summary>
    public OriginRoutes[] Origins { get; }

    /// <summary>The trips to another zone.</summary>
    public double Demand => Origins.Sum(origin => origin.Trips.Sum());

    public double IntrazonalDemand { get; private set; }

    /// <summary>The weighted toll and distance of a link.</summary>
    public double Surcharge(Link link, int position) => (TollFactor * Tolls[position]) + (DistanceFactor * link.Length);

    private int FindLink(Network network, string id, string relation) =>
        network.IndexOfLink(id) is >= 0 and var link
            ? link
            : throw Require.Invalid($"Class '{Name}' {relation} link '{id}', which is not in the network.");

    private double[] GetFixedCosts(TrafficClass source, Network network, RoadGraph graph, ArcDelays delays)
    {
        var byLink = new double[graph.Links.Length];
        for (var position = 0; position < byLink.Length; position++)
        {
            var link = graph.Links[position];
            byLink[position] = source.IsAdmittedBy(link.AllowedUses) ? Surcharge(link, position) : double.PositiveInfinity;
        }

        foreach (var id in source.BannedLinks)
        {
            byLink[FindLink(network, id, "is banned from")] = double.PositiveInfinity;
        }

        var costs = graph.SumOverArcs(byLink);
        for (var arc = 0; arc < costs.Length; arc++)
        {
            costs[arc] += delays.FixedTimes[arc];
        }

        foreach (var (arc, turn) in graph.Turns)
        {
            costs[arc] += turn.IsBanned || !source.IsAdmittedBy(turn.AllowedUses) ? double.PositiveInfinity : turn.Penalty;
        }

        return costs;
    }

    private OriginRoutes[] ReadDemand(TrafficClass source)
    {
        var origins = new List<OriginRoutes>();
        var (destinations, trips) = (new int[ZoneIds.Length], new double[ZoneIds.Length]);
        for (var origin = 0; origin < ZoneIds.Length; origin++)
        {
            var count = ReadRow(origin, source.Demand.Row(origin), source.DemandFactor, destinations, trips);
            if (count > 0)
            {
                origins.Add(new OriginRoutes(origin, destinations[..count], trips[..count]));
            }
        }

        return [.. origins];
    }

    private int ReadRow(int origin, SparseRow row, double factor, int[] destinations, double[] trips)
    {
        var columns = row.Columns;
        var values = row.Values;
        var count = 0;
        for (var cell = 0; cell < columns.Length; cell++)
        {
            (destinations[count], trips[count]) = (columns[cell], factor * values[cell]);
            if (!double.IsFinite(trips[count]))
            {
                throw Require.Invalid(
                    $"Class '{Name}' has infinite demand from zone '{ZoneIds[origin]}' to '{ZoneIds[columns[cell]]}'.");
            }

            if (columns[cell] == origin)
            {
                IntrazonalDemand += trips[count];
            }
            else if (trips[count] > 0)
            {
                count++;
            }
        }

        return count;
    }
}
