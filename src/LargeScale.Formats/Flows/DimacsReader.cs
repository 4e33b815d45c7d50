namespace LargeScale.Formats;

/// <summary>Reads a DIMACS minimum-cost flow file. An arc may have a sixth field q, for the cost cx + qx²/2.</summary>
internal sealed class DimacsReader(TextFile file)
{
    /// <summary>The shortest line of an arc.</summary>
    private const int ArcBytes = 12;

    private readonly List<Arc> _arcs = [];
    private readonly Dictionary<int, double> _supplies = [];
    private int _nodes = -1, _declaredArcs;

    /// <summary>Whether the first line with content starts as a comment or as the problem's line does.</summary>
    public static bool Recognizes(TextFile file)
    {
        foreach (var line in file.Peek(1 << 16).Span.SplitAny("\r\n"u8))
        {
            if (Spelling.Trim(file.Buffered[line]) is [var letter, .. var rest] && letter != '`')
            {
                return "cpCP"u8.Contains(letter)
                    && (rest is [] || rest[0] is <= (byte)' ' or (byte)'-' or (byte)'*' or (byte)'=');
            }
        }

        return false;
    }

    public FlowNetwork Read()
    {
        while (file.ReadContent("cC"u8))
        {
            var line = file.Line;
            var letter = Spelling.NextWord(ref line) is [var only] ? only | ' ' : 0;
            if (letter is not ('p' or 'n' or 'a') || (letter == 'p') != (_nodes < 0))
            {
                throw file.Error(
                    _nodes < 0 ? "expected the line 'p min NODES ARCS'" : "expected a line that starts with n, a or c");
            }

            line = letter == 'p' ? ReadSizes(line) : letter == 'n' ? ReadSupply(line) : ReadArc(line);
            if (!Spelling.NextWord(ref line).IsEmpty)
            {
                throw file.Error("the line has too many fields");
            }

            file.WarnIfLineIsOpen();
        }

        file.Fields.CheckDecimalMarks();
        return _nodes < 0 ? throw file.Source.Error("the line 'p min NODES ARCS' is missing")
            : _arcs.Count < _declaredArcs
                ? throw file.Error($"the file is cut short: it has {_arcs.Count} of its {_declaredArcs} arcs")
            : Build();
    }

    private ReadOnlySpan<byte> ReadSizes(ReadOnlySpan<byte> line)
    {
        if (Spelling.Decode(Spelling.NextWord(ref line)) is var kind && !kind.Equals("min", StringComparison.OrdinalIgnoreCase))
        {
            throw file.Error($"the problem is of the kind {Spelling.Quote(kind)}; only minimum-cost flow, 'p min', is read");
        }

        var nodes = file.Fields.Whole(Spelling.NextWord(ref line), "the number of nodes");
        var arcs = file.Fields.Whole(Spelling.NextWord(ref line), "the number of arcs");
        if (arcs > Math.Min(Limits.Arcs, file.Input.MaxBytes / ArcBytes))
        {
            throw file.Error(arcs > Limits.Arcs ? $"{arcs} arcs are above the limit of {Limits.Arcs}"
                : $"the file is too short for its {arcs} arcs");
        }

        (_nodes, _declaredArcs) =
            Limits.FindDimensionFault(nodes, arcs) is { } fault ? throw file.Error($"the nodes are {fault}")
                : ((int)nodes, (int)arcs);
        return line;
    }

    private ReadOnlySpan<byte> ReadSupply(ReadOnlySpan<byte> line)
    {
        var node = Node(ref line, "the node");
        return _supplies.TryAdd(node, file.Fields.Finite(Spelling.NextWord(ref line), "the supply"))
            ? line
            : throw file.Error($"the node {node + 1} is given twice");
    }

    private ReadOnlySpan<byte> ReadArc(ReadOnlySpan<byte> line)
    {
        var (tail, head) = (Node(ref line, "the tail"), Node(ref line, "the head"));
        var lower = file.Fields.Number(Spelling.NextWord(ref line), "the lower bound");
        var upper = file.Fields.Number(Spelling.NextWord(ref line), "the capacity");
        var cost = file.Fields.Finite(Spelling.NextWord(ref line), "the cost");
        var quadratic = Spelling.NextWord(ref line) is [_, ..] word ? file.Fields.NonNegative(word, "the quadratic cost") : 0;
        if (!Kernels.Box.Encloses(lower, upper) || _arcs.Count == _declaredArcs)
        {
            throw file.Error(_arcs.Count == _declaredArcs
                ? $"there are more arcs than the {_declaredArcs} that the line 'p' declares"
                : $"no flow lies between {Spelling.Show(lower)} and {Spelling.Show(upper)}; write inf for no limit");
        }

        _arcs.Add(new Arc(tail, head, lower, upper, cost, quadratic));
        return line;
    }

    private int Node(scoped ref ReadOnlySpan<byte> line, string name) =>
        file.Fields.Whole(Spelling.NextWord(ref line), name) is var node && node >= 1 && node <= _nodes
            ? (int)node - 1
            : throw file.Error($"{name} {node} is not a node: they are 1 to {_nodes}");

    private FlowNetwork Build()
    {
        var supplies = new double[_nodes];
        foreach (var (node, supply) in _supplies)
        {
            supplies[node] = supply;
        }

        var network = new FlowNetwork(supplies);
        network.Reserve(_arcs.Count);
        _arcs.ForEach(
            arc => network.AddArc(arc.Tail, arc.Head, arc.Lower, arc.Upper, ArcCost.Quadratic(arc.Cost, arc.Quadratic)));
        return network;
    }

    private readonly record struct Arc(int Tail, int Head, double Lower, double Upper, double Cost, double Quadratic);
}
