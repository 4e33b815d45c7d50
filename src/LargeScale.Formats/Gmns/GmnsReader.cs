using LargeScale.Traffic;

namespace LargeScale.Formats;

/// <summary>Reads the tables of a General Modeling Network Specification folder into one network.</summary>
internal static class GmnsReader
{
    public static NetworkFile Read(GmnsFolder folder, NetworkOptions options, Action<string>? warn)
    {
        var network = new NetworkFile(new Network());
        var units = new GmnsUnits();
        units.Offer(options.LengthUnit, options.SpeedUnit, "as given", Place.Nowhere);
        var uses = GmnsUses.Read(folder.Find("use_group"), warn);
        var zones = GmnsZones.ReadNodes(folder.Require("node"), network.Network, warn);
        using (var file = TextFile.Open(folder.Require("link"), warn))
        {
            var shapes = options.WantsMap ? new GmnsShapes(folder.Find("geometry"), warn) : null;
            var links = new GmnsLinkReader(file, network, uses, shapes);
            links.OfferHeaderUnits(units);
            ReadConfig(folder.Find("config"), network, units, warn);
            links.Read(units);
        }

        network.Notes.Insert(0, units.Description);
        network.Notes.Add(zones.Declare(options));
        if (options.Movements != MovementRule.Ignore && folder.Find("movement") is { } movements)
        {
            network.Notes.Add(GmnsMovements.Read(movements, network, uses, options.Movements, warn));
        }

        return network;
    }

    private static void ReadConfig(string? path, NetworkFile network, GmnsUnits units, Action<string>? warn)
    {
        if (path is null)
        {
            return;
        }

        using var file = TextFile.Open(path, warn);
        var table = Table.TryOpen(file, table => table.Find("long_length", "speed", "short_length", "crs", "dataset_name") >= 0)
            ?? throw new InputException("the header has none of long_length, speed and crs", path, 1);
        string? Cell(string name) => table.Find(name) is var column && table.Has(column) ? table.Text(column) : null;
        while (table.ReadRow())
        {
            units.Offer(Cell("long_length"), Cell("speed"), "from config.csv", table.Here);
            var code = Spelling.Id(Cell("crs")?.Split(':')[^1] ?? "");
            network.CoordinateSystem = code.Length > 0 && code.All(char.IsAsciiDigit) ? code : network.CoordinateSystem;
        }
    }
}
