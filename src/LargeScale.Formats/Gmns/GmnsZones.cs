using LargeScale.Traffic;

namespace LargeScale.Formats;

/// <summary>Reads node.csv, and works out which nodes stand for zones, on which the dialects of GMNS do not agree.</summary>
internal sealed class GmnsZones(Network network)
{
    private readonly List<Member> _members = [];

    public static GmnsZones ReadNodes(string path, Network network, Action<string>? warn)
    {
        using var file = TextFile.Open(path, warn);
        var (table, zones) = (Table.Open(file, NodeFile.Id), new GmnsZones(network));
        var (id, x, y) = (table.Find(NodeFile.Id), table.Find(NodeFile.X), table.Find(NodeFile.Y));
        var (zone, type, centroid) = (table.Find("zone_id"), table.Find("node_type"), table.Find("is_centroid"));
        while (table.ReadRow())
        {
            var node = new Node(table.CheckId(table.Id(id), "node", id)) { X = table.Coordinate(x), Y = table.Coordinate(y) };
            network.SetNode(network.IndexOfNode(node.Id) < 0 ? node : throw table.Error(id, "is listed twice"));
            var isMarked = table.Flag(centroid) ?? Spelling.Key(table.Text(type)) == "centroid";

            // Some programs write 0 or -1 for "no zone".
            var zoneId = table.Has(zone) && table.Id(zone) is var text && (text is not ("0" or "-1") || text == node.Id)
                ? text
                : null;
            if (zoneId is not null || isMarked)
            {
                zones._members.Add(new Member(node.Id, zoneId ?? node.Id, isMarked));
            }
        }

        return zones;
    }

    /// <summary>Gives the network its zones, once it has its links.</summary>
    /// <returns>The rule that was used, as a sentence.</returns>
    public string Declare(NetworkOptions options)
    {
        var zones = _members.GroupBy(member => member.Zone).ToList();
        var rule = options.Centroids ?? Guess(zones);
        var centroids = new List<Member>();
        foreach (var zone in zones)
        {
            var anyMarked = zone.Any(member => member.IsMarked);
            var own = zone.Where(member => rule == CentroidRule.NodeId ? member.Node == zone.Key : member.IsMarked == anyMarked)
                .ToList();
            centroids.AddRange(own);
            if (rule == CentroidRule.ZoneId)
            {
                network.AddZone(zone.Key, own.Select(member => member.Node));
            }
        }

        var barsAll = !options.ThroughTraffic ?? (centroids.Count <= zones.Count && AreOffTheRoads(centroids));
        var barred = centroids.FindAll(member => barsAll || (member.IsMarked && options.ThroughTraffic is null));
        barred.ForEach(
            member => network.SetNode(network.Nodes[network.IndexOfNode(member.Node)] with { AllowsThroughTraffic = false }));
        var which = rule == CentroidRule.NodeId || zones.Count == 0
            ? "Zone N is at node N"
            : $"{zones.Count} zones are at the {centroids.Count} nodes that carry their zone_id";
        return $"{which}; " +
            (barred.Count == 0 ? "centroids allow through traffic." : $"{barred.Count} centroids carry no through traffic.");
    }

    /// <summary>
    /// Where zone_id tells the area that an ordinary node lies in, the centroid is the node numbered like the zone.
    /// </summary>
    private static CentroidRule Guess(List<IGrouping<string, Member>> zones)
    {
        var tellsArea = zones.Exists(zone => zone.Count() > 1) && !zones.Exists(zone => zone.Any(member => member.IsMarked));
        var numberedAlike = zones.Count(zone => zone.Any(member => member.Node == zone.Key));
        return zones.Count == 0 || (tellsArea && numberedAlike >= 0.9 * zones.Count) ? CentroidRule.NodeId : CentroidRule.ZoneId;
    }

    /// <summary>
    /// Whether centroids only hang on the roads by connectors: none touches another, and the roads need none of them.
    /// </summary>
    private bool AreOffTheRoads(List<Member> centroids)
    {
        var ids = centroids.Select(member => member.Node).ToHashSet();
        var roads = network.Links.Where(link => !ids.Contains(link.From) && !ids.Contains(link.To));
        return !network.Links.Any(link => ids.Contains(link.From) && ids.Contains(link.To))
            && CountParts(roads) - ids.Count <= CountParts(network.Links);
    }

    /// <summary>The number of groups of nodes that the links join, by union-find.</summary>
    private int CountParts(IEnumerable<Link> links)
    {
        var parents = Enumerable.Range(0, network.Nodes.Count).ToArray();
        int Root(string id)
        {
            var node = network.IndexOfNode(id);
            while (parents[node] != node)
            {
                node = parents[node] = parents[parents[node]];
            }

            return node;
        }

        foreach (var link in links)
        {
            parents[Root(link.From)] = Root(link.To);
        }

        return parents.Where((parent, node) => parent == node).Count();
    }

    private sealed record Member(string Node, string Zone, bool IsMarked);
}
