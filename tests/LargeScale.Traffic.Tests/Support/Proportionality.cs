namespace LargeScale.Traffic.Tests;

/// <summary>Measures how far route flows are from splitting alike between each pair of alternative stretches.</summary>
internal static class Proportionality
{
    /// <summary>The share of flow that is on the wrong side, and that share if every OD pair took one side only.</summary>
    public static (double Deviation, double AllOrNothing) Measure(AssignmentResult result)
    {
        var routes = result.Classes[0].EnumerateRoutes().ToList();
        var uses = routes.SelectMany(route => route.Links.Select((link, at) => (link, route, at))).ToLookup(use => use.link);
        double deviation = 0, allOrNothing = 0, total = 0;
        var alternatives = Alternatives(routes, result.Links);
        foreach (var sides in alternatives.DistinctBy(sides => string.Join(',', sides.SelectMany(side => side))))
        {
            var pairs = sides
                .SelectMany((stretch, side) => uses[stretch[0]]
                    .Where(use => use.route.Links.Skip(use.at).Take(stretch.Length).SequenceEqual(stretch))
                    .Select(use => (Pair: (use.route.Origin, use.route.Destination), First: side == 0, use.route.Flow)))
                .GroupBy(use => use.Pair)
                .Select(pair => (First: pair.Sum(use => use.First ? use.Flow : 0), Both: pair.Sum(use => use.Flow)))
                .ToList();
            var both = pairs.Sum(pair => pair.Both);
            var ratio = pairs.Sum(pair => pair.First) / both;
            deviation += pairs.Sum(pair => Math.Abs(pair.First - (ratio * pair.Both)));
            allOrNothing += 2 * ratio * (1 - ratio) * both;
            total += both;
        }

        return (deviation / total, allOrNothing / total);
    }

    /// <summary>The stretches by which two routes of one pair differ, where they part only once.</summary>
    private static IEnumerable<int[][]> Alternatives(List<Route> routes, IReadOnlyList<Link> links) =>
        from pair in routes.GroupBy(route => (route.Origin, route.Destination))
        from one in pair
        from other in pair
        let first = one.Links.Except(other.Links).ToArray()
        let second = other.Links.Except(one.Links).ToArray()
        where one != other && first[0] < second[0]
        where first.Select(link => links[link].To).Intersect(second.Select(link => links[link].To)).Count() == 1
        select new[] { first, second };
}
