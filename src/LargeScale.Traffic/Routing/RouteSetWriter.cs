using System.Text;

namespace LargeScale.Traffic;

/// <summary>Writes a route set.</summary>
/// <remarks>
/// The stream is the signature, the version as one byte, and then records, each a 32-bit length and that many bytes. Counts
/// and positions are 7-bit encoded integers, text is UTF-8 after its length, and flows are little-endian doubles.
/// <list type="number">
/// <item>The network: the links (id, from, to), each arc's links, and the number of classes.</item>
/// <item>For each class, a record with its name, its zones and its number of origins, and then one for each origin.</item>
/// <item>
/// An origin: its zone; its trie's nodes but for the root (the distance back to the parent, the arc); and its pairs (the
/// distance on from the last destination, and the routes, each a node and a flow).
/// </item>
/// </list>
/// </remarks>
internal static class RouteSetWriter
{
    public const byte Version = 1;

    public static ReadOnlySpan<byte> Signature => "ROUTES"u8;

    public static void Write(RouteSet routes, Stream stream)
    {
        using var output = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        using var buffer = new MemoryStream();
        using var record = new BinaryWriter(buffer);
        output.Write(Signature);
        output.Write(Version);
        WriteNetwork(record, routes);
        EndRecord();
        var places = Array.Empty<int>();
        foreach (var saved in routes.Classes)
        {
            record.Write(saved.Name);
            record.Write7BitEncodedInt(saved.ZoneIds.Length);
            Array.ForEach(saved.ZoneIds, record.Write);
            record.Write7BitEncodedInt(saved.Origins.Length);
            EndRecord();
            foreach (var origin in saved.Origins)
            {
                WriteOrigin(record, origin, Buffers.Cleared(ref places, origin.Nodes.Length));
                EndRecord();
            }
        }

        void EndRecord()
        {
            output.Write((int)buffer.Length);
            buffer.WriteTo(stream);
            buffer.SetLength(0);
        }
    }

    private static void WriteNetwork(BinaryWriter record, RouteSet routes)
    {
        record.Write7BitEncodedInt(routes.Links.Length);
        foreach (var link in routes.Links)
        {
            record.Write(link.Id);
            record.Write(link.From);
            record.Write(link.To);
        }

        record.Write7BitEncodedInt(routes.ArcLinks.Count);
        for (var arc = 0; arc < routes.ArcLinks.Count; arc++)
        {
            record.Write7BitEncodedInt(routes.ArcLinks[arc].Length);
            foreach (var link in routes.ArcLinks[arc])
            {
                record.Write7BitEncodedInt(link);
            }
        }

        record.Write7BitEncodedInt(routes.Classes.Length);
    }

    private static void WriteOrigin(BinaryWriter record, OriginRoutes origin, Span<int> places)
    {
        foreach (var route in origin.Routes)
        {
            places[route.Leaf] |= route.Flow > 0 ? 1 : 0;
        }

        var nodes = origin.Nodes.ToArray();
        var count = TrieKernels.Compact(nodes, places);
        record.Write7BitEncodedInt(origin.Zone);
        record.Write7BitEncodedInt(count - 1);
        for (var node = 1; node < count; node++)
        {
            record.Write7BitEncodedInt(node - nodes[node].Parent);
            record.Write7BitEncodedInt(nodes[node].Arc);
        }

        record.Write7BitEncodedInt(origin.Destinations.Length);
        for (var pair = 0; pair < origin.Destinations.Length; pair++)
        {
            record.Write7BitEncodedInt(origin.Destinations[pair] - (pair > 0 ? origin.Destinations[pair - 1] : -1));
            WriteRoutes(record, origin.RoutesOf(pair), places);
        }
    }

    private static void WriteRoutes(BinaryWriter record, ReadOnlySpan<RouteFlow> routes, ReadOnlySpan<int> places)
    {
        var used = 0;
        foreach (var route in routes)
        {
            used += route.Flow > 0 ? 1 : 0;
        }

        record.Write7BitEncodedInt(used);
        foreach (var route in routes)
        {
            if (route.Flow > 0)
            {
                record.Write7BitEncodedInt(places[route.Leaf]);
                record.Write(route.Flow);
            }
        }
    }
}
