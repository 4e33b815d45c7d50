namespace LargeScale.Traffic;

/// <summary>The routes and route flows of a solve, from which another can start. Immutable.</summary>
public sealed class RouteSet
{
    internal RouteSet(SavedLink[] links, Groups arcLinks, Digraph graph, SavedClass[] classes) =>
        (Links, ArcLinks, Graph, Classes) = (links, arcLinks, graph, classes);

    /// <summary>The number of routes that carry flow.</summary>
    public long Count => Classes.Sum(saved => saved.Origins.Sum(origin => origin.Routes.RouteCount));

    internal SavedLink[] Links { get; }

    /// <summary>The links of each arc of <see cref="Graph"/>.</summary>
    internal Groups ArcLinks { get; }

    internal Digraph Graph { get; }

    internal SavedClass[] Classes { get; }

    /// <summary>Reads what <see cref="WriteTo"/> wrote, in this or any earlier release, and nothing after it.</summary>
    /// <exception cref="InvalidDataException">
    /// The bytes are not a route set, are cut short, or are from a later release.
    /// </exception>
    public static RouteSet ReadFrom(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return RouteSetReader.Read(stream);
    }

    /// <summary>Writes the routes in a compact, versioned binary form, and leaves the stream open.</summary>
    public void WriteTo(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        RouteSetWriter.Write(this, stream);
    }
}

/// <summary>What identifies a link in another network.</summary>
internal sealed record SavedLink(string Id, string From, string To);

internal sealed record SavedClass(string Name, string[] ZoneIds, Gates[] Zones, SavedOrigin[] Origins);

internal sealed record SavedOrigin(int Zone, PackedBush Routes);
