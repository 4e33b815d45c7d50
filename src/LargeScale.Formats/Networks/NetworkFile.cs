using LargeScale.Traffic;

namespace LargeScale.Formats;

/// <summary>A network, with what else its files say.</summary>
public sealed class NetworkFile
{
    /// <summary>Follows the id of a two-way link to name the direction against the one that the file gives.</summary>
    internal const string ReverseSuffix = ":reverse";

    private ILookup<(string From, string To), Link>? _linksByNodes;

    internal NetworkFile(Network network) => Network = network;

    /// <summary>The network.</summary>
    public Network Network { get; }

    /// <summary>The toll factor in a TNTP header, or zero.</summary>
    public double TollFactor { get; internal init; }

    /// <summary>The distance factor in a TNTP header, or zero.</summary>
    public double DistanceFactor { get; internal init; }

    /// <summary>What the files left open, such as units and centroids, and how it was settled. Show these to the user.</summary>
    public IReadOnlyList<string> Assumptions => Notes;

    internal List<string> Notes { get; } = [];

    /// <summary>By link id, the facility_type of a link whose type is its link_type.</summary>
    internal Dictionary<string, string> FacilityTypes { get; } = [];

    /// <summary>By link id, the x and y of the points of its shape, in turn.</summary>
    internal Dictionary<string, double[]> Shapes { get; } = [];

    /// <summary>The EPSG code of the coordinates.</summary>
    internal string? CoordinateSystem { get; set; }

    /// <summary>The links that a name stands for: an id, which covers both directions of a two-way link, or "from->to".</summary>
    internal List<Link> FindLinks(string name, Place place)
    {
        var links = WithId(Spelling.Id(name));
        if (links.Count == 0 && name.Split("->", StringSplitOptions.TrimEntries) is [var from, var to])
        {
            links.AddRange(Between(Spelling.Id(from), Spelling.Id(to)));
        }

        return links.Count > 0 ? links : throw place.Error($"the network has no link {Spelling.Quote(name)}");
    }

    internal List<Link> WithId(string id) =>
        Network.IndexOfLink(id) is not (>= 0 and var link) ? []
        : Network.IndexOfLink(id + ReverseSuffix) is >= 0 and var reverse ? [Network.Links[link], Network.Links[reverse]]
        : [Network.Links[link]];

    internal IEnumerable<Link> Between(string from, string to) =>
        (_linksByNodes ??= Network.Links.ToLookup(link => (link.From, link.To)))[(from, to)];

    internal List<Link> OfType(string type, Place place)
    {
        var id = Spelling.Id(type);
        var links = Network.Links.Where(link => TypesOf(link).Contains(id, StringComparer.OrdinalIgnoreCase)).ToList();
        return links.Count > 0 ? links : throw place.Error(
            $"no link has the type {Spelling.Quote(type)}; " +
            Spelling.Suggest(type, [.. Network.Links.SelectMany(TypesOf).Distinct()]));
    }

    private IEnumerable<string> TypesOf(Link link) =>
        new[] { link.Type, FacilityTypes.GetValueOrDefault(link.Id) }.OfType<string>();
}
