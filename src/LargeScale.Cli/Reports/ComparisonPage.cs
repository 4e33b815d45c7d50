using LargeScale.Formats;

namespace LargeScale.Cli.Reports;

/// <summary>The report of how one assignment differs from another.</summary>
internal sealed class ComparisonPage(Comparison comparison)
{
    private const int ChangesShown = 8;

    private static readonly Band[] Changes =
    [
        new("down over 25%", "#4aa3ff", Below: -0.25),
        new("down 2 to 25%", "#7fd0dc", Below: -0.02),
        new("within 2%", "#3d4a63", Below: 0.02),
        new("up 2 to 25%", "#f5c56b", Below: 0.25),
        new("up over 25%", "#ff5d54"),
    ];

    private IReadOnlyList<LinkChange> Links => comparison.Links;

    public Page Build(string before, string after)
    {
        var map = BuildMap();
        var subtitle = $"{Links.Count:N0} links · {comparison.Added:N0} added · {comparison.Removed:N0} removed";
        var growth = comparison.TimeBefore > 0 ? 100 * ((comparison.TimeAfter / comparison.TimeBefore) - 1) : 0;
        return new Page($"{before} → {after}", subtitle, $"Travel time {growth:+0.00#;−0.00#;0.00}%", IsGood: growth <= 0)
        {
            Totals =
            [
                new("Travel time before", comparison.TimeBefore, "flow × time, over all links"),
                new("Travel time after", comparison.TimeAfter, "flow × time, over all links"),
                new("Largest increase", comparison.LargestIncrease, "in a link's flow"),
                new("Largest decrease", comparison.LargestDecrease, "in a link's flow"),
                new("Typical change", comparison.RootMeanSquareChange, "root mean square"),
            ],
            Notes = map is null ? ["There is no map, because neither run has coordinates. Assign with --report or --nodes."] : [],
            Tables = [Largest("Largest increases", sign: 1), Largest("Largest decreases", sign: -1)],
            Map = map,
        };
    }

    private Table Largest(string title, int sign)
    {
        var positions = Enumerable.Range(0, Links.Count)
            .Where(position => sign * Links[position].Change > 0)
            .OrderByDescending(position => sign * Links[position].Change)
            .Take(ChangesShown)
            .ToList();
        var links = positions.ConvertAll(position => Links[position]);
        return new Table(title, [Column.Of("Link", links, link => link.Link.Id), .. MainColumns(links)], positions);
    }

    private Map? BuildMap()
    {
        double[] Coordinates(Func<LinkRow?, double?> axis) =>
            [.. Links.Select(link => axis(link.After) ?? axis(link.Before) ?? double.NaN)];

        double[][] ends =
        [
            Coordinates(row => row?.FromX), Coordinates(row => row?.FromY),
            Coordinates(row => row?.ToX), Coordinates(row => row?.ToY),
        ];

        // A link that was all but empty does not count as changed by a vehicle or two.
        var leastBase = Math.Max(0.05 * Links.Sum(link => link.FlowBefore) / Math.Max(Links.Count, 1), double.Epsilon);
        return !Map.CanDraw(ends) ? null : new Map([.. Links.Select(link => link.Link.Id)], ends)
        {
            WidthTitle = "size of the change",
            Widths = [.. Links.Select(link => Math.Sqrt(Math.Abs(link.Change)))],
            ColourTitle = "Change in flow",
            Legend = Changes,
            Bands = [.. Links.Select(link => Band.Find(Changes, link.Change / Math.Max(link.FlowBefore, leastBase)))],
            Fields =
            [
                .. MainColumns(Links),
                Column.Of("Time before", Links, link => link.Before?.Time ?? double.NaN),
                Column.Of("Time after", Links, link => link.After?.Time ?? double.NaN),
            ],
        };
    }

    private static Column[] MainColumns(IReadOnlyList<LinkChange> links) =>
    [
        Column.Of("From", links, link => link.Link.From),
        Column.Of("To", links, link => link.Link.To),
        Column.Of("Before", links, link => link.FlowBefore),
        Column.Of("After", links, link => link.FlowAfter),
        Column.Of("Change", links, link => link.Change),
    ];
}
