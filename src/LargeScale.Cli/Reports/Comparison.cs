using LargeScale.Formats;

namespace LargeScale.Cli.Reports;

/// <summary>One link in two runs. It is missing from at most one of them.</summary>
internal sealed record LinkChange(LinkRow? Before, LinkRow? After)
{
    public LinkRow Link => (After ?? Before)!;

    public double FlowBefore => Before?.Flow ?? 0;

    public double FlowAfter => After?.Flow ?? 0;

    public double Change => FlowAfter - FlowBefore;
}

/// <summary>The links of two runs, paired.</summary>
internal sealed class Comparison
{
    /// <summary>
    /// Pairs links that join the same nodes. Ids only tell parallel links apart, because a TNTP link's id is its row,
    /// which changes when another link is inserted.
    /// </summary>
    public Comparison(IReadOnlyList<LinkRow> before, IReadOnlyList<LinkRow> after)
    {
        var earlier = before.ToLookup(Ends);
        var later = after.ToLookup(Ends);
        Links = [.. after.Concat(before).Select(Ends).Distinct().SelectMany(ends => Pair([.. earlier[ends]], [.. later[ends]]))];

        static (string, string) Ends(LinkRow link) => (link.From, link.To);
    }

    public IReadOnlyList<LinkChange> Links { get; }

    public int Added => Links.Count(link => link.Before is null);

    public int Removed => Links.Count(link => link.After is null);

    public double TimeBefore => Links.Sum(link => TravelTime(link.Before));

    public double TimeAfter => Links.Sum(link => TravelTime(link.After));

    public double LargestIncrease => Links.Select(link => link.Change).Append(0).Max();

    public double LargestDecrease => Links.Select(link => link.FlowBefore - link.FlowAfter).Append(0).Max();

    public double RootMeanSquareChange => Math.Sqrt(Links.Sum(link => link.Change * link.Change) / Math.Max(Links.Count, 1));

    // A closed link has no flow and an infinite time.
    private static double TravelTime(LinkRow? link) => link is { Flow: > 0 } ? link.Flow * link.Time : 0;

    private static IEnumerable<LinkChange> Pair(List<LinkRow> before, List<LinkRow> after)
    {
        var idsAfter = after.Select(link => link.Id).ToHashSet();
        var mayBeRenumbered = before.Count == after.Count && !before.TrueForAll(link => idsAfter.Contains(link.Id));
        foreach (var link in after)
        {
            var partner = mayBeRenumbered ? before[0]
                : before.Find(other => other.Id == link.Id) ?? before.Find(other => !idsAfter.Contains(other.Id));
            before.RemoveAll(other => ReferenceEquals(other, partner));
            yield return new LinkChange(partner, link);
        }

        foreach (var link in before)
        {
            yield return new LinkChange(link, null);
        }
    }
}
