using LargeScale.Cli.Hosting;
using LargeScale.Formats;
using LargeScale.Traffic;

namespace LargeScale.Cli.Reports;

/// <summary>The report of an assignment.</summary>
internal sealed class AssignmentPage(LoadedScenario scenario, AssignmentResult result)
{
    private const int CongestedLinksShown = 10;

    private static readonly Band[] Congestion =
    [
        new("under 0.25", "#3f5f8f", Below: 0.25),
        new("0.25 to 0.5", "#3a9fc4", Below: 0.5),
        new("0.5 to 0.75", "#6fd6b5", Below: 0.75),
        new("0.75 to 1", "#f5dd6b", Below: 1),
        new("1 to 1.25", "#fb9a3f", Below: 1.25),
        new("1.25 and over", "#ff4d5e"),
    ];

    private IEnumerable<int> AllLinks => Enumerable.Range(0, result.Links.Count);

    public Page Build(string title, ProgressLog log, IEnumerable<string> warnings)
    {
        var map = BuildMap();
        var size = $"{scenario.Network.Nodes.Count:N0} nodes · {result.Links.Count:N0} links";
        var principle = scenario.Options.Principle == AssignmentPrinciple.SystemOptimum ? "system optimum" : "user equilibrium";
        var subtitle = $"{size} · {principle} · solved in {result.Elapsed.TotalSeconds:N2} s";
        return new Page(title, subtitle, result.Message, result.Converged)
        {
            Totals = Totals(),
            Notes = map is null ? [.. warnings, "There is no map, because the nodes have no coordinates."] : [.. warnings],
            Convergence = Convergence.Of(log),
            Tables = result.Classes.Count > 1 ? [MostCongested(), Classes()] : [MostCongested()],
            Map = map,
            Footnotes = scenario.Assumptions,
        };
    }

    private Total[] Totals()
    {
        var trips = result.Classes.Sum(part => part.AssignedDemand);
        var time = result.Classes.Sum(part => part.TotalTime);
        var distance = result.Classes.Sum(part => part.TotalDistance);
        string PerTrip(double total) => trips > 0 ? $"{total / trips:N2} a trip" : "";

        var overCapacity = AllLinks.Count(link => IsDelayed(link) && VolumeOverCapacity(link) > 1);
        return
        [
            new("Trips assigned", trips, $"{result.UnreachableDemand:#,0.##} unreachable"),
            new("Total travel time", time, PerTrip(time)),
            new("Total distance", distance, PerTrip(distance)),
            new("Links over capacity", overCapacity, $"of {result.Links.Count:N0}"),
            new("Relative gap", $"{result.RelativeGap:0.00e-0}", $"objective {result.Objective:G12}"),
        ];
    }

    private Table MostCongested()
    {
        var links = AllLinks.Where(IsDelayed).OrderByDescending(VolumeOverCapacity).Take(CongestedLinksShown).ToList();
        var ids = Column.Of("Link", links, link => result.Links[link].Id);
        return new Table("Most congested links", [ids, .. MainColumns(links)], links);
    }

    private Table Classes() => new(
        "Classes",
        [
            Column.Of("Class", result.Classes, part => part.Name),
            Column.Of("Trips", result.Classes, part => part.AssignedDemand),
            Column.Of("Time", result.Classes, part => part.TotalTime),
            Column.Of("Distance", result.Classes, part => part.TotalDistance),
            Column.Of("Toll", result.Classes, part => part.TotalToll),
        ],
        Links: []);

    private Map? BuildMap()
    {
        var network = scenario.Network;
        double[] Coordinates(Func<Link, string> end, Func<Node, double?> axis) =>
            [.. result.Links.Select(link => axis(network.Nodes[network.IndexOfNode(end(link))]) ?? double.NaN)];

        double[][] ends =
        [
            Coordinates(link => link.From, node => node.X), Coordinates(link => link.From, node => node.Y),
            Coordinates(link => link.To, node => node.X), Coordinates(link => link.To, node => node.Y),
        ];
        var classes = result.Classes.Count > 1 ? result.Classes : [];
        return !Map.CanDraw(ends) ? null : new Map([.. result.Links.Select(link => link.Id)], ends)
        {
            WidthTitle = "flow",
            Widths = result.Flows,
            ColourTitle = "Volume / capacity",
            Legend = Congestion,
            Bands = [.. AllLinks.Select(link => IsDelayed(link) ? Band.Find(Congestion, VolumeOverCapacity(link)) : 0)],
            Fields =
            [
                .. MainColumns(AllLinks),
                Column.Of("Free-flow time", result.Links, link => link.FreeFlowTime),
                Column.Of("Capacity", result.Links, link => link.Capacity),
                .. classes.Select(part => Column.Of($"Flow, {part.Name}", part.Flows, flow => flow)),
            ],
        };
    }

    private Column[] MainColumns(IEnumerable<int> links) =>
    [
        Column.Of("From", links, link => result.Links[link].From),
        Column.Of("To", links, link => result.Links[link].To),
        Column.Of("Flow", links, link => result.Flows[link]),
        Column.Of("V/C", links, link => VolumeOverCapacity(link)),
        Column.Of("Time", links, link => result.Times[link]),
    ];

    // A connector often has a token capacity that slows nobody. It does not count as congested.
    private bool IsDelayed(int link) =>
        result.Times[link] > result.Links[link].FreeFlowTime && double.IsFinite(result.Times[link]);

    private double VolumeOverCapacity(int link) =>
        result.Links[link] is { Capacity: > 0 } road ? (result.Flows[link] + road.Preload) / road.Capacity : 0;
}
