namespace LargeScale.Traffic;

/// <summary>Gives a new solve the routes of an earlier one, as far as they are still allowed.</summary>
internal static class WarmStart
{
    public static void Seed(TrafficState traffic, Network network, RouteSet routes)
    {
        var links = MatchLinks(network, routes.Links);
        var classes = Array.ConvertAll(traffic.Classes, state => MatchClass(traffic, routes, state));
        if (Array.TrueForAll(classes, saved => saved is null))
        {
            var names = string.Join("', '", routes.Classes.Select(saved => saved.Name));
            throw Require.Invalid($"The warm start has routes for the classes '{names}', and none of them is in this solve.");
        }

        var matches = traffic.Classes.Zip(classes, MatchZones).ToArray();
        var gates = traffic.Classes.Zip(matches).SelectMany(both =>
            from zone in both.First.Zones.Index()
            where both.Second.Gates[zone.Index] is not null
            select (both.Second.Gates[zone.Index]!.Value, zone.Item));
        var (map, groups) = (new ArcMap(traffic.Graph, routes, links, gates), traffic.Groups);
        var copiers = new PerWorker<RouteCopier>(() => new RouteCopier(traffic.Graph, routes.Graph, map));
        traffic.Reload((group, worker, arcFlows) =>
        {
            var (match, costs) = (matches[groups[group].Class], traffic.Classes[groups[group].Class].FixedCosts);
            foreach (var origin in groups[group].Origins)
            {
                if (match.Routes[origin.Zone] is { } saved)
                {
                    origin.Store(copiers[worker].Copy(saved, match.Gates, origin, costs), arcFlows);
                }
            }
        });
    }

    /// <summary>Classes match by name, or because each side has only one.</summary>
    private static SavedClass? MatchClass(TrafficState traffic, RouteSet routes, ClassState state) =>
        traffic.Classes.Length == 1 && routes.Classes is [var only]
            ? only
            : Array.Find(routes.Classes, saved => saved.Name == state.Name);

    private static int[] MatchLinks(Network network, SavedLink[] links) => Array.ConvertAll(links, saved =>
    {
        const string Refusal = "The warm start is from another network";
        var position = network.IndexOfLink(saved.Id);
        if (position < 0)
        {
            throw Require.Invalid($"{Refusal}: its link '{saved.Id}' is not in this one. To remove a link, close it.");
        }

        var link = network.Links[position];
        return link.From == saved.From && link.To == saved.To
            ? position
            : throw Require.Invalid(
                $"{Refusal}: link '{link.Id}' ran from '{saved.From}' to '{saved.To}', not '{link.From}' to '{link.To}'.");
    });

    /// <summary>What was saved of each of a class's zones.</summary>
    private static (Gates?[] Gates, PackedBush?[] Routes) MatchZones(ClassState state, SavedClass? saved)
    {
        var (gates, routes) = (new Gates?[state.ZoneIds.Length], new PackedBush?[state.ZoneIds.Length]);
        if (saved is not null)
        {
            var positions = state.ZoneIds.Index().ToDictionary(zone => zone.Item, zone => zone.Index);
            var savedRoutes = new PackedBush?[saved.ZoneIds.Length];
            Array.ForEach(saved.Origins, origin => savedRoutes[origin.Zone] = origin.Routes);
            for (var zone = 0; zone < saved.ZoneIds.Length; zone++)
            {
                if (positions.TryGetValue(saved.ZoneIds[zone], out var position))
                {
                    (gates[position], routes[position]) = (saved.Zones[zone], savedRoutes[zone]);
                }
            }
        }

        return (gates, routes);
    }
}
