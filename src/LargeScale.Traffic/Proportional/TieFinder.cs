using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>Finds the bushes of all routes that tie with the shortest at an equilibrium.</summary>
/// <param name="traffic">The equilibrium.</param>
/// <param name="search">Its search.</param>
/// <param name="meanCost">That of a trip.</param>
/// <param name="tie">The cost by which an arc may lengthen a shortest path.</param>
internal sealed class TieFinder(TrafficState traffic, RouteSearch search, double meanCost, double tie)
{
    // Arcs that cost nothing can tie in a cycle. It is cut at its lightest arcs, so that a bush can still carry its flow.
    private const double InUse = 1, Shortest = 1e-5, NearlyShortest = 1e-10;

    /// <summary>Must come first, and again after any other search.</summary>
    public void FollowCosts() => search.FollowCosts(margin: tie);

    /// <summary>Each bush lasts until the next. Its shares mean nothing yet.</summary>
    public IEnumerable<(Origin Origin, Bush Bush)> Find(OriginGroup group, int worker)
    {
        var (paths, builder) = (search.PathsFor(group, worker), traffic.Workspaces[worker].Builder);
        return group.Search(paths).Select(found => (found.Origin, Find(found.Origin, paths, found.Lane, builder)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Bush Find(Origin origin, ShortestPaths paths, int lane, BushBuilder builder)
    {
        var used = builder.BeginBeside(origin);
        used.Load(origin);
        for (var slot = 1; slot < used.Count; slot++)
        {
            // At equilibrium an arc has either no flow or no slack. Whichever is the smaller is what the last step left.
            if (used.Flows[slot] / used.Flows[0] * meanCost >= paths.Slack(lane, used.Arcs[slot]) * paths.Metric.Unit)
            {
                builder.Add(used.Arcs[slot], InUse);
            }
        }

        // The metric rounds each arc of a path by up to a unit.
        var most = (long)(tie / paths.Metric.Unit) + traffic.Graph.VertexCount;
        for (var arc = 0; arc < traffic.Graph.ArcCount; arc++)
        {
            var slack = paths.Slack(lane, arc);
            if (slack <= most && paths.Distance(lane, traffic.Graph.Heads[arc]) < Metric.Infinite)
            {
                builder.Add(arc, slack == 0 ? Shortest : NearlyShortest);
            }
        }

        return builder.BuildFor(origin);
    }
}
