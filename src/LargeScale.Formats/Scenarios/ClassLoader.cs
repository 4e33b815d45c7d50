using LargeScale.Traffic;

namespace LargeScale.Formats;

/// <summary>Reads each class's demand, and fits its tolls, bans and uses to the network.</summary>
internal static class ClassLoader
{
    private static readonly string[] CarUses = ["auto", "car", "sov"];

    public static List<TrafficClass> Load(Scenario scenario, NetworkFile network, Action<string>? warn)
    {
        var (classes, names) = (new List<TrafficClass>(), new HashSet<string>(StringComparer.OrdinalIgnoreCase));
        var listedUses = ListedUses(network.Network);
        foreach (var member in scenario.Classes)
        {
            if (!names.Add(member.Name))
            {
                throw member.Place.Error($"two classes are named {Spelling.Quote(member.Name)}");
            }

            var options = new DemandOptions { Matrix = member.Matrix, Lookup = member.Lookup, ClassName = member.GivenName };
            var demand = TrafficFiles.ReadDemand(member.Demand, options, warn);
            classes.Add(member.Place.Check(() => new TrafficClass(member.Name, demand)
            {
                DemandFactor = scenario.DemandFactor * member.DemandFactor,
                Pce = member.Pce,
                TollFactor = member.TollFactor ?? scenario.TollFactor ?? network.TollFactor,
                DistanceFactor = member.DistanceFactor ?? scenario.DistanceFactor ?? network.DistanceFactor,
            }));
            if (member.Bans.Count > 0 || member.Tolls.Count > 0 || listedUses.Count > 0)
            {
                classes[^1] =
                    Restrict(classes[^1], member, network) with { Uses = ChooseUses(member, listedUses, network, warn) };
            }
        }

        return classes.Count == 0 ? throw new InputException("a scenario needs at least one class", scenario.Source)
            : classes.Count > 1 || network.Network.Zones.Count > 0 ? ShareZones(classes, network.Network)
            : classes;
    }

    private static TrafficClass Restrict(TrafficClass vehicles, ScenarioClass member, NetworkFile network)
    {
        var tolls = new Dictionary<string, double>();
        foreach (var (select, toll) in member.Tolls)
        {
            foreach (var link in select(network))
            {
                tolls[link.Id] = toll;
            }
        }

        var banned = member.Bans.SelectMany(select => select(network));
        return vehicles with { Tolls = tolls, BannedLinks = [.. banned.Select(link => link.Id)] };
    }

    private static HashSet<string> ListedUses(Network network)
    {
        var uses = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var link in network.Links)
        {
            if (link.AllowedUses.Count > 0)
            {
                uses.UnionWith(link.AllowedUses);
            }
        }

        foreach (var turn in network.Turns)
        {
            uses.UnionWith(turn.AllowedUses);
        }

        return uses;
    }

    private static IReadOnlyList<string> ChooseUses(
        ScenarioClass member, HashSet<string> listed, NetworkFile network, Action<string>? warn)
    {
        var isOwnUse = listed.Contains(member.Name) && !CarUses.Contains(member.Name, StringComparer.OrdinalIgnoreCase);
        var uses = member.Uses ?? (isOwnUse ? [member.Name] : CarUses);
        if (listed.Count > 0 && member.Uses is null)
        {
            network.Notes.Add($"For allowed_uses, class {Spelling.Quote(member.Name)} counts as {Spelling.List(uses)}.");
        }

        if (listed.Count > 0 && uses.Count > 0 && !listed.Overlaps(uses))
        {
            warn?.Invoke(
                $"class {Spelling.Quote(member.Name)} may use no link that lists allowed uses: " +
                $"it counts as {Spelling.List(uses)}, and the network lists {Spelling.List(listed)}");
        }

        return uses;
    }

    /// <summary>Gives all classes the same zones, the network's among them, so that their skims are complete and alike.</summary>
    private static List<TrafficClass> ShareZones(List<TrafficClass> classes, Network network)
    {
        var zones = classes.SelectMany(vehicles => vehicles.Demand.Zones).Union(network.Zones.Select(zone => zone.Id)).ToList();
        if (zones.Count > classes[0].Demand.Zones.Count)
        {
            zones.Sort(DemandBuilder.CompareZones);
        }

        return classes.ConvertAll(vehicles =>
            vehicles.Demand.Zones.SequenceEqual(zones) ? vehicles : vehicles with { Demand = Rearrange(vehicles.Demand, zones) });
    }

    private static ZoneMatrix Rearrange(ZoneMatrix demand, List<string> zones)
    {
        var result = new ZoneMatrix(zones);
        var places = demand.Zones.Select(result.IndexOf).ToArray();
        var (from, to) = (new double[places.Length], new double[zones.Count]);
        for (var origin = 0; origin < places.Length; origin++)
        {
            demand.GetRow(origin, from);
            for (var destination = 0; destination < places.Length; destination++)
            {
                to[places[destination]] = from[destination];
            }

            result.SetRow(places[origin], to);
        }

        return result;
    }
}
