using LargeScale.Traffic;

namespace LargeScale.Formats;

/// <summary>Reads node coordinates from a TNTP node file, which may have no header, or from a CSV file.</summary>
internal static class NodeFile
{
    public static readonly string[] Id = ["node_id", "node", "id", "n"];
    public static readonly string[] X = ["x_coord", "x", "longitude", "lon", "long", "lng"];
    public static readonly string[] Y = ["y_coord", "y", "latitude", "lat"];

    /// <summary>The node file that lies beside a TNTP network: City_node.tntp for City_net.tntp.</summary>
    public static string? Beside(string network)
    {
        var name = Path.GetFileName(network);
        var mark = name.LastIndexOf("net.", StringComparison.OrdinalIgnoreCase);
        var stem = network[..(network.Length - name.Length + Math.Max(mark, 0))];
        return mark < 0 ? null : Array.Find([stem + "node.tntp", stem + "nodes.tntp", stem + "node.tntp.gz"], File.Exists);
    }

    public static void Read(string path, Network network, Action<string>? warn)
    {
        using var file = TextFile.Open(path, warn);
        var nodes = new List<Node>();
        var table = Table.OpenTntp(file, Id, X, Y);
        var (id, x, y) = (table.Find(Id), table.Find(X), table.Find(Y));
        while (table.ReadRow())
        {
            if (network.IndexOfNode(table.Id(id)) is >= 0 and var index)
            {
                nodes.Add(network.Nodes[index] with { X = table.Finite(x), Y = table.Finite(y) });
            }
        }

        nodes.ForEach(network.SetNode);
        if (network.Nodes.Count(node => node.X is null) is > 0 and var missing)
        {
            file.Warn($"{missing} of the network's {network.Nodes.Count} nodes have no coordinates", line: null);
        }
    }
}
