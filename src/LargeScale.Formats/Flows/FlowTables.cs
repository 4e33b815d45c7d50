using System.Runtime.InteropServices;

namespace LargeScale.Formats;

/// <summary>Reads a flow problem from a CSV table of arcs and one of nodes.</summary>
internal static class FlowTables
{
    private static readonly string[] Tail = ["tail", "from", "from_node", "from_node_id", "source"];
    private static readonly string[] Head = ["head", "to", "to_node", "to_node_id", "target"];
    private static readonly string[] Node = ["node", "node_id", "id", "name"];
    private static readonly string[] Supply = ["supply"];
    private static readonly string[] Shapes = ["linear", "quadratic", "power", "entropy", "log", "ellipse"];

    public static FlowFile Read(TextFile arcFile, string? nodesPath, Action<string>? warn)
    {
        var arcs = Table.Open(arcFile, Tail, Head);
        var (names, numbers, supplies) = ReadNodes(
            nodesPath ?? throw arcFile.Source.Error("a table of arcs needs a table of nodes, with the columns node and supply"),
            warn);
        var network = new FlowNetwork(CollectionsMarshal.AsSpan(supplies));
        var (tail, head) = (arcs.Find(Tail), arcs.Find(Head));
        var (lower, upper) = (arcs.Find("lower", "lower_bound"), arcs.Find("upper", "upper_bound", "capacity"));
        var costs = new CostColumns(arcs.Find("cost"), arcs.Find("shape"), arcs.Find("k", "q", "quadratic"), arcs.Find("p"));
        WarnOfOthers(arcs, [tail, head, lower, upper, costs.Cost, costs.Shape, costs.K, costs.P]);

        int NodeIn(int column) =>
            numbers.TryGetValue(arcs.Id(column), out var node) ? node : throw arcs.Error(column, $"is not a node of {nodesPath}");
        while (arcs.ReadRow())
        {
            var least = arcs.IsEmpty(lower) ? 0 : arcs.Number(lower);
            var most = arcs.IsEmpty(upper) ? double.PositiveInfinity : arcs.Number(upper);
            arcs.Here.Check(() => network.AddArc(NodeIn(tail), NodeIn(head), least, most, CostIn(arcs, costs)));
        }

        return new FlowFile(network, names);
    }

    private static (List<string> Names, Dictionary<string, int> Numbers, List<double> Supplies) ReadNodes(
        string path, Action<string>? warn)
    {
        using var file = TextFile.Open(path, warn);
        var table = Table.Open(file, Node, Supply);
        var (id, supply) = (table.Find(Node), table.Find(Supply));
        WarnOfOthers(table, [id, supply]);
        var (names, numbers, supplies) = (new List<string>(), new Dictionary<string, int>(), new List<double>());
        while (table.ReadRow())
        {
            var name = table.CheckId(table.Id(id), "node", id);
            names.Add(numbers.TryAdd(name, names.Count) ? name : throw table.Error(id, "is listed twice"));
            supplies.Add(table.IsEmpty(supply) ? 0 : table.Finite(supply));
        }

        return (names, numbers, supplies);
    }

    private static ArcCost CostIn(Table arcs, CostColumns columns)
    {
        var c = columns.Cost < 0 ? 0 : arcs.Finite(columns.Cost);
        var shape = !arcs.IsEmpty(columns.Shape) ? Spelling.Key(arcs.Text(columns.Shape))
            : arcs.IsEmpty(columns.K) ? "linear"
            : "quadratic";
        double Needed(int column, string name) =>
            column >= 0 ? arcs.Finite(column) : throw arcs.File.Error($"the shape {shape} needs the column {name}");
        bool IsGiven(int column) => !arcs.IsEmpty(column) && arcs.Finite(column) != 0;

        return shape switch
        {
            "linear" when IsGiven(columns.K) => throw arcs.Error(columns.K, "has no meaning for the shape linear"),
            "linear" or "quadratic" or "log" when IsGiven(columns.P) =>
                throw arcs.Error(columns.P, $"has no meaning for the shape {shape}"),
            "linear" => ArcCost.Linear(c),
            "quadratic" => ArcCost.Quadratic(c, Needed(columns.K, "k")),
            "power" => ArcCost.Power(c, Needed(columns.K, "k"), Needed(columns.P, "p")),
            "entropy" => ArcCost.Entropy(c, Needed(columns.K, "k"), Needed(columns.P, "p")),
            "log" => ArcCost.Log(c, Needed(columns.K, "k")),
            "ellipse" => ArcCost.Ellipse(c, Needed(columns.K, "k"), Needed(columns.P, "p")),
            _ => throw arcs.Error(columns.Shape, $"is none of {Spelling.List(Shapes)}"),
        };
    }

    private static void WarnOfOthers(Table table, int[] used)
    {
        bool IsUnused(string name, int at) => !used.Contains(at) && !Headings.LabelsRows(name);
        string[] others = [.. table.Columns.Select(column => column.Text).Where(IsUnused)];
        if (others.Length > 0)
        {
            table.File.Warn($"these columns were not used: {Spelling.List(others)}", table.File.LineNumber);
        }
    }

    private sealed record CostColumns(int Cost, int Shape, int K, int P);
}
