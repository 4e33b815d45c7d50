using System.Globalization;
using LargeScale.Traffic;

namespace LargeScale.Formats;

/// <summary>Writes TNTP files, in which nodes and zones are whole numbers. <see cref="TrafficFiles"/> reads them.</summary>
public static class Tntp
{
    private const int EntriesPerLine = 8;

    /// <summary>Writes the links, in order. A closed link gets an infinite time. Link ids are not kept.</summary>
    /// <param name="stream">Where to write.</param>
    /// <param name="network">The network.</param>
    /// <param name="zones">For the header. The default is the number of zones, or of nodes that bar through traffic.</param>
    /// <exception cref="ArgumentException">The network has something that TNTP cannot express, such as a turn.</exception>
    public static void WriteNetwork(Stream stream, Network network, int? zones = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(network);
        CheckExpressible(network);
        var centroids = network.Nodes.Where(node => !node.AllowsThroughTraffic).Select(node => Number(node.Id)).ToList();
        var firstThrough = centroids.Count == 0 ? 1 : centroids.Max() + 1;
        var low = network.Nodes.FirstOrDefault(node => Number(node.Id) < firstThrough && node.AllowsThroughTraffic);
        if (low is not null && centroids.Count > 0)
        {
            throw new ArgumentException($"In TNTP node '{low.Id}' cannot allow through traffic while a higher one bars it.");
        }

        zones ??= network.Zones.Count > 0 ? network.Zones.Count : centroids.Count > 0 ? centroids.Count : network.Nodes.Count;
        new TextOutput()
            .Put("<NUMBER OF ZONES> ").Put(zones.Value).Put("\n<NUMBER OF NODES> ").Put(network.Nodes.Count)
            .Put("\n<FIRST THRU NODE> ").Put(firstThrough).Put("\n<NUMBER OF LINKS> ").Put(network.Links.Count)
            .Put("\n<END OF METADATA>\n\n")
            .Put("~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\tb\tpower\tspeed\ttoll\tlink_type\t;\n")
            .MoveTo(stream);
        TextOutput.WriteItems(
            stream, network.Links.Count, TextOutput.RowsPerBlock, (output, index) => WriteLink(output, network.Links[index]));
    }

    /// <summary>Writes the cells of a demand matrix that are not zero.</summary>
    /// <exception cref="ArgumentException">A zone's id is not a whole number.</exception>
    public static void WriteDemand(Stream stream, ZoneMatrix demand)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(demand);
        var zones = demand.Zones.Select(Number).ToArray();
        new TextOutput()
            .Put("<NUMBER OF ZONES> ").Put(zones.Length).Put("\n<TOTAL OD FLOW> ").Put(demand.Sum()).Put("\n<END OF METADATA>\n")
            .MoveTo(stream);
        TextOutput.WriteItems(stream, zones.Length, 16, (output, origin) =>
        {
            var row = new double[demand.Zones.Count];
            demand.GetRow(origin, row);
            output.Put("\nOrigin ").Put(zones[origin]);
            for (int destination = 0, written = 0; destination < row.Length; destination++)
            {
                if (row[destination] != 0)
                {
                    output.Put(written++ % EntriesPerLine == 0 ? '\n' : ' ').Put(zones[destination]).Put(" : ")
                        .Put(row[destination]).Put(';');
                }
            }

            output.Put('\n');
        });
    }

    /// <summary>Writes the coordinates of the nodes that have them.</summary>
    /// <exception cref="ArgumentException">A node's id is not a whole number.</exception>
    public static void WriteNodes(Stream stream, Network network)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(network);
        stream.Write("node\tX\tY\t;\n"u8);
        TextOutput.WriteItems(stream, network.Nodes.Count, TextOutput.RowsPerBlock, (output, index) =>
        {
            if (network.Nodes[index] is { X: { } x, Y: { } y } node)
            {
                output.Put(Number(node.Id)).Put('\t').Put(x).Put('\t').Put(y).Put("\t;\n");
            }
        });
    }

    private static void WriteLink(TextOutput output, Link link)
    {
        var delay = (BprDelay)link.Delay;
        var time = link.IsClosed ? double.PositiveInfinity : link.FreeFlowTime;
        output.Put('\t').Put(Number(link.From)).Put('\t').Put(Number(link.To));
        foreach (var value in (ReadOnlySpan<double>)[link.Capacity, link.Length, time, delay.Alpha, delay.Beta, 0, link.Toll])
        {
            output.Put('\t').Put(value);
        }

        var type = string.IsNullOrEmpty(link.Type) ? "1" : link.Type;
        output.Put('\t').Put(string.Concat(type.Select(letter => char.IsLetterOrDigit(letter) || letter == '-' ? letter : '_')))
            .Put("\t;\n");
    }

    private static void CheckExpressible(Network network)
    {
        var fault = network.Turns.Count > 0 ? "turns"
            : network.Links.Any(link => link.Delay is not BprDelay) ? "delay functions other than BPR"
            : network.Links.Any(link => link.Preload > 0) ? "preloads"
            : network.Links.Any(link => link.AllowedUses.Count > 0) ? "allowed uses"
            : network.Zones.Any(zone => zone.Nodes is not [var node] || node != zone.Id)
                ? "zones that are not the node with their id"
            : null;
        if (fault is not null)
        {
            throw new ArgumentException($"TNTP cannot express {fault}.");
        }
    }

    private static long Number(string id) =>
        long.TryParse(id, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && id is "0" or [not '0', ..]
            ? number
            : throw new ArgumentException($"TNTP needs whole numbers as ids, not '{id}'.");
}
