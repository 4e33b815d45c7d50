using LargeScale.Traffic;

namespace LargeScale.Formats;

/// <summary>Reads networks and demand in any supported format, which it tells by their content. Text may be gzipped.</summary>
public static class TrafficFiles
{
    private const string Swapped = "; are the network and the demand swapped?";

    /// <summary>Reads a TNTP network file, with the node file beside it, or a GMNS folder.</summary>
    /// <param name="path">The TNTP file, or the GMNS folder or its link.csv.</param>
    /// <param name="options">Units, centroids and further files.</param>
    /// <param name="warn">Receives what is doubtful but not wrong.</param>
    /// <exception cref="InputException">A file is missing or faulty.</exception>
    public static NetworkFile ReadNetwork(string path, NetworkOptions? options = null, Action<string>? warn = null)
    {
        options ??= new NetworkOptions();
        var network = Directory.Exists(path)
            ? GmnsReader.Read(new GmnsFolder(path), options, warn)
            : ReadNetworkFile(path, options, warn);
        if (options.Nodes is not null)
        {
            NodeFile.Read(options.Nodes, network.Network, warn);
        }

        if (options.Turns is not null)
        {
            TurnFile.Read(options.Turns, network, warn);
        }

        return network;
    }

    /// <summary>Reads trips from a TNTP, OMX, long CSV or square CSV file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">The matrix and lookup, where the file has several.</param>
    /// <param name="warn">Receives what is doubtful but not wrong.</param>
    /// <exception cref="InputException">The file is missing or faulty.</exception>
    public static ZoneMatrix ReadDemand(string path, DemandOptions? options = null, Action<string>? warn = null)
    {
        options ??= new DemandOptions();
        if (Directory.Exists(path))
        {
            throw new InputException("expected a demand file, but this is a folder, like a GMNS network" + Swapped, path);
        }

        using var input = InputFile.Open(path);
        if (input.IsHdf5)
        {
            return new OmxReader(input, options, warn).Read();
        }

        using var file = new TextFile(input, warn);
        var kind = FileKind.Of(file);
        if ((options.Lookup ?? (kind == FileKind.TntpTrips ? options.Matrix : null)) is { } unused)
        {
            file.Warn($"this is not an OMX file, so {Spelling.Quote(unused)} selects nothing", line: null);
        }

        return kind == FileKind.TntpTrips ? new TntpTripsReader(file).Read()
            : kind is null || kind == FileKind.DemandTable ? CsvDemandReader.Read(file, options)
            : throw new InputException(
                $"expected trips, but this is {kind.Description}{(kind.IsNetwork ? Swapped : "")}", path, line: 1);
    }

    private static NetworkFile ReadNetworkFile(string path, NetworkOptions options, Action<string>? warn)
    {
        using var input = InputFile.Open(path);
        using var file = input.IsHdf5
            ? throw new InputException("expected a network, but this is an OMX file of trips" + Swapped, path)
            : new TextFile(input, warn);
        var kind = FileKind.Of(file);
        if (kind == FileKind.LinkTable)
        {
            return GmnsReader.Read(GmnsFolder.Around(path), options, warn);
        }

        if (kind is not null && kind != FileKind.TntpNetwork)
        {
            throw new InputException(
                $"expected a network, but this is {kind.Description}{(kind.IsDemand ? Swapped : "")}", path, line: 1);
        }

        if ((options.LengthUnit ?? options.SpeedUnit) is not null || options.Centroids is not null)
        {
            file.Warn("units and the centroid rule apply only to GMNS, and have no effect on this TNTP file", line: null);
        }

        var network = TntpNetworkReader.Read(file, options);
        if (options is { WantsMap: true, Nodes: null } && NodeFile.Beside(path) is { } nodes)
        {
            ReadNodesIfSound(nodes, network.Network, warn);
        }

        return network;
    }

    /// <summary>A file that nobody asked for must not stop the run.</summary>
    private static void ReadNodesIfSound(string path, Network network, Action<string>? warn)
    {
        try
        {
            NodeFile.Read(path, network, warn);
        }
        catch (InputException error)
        {
            warn?.Invoke($"{error.Message}; the coordinates are not used");
        }
    }
}
