namespace LargeScale.Traffic;

/// <summary>Gives a new solve the routes of an earlier one, as far as they are still allowed.</summary>
internal static class WarmStart
{
    public static void Seed(TrafficState traffic, Network network, RouteSet routes)
    {
        var map = new ArcMap(traffic.Graph, routes.ArcLinks, MatchLinks(network, routes.Links));
        var copiers = new PerWorker<RouteCopier>(() => new RouteCopier(traffic.Graph, map));
        var matches = traffic.Classes.Select(state => (State: state, Saved: MatchClass(traffic, routes, state))).ToList();
        if (matches.TrueForAll(match => match.Saved is null))
        {
            var names = string.Join("', '", routes.Classes.Select(saved => saved.Name));
            throw Require.Invalid($"The warm start has routes for the classes '{names}', and none of them is in this solve.");
        }

        foreach (var (state, saved) in matches)
        {
            if (saved is not null)
            {
                SeedClass(state, saved, copiers);
            }
        }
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

    private static void SeedClass(ClassState state, SavedClass saved, PerWorker<RouteCopier> copiers)
    {
        var positions = new Dictionary<string, int>();
        for (var zone = 0; zone < saved.ZoneIds.Length; zone++)
        {
            positions[saved.ZoneIds[zone]] = zone;
        }

        var savedZones = Array.ConvertAll(state.ZoneIds, id => positions.GetValueOrDefault(id, -1));
        var savedOrigins = new OriginRoutes?[saved.ZoneIds.Length];
        Array.ForEach(saved.Origins, origin => savedOrigins[origin.Zone] = origin);
        ThreadTeam.For(state.Origins.Length, (at, worker) =>
        {
            var origin = state.Origins[at];
            if (savedZones[origin.Zone] is >= 0 and var zone && savedOrigins[zone] is { } source)
            {
                copiers[worker].Copy(source, origin, state, savedZones);
            }
        });
    }
}
