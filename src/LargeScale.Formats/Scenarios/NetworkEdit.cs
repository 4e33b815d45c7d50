using LargeScale.Traffic;

namespace LargeScale.Formats;

/// <summary>Links as a scenario names them, to be found once there is a network.</summary>
internal delegate IEnumerable<Link> LinkSelection(NetworkFile network);

/// <summary>A number for some links, such as a class's toll.</summary>
internal sealed record LinkValue(LinkSelection Links, double Value);

/// <summary>A change that a scenario makes to its network, and the file that it reads for that, if any.</summary>
internal sealed record NetworkEdit(Action<NetworkFile, Action<string>?> Apply, string? File = null)
{
    public static NetworkEdit Change(IEnumerable<LinkSelection> selections, Func<Link, Link> change, Place place) =>
        new((network, _) =>
    {
        foreach (var id in selections.SelectMany(select => select(network)).Select(link => link.Id).Distinct().ToList())
        {
            try
            {
                network.Network.ChangeLink(id, change);
            }
            catch (ArgumentException refusal)
            {
                throw place.Error(refusal);
            }
        }
    });

    /// <summary>Preloads from a table that names each link by its id or its nodes. Rows for one link add up.</summary>
    public static NetworkEdit Preloads(string path) => new((network, warn) => ReadPreloads(path, network, warn), path);

    private static void ReadPreloads(string path, NetworkFile network, Action<string>? warn)
    {
        string[] preloadNames = ["preload", "volume", "flow"];
        using var file = TextFile.Open(path, warn);
        var table = Table.Open(file, preloadNames);
        var (id, preload) = (table.Find("link_id", "link", "id"), table.Find(preloadNames));
        var (from, to) = (table.Find("from_node", "from_node_id", "from"), table.Find("to_node", "to_node_id", "to"));
        if (id < 0 && (from < 0 || to < 0))
        {
            throw file.Error("the header needs link_id, or from_node and to_node");
        }

        while (table.ReadRow())
        {
            var links = network.FindLinks(id >= 0 ? table.Id(id) : $"{table.Id(from)}->{table.Id(to)}", table.Here);
            if (id >= 0 && from >= 0)
            {
                links.RemoveAll(link => link.From != table.Id(from));
            }

            if (links.Count == 0 || (id < 0 && links.Count > 1))
            {
                throw file.Error(
                    links.Count == 0 ? "the link does not start at this node" : "several links join these nodes; use link_id");
            }

            var volume = table.NonNegative(preload);
            Change([_ => links], link => link with { Preload = link.Preload + volume }, table.Here).Apply(network, warn);
        }
    }
}
