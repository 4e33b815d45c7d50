using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>A route to a zone. Its arcs run back from there, and last until the next route.</summary>
internal readonly record struct ArcRoute(int Destination, List<int> Arcs, double Flow);

/// <summary>Lists the routes of an origin.</summary>
/// <remarks>
/// A bush's routes multiply with each merge. Where they are too many to list, a few routes with the same flow on each arc stand
/// for them: about one for each pair and each side arc.
/// </remarks>
internal static class RouteLister
{
    private const int MostRoutesPerPair = 4, RoutesAlwaysListed = 1000;

    /// <summary>The number of routes that the origin will list, given the bush that it has stored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long Count(Bush bush, Origin origin, bool listsAll) => Count(bush, origin, listsAll, out _);

    public static IEnumerable<ArcRoute> List(Bush bush, Origin origin, bool listsAll)
    {
        bush.Unpack(origin);
        bush.Load(origin);
        Count(bush, origin, listsAll, out var isComplete);
        var pairs = new List<Pair>();
        foreach (var pair in origin)
        {
            if (bush.Places[pair.Sink] != Bush.Unplaced)
            {
                pairs.Add(pair);
            }
        }

        return pairs.SelectMany(pair => isComplete ? AllRoutes(bush, pair) : FewRoutes(bush, pair));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Count(Bush bush, Origin origin, bool listsAll, out bool isComplete)
    {
        var counts = bush.CountRoutes();
        var (pairs, all) = (0L, 0L);
        foreach (var pair in origin)
        {
            if (bush.Places[pair.Sink] is >= 0 and var place)
            {
                (pairs, all) = (pairs + 1, all + counts[place]);
            }
        }

        isComplete = listsAll || all <= Math.Max(MostRoutesPerPair * pairs, RoutesAlwaysListed);
        return isComplete ? all : pairs + origin.Routes.SideCount;
    }

    private static IEnumerable<ArcRoute> AllRoutes(Bush bush, Pair pair)
    {
        var (arcs, branches) = (new List<int>(), new Stack<(int Slot, int Depth, double Flow)>());
        for (var (place, flow) = (bush.Places[pair.Sink], pair.Trips); ;)
        {
            if (place == 0)
            {
                yield return new ArcRoute(pair.Destination, arcs, flow);
            }

            for (var slot = bush.FirstInto(place); slot <= place; slot++)
            {
                if (flow * bush.Shares[slot] is > 0 and var part)
                {
                    branches.Push((slot, arcs.Count, part));
                }
            }

            if (!branches.TryPop(out var branch))
            {
                yield break;
            }

            arcs.RemoveRange(branch.Depth, arcs.Count - branch.Depth);
            arcs.Add(bush.Arcs[branch.Slot]);
            (place, flow) = (bush.Tails[branch.Slot], branch.Flow);
        }
    }

    /// <summary>Each route takes all that is left of a side arc's flow, or else of the pair's trips.</summary>
    private static IEnumerable<ArcRoute> FewRoutes(Bush bush, Pair pair)
    {
        var (arcs, sides) = (new List<int>(), new List<int>());
        for (var left = pair.Trips; left > 0;)
        {
            var flow = left;
            arcs.Clear();
            sides.Clear();
            for (var slot = bush.Places[pair.Sink]; slot > 0; slot = bush.Tails[slot])
            {
                var (first, place) = (bush.FirstInto(slot), slot);
                if (bush.Flows.AsSpan(first..place).IndexOfAnyExcept(0) is >= 0 and var side)
                {
                    sides.Add(slot = first + side);
                    flow = Math.Min(flow, bush.Flows[slot]);
                }

                arcs.Add(bush.Arcs[slot]);
            }

            sides.ForEach(slot => bush.Flows[slot] -= flow);
            left -= flow;
            yield return new ArcRoute(pair.Destination, arcs, flow);
        }
    }
}
