using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>The routes of all classes, and the volumes and delays that they cause.</summary>
internal sealed class TrafficState
{
    // Origins are loaded in this many groups at most. The groups fix the order of the sums, whatever the threads do.
    private const int MaxLoadGroups = 16;
    private const int OriginsPerLoadGroup = 32;

    private readonly LoadGroup?[] _groups = new LoadGroup?[MaxLoadGroups];

    public TrafficState(Network network, IReadOnlyList<TrafficClass> classes, AssignmentPrinciple principle)
    {
        Graph = new RoadGraph(network, classes.SelectMany(source => source.Demand.Zones));
        Delays = new ArcDelays(Graph, principle);
        Classes = [.. classes.Select(source => new ClassState(source, network, Graph, Delays))];
        Points = new ArcPoint[Graph.ArcCount];
    }

    public RoadGraph Graph { get; }

    public ArcDelays Delays { get; }

    public ClassState[] Classes { get; }

    /// <summary>Each arc's volume in passenger-car equivalents, with its delay and slope.</summary>
    public ArcPoint[] Points { get; }

    public long RouteCount => Classes.Sum(state => state.Origins.Sum(origin => (long)origin.UsedRouteCount));

    /// <summary>Works out flows, volumes and delays afresh from the route flows, so that no error builds up.</summary>
    public void Load()
    {
        Array.ForEach(Classes, LoadClass);
        FollowFlows();
    }

    /// <summary>Works out volumes and delays from the classes' flows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FollowFlows()
    {
        var total = 0.0;
        for (var arc = 0; arc < Points.Length; arc++)
        {
            var volume = 0.0;
            foreach (var state in Classes)
            {
                volume += state.Pce * state.Flows[arc];
            }

            Points[arc] = Delays.At(arc, volume);
            total += CostOn(arc);
        }

        if (!double.IsFinite(total))
        {
            throw Overflow();
        }
    }

    /// <summary>A class's cost on each arc at the present volumes.</summary>
    public void GetCosts(ClassState state, Span<double> costs)
    {
        for (var arc = 0; arc < costs.Length; arc++)
        {
            costs[arc] = state.FixedCosts[arc] + Points[arc].Delay;
        }
    }

    /// <summary>Beckmann's function.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double GetObjective()
    {
        var sum = default(AccurateSum);
        for (var arc = 0; arc < Points.Length; arc++)
        {
            if (Points[arc].Volume > 0)
            {
                sum.Add(Delays.Integral(arc, Points[arc]));
                foreach (var state in Classes)
                {
                    sum.Add(state.Flows[arc] > 0 ? state.Pce * state.Flows[arc] * state.FixedCosts[arc] : 0);
                }
            }
        }

        return sum.Value;
    }

    /// <summary>No less than what an arc adds to any total, whether that counts vehicles or passenger-car equivalents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double CostOn(int arc)
    {
        var cost = double.IsFinite(Points[arc].Delay) ? 0 : double.PositiveInfinity;
        foreach (var state in Classes)
        {
            var flow = Math.Max(1, state.Pce) * state.Flows[arc];
            cost += flow > 0 ? flow * (state.FixedCosts[arc] + Points[arc].Delay) : 0;
        }

        return cost;
    }

    private ArgumentException Overflow()
    {
        var arc = Enumerable.Range(0, Points.Length).MaxBy(arc => double.MinNumber(CostOn(arc), double.PositiveInfinity));
        var volume = Points[arc].Volume;
        double CostOf(int position) => Graph.Links[position] is var link && link.IsOpen
            ? link.Delay.Time(link, link.Preload + volume) + Classes.Max(state => state.Surcharge(link, position))
            : 0;
        var links = from position in Graph.ArcLinks[arc].ToArray()
                    select (Cost: CostOf(position), What: $"link '{Graph.Links[position].Id}'");
        var turns = from turn in Graph.Turns.Where(listed => listed.Arc == arc).Select(listed => listed.Turn)
                    select (Cost: turn.Penalty, What: $"the turn from link '{turn.FromLink}' to '{turn.ToLink}'");
        return Require.Invalid($"The time on {links.Concat(turns).MaxBy(part => part.Cost).What} overflows at volume {volume}.");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadClass(ClassState state)
    {
        var origins = state.Origins;
        var count = Math.Clamp(origins.Length / OriginsPerLoadGroup, 1, MaxLoadGroups);
        ThreadTeam.For(count, (group, _) =>
            (_groups[group] ??= new LoadGroup(Graph.ArcCount)).Load(origins.AsSpan(Parts.Of(origins.Length, group, count))));

        Array.Clear(state.Flows);
        foreach (var group in _groups.AsSpan(0, count))
        {
            ColumnKernels.Add(group!.ArcFlows, state.Flows);
        }
    }

    private sealed class LoadGroup(int arcCount)
    {
        private double[] _nodeFlows = [];
        private int[] _places = [];

        public double[] ArcFlows { get; } = new double[arcCount];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Load(ReadOnlySpan<OriginRoutes> origins)
        {
            Array.Clear(ArcFlows);
            foreach (var origin in origins)
            {
                origin.Tidy(ref _places);
                origin.AddFlowsTo(ArcFlows, ref _nodeFlows);
            }
        }
    }
}
