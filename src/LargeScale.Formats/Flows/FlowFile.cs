using System.Globalization;

namespace LargeScale.Formats;

/// <summary>A flow problem as it was read, with the names of its nodes. It writes results in those names.</summary>
public sealed class FlowFile
{
    private readonly List<string>? _names;

    internal FlowFile(FlowNetwork network, List<string>? names) => (Network, _names) = (network, names);

    /// <summary>The problem. Its arcs and nodes are in the files' order.</summary>
    public FlowNetwork Network { get; }

    /// <summary>Reads a DIMACS file, or CSV tables of arcs and of nodes. They may be gzipped.</summary>
    /// <param name="path">The DIMACS file or the table of arcs.</param>
    /// <param name="nodes">The table of nodes. The default is <see cref="NodesBeside"/>.</param>
    /// <param name="warn">Receives what is doubtful but not wrong.</param>
    /// <exception cref="InputException">A file is missing or faulty.</exception>
    public static FlowFile Read(string path, string? nodes = null, Action<string>? warn = null)
    {
        using var file = TextFile.Open(path, warn);
        return !DimacsReader.Recognizes(file) ? FlowTables.Read(file, nodes ?? NodesBeside(path), warn)
            : nodes is null ? new FlowFile(new DimacsReader(file).Read(), names: null)
            : throw file.Source.Error("a DIMACS file holds its own supplies, and takes no table of nodes");
    }

    /// <summary>The path with the last "arcs" in its file name changed to "nodes", or null if it has none.</summary>
    public static string? NodesBeside(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        var at = path.LastIndexOf("arcs", StringComparison.Ordinal);
        return at < path.Length - Path.GetFileName(path).Length ? null : $"{path[..at]}nodes{path[(at + "arcs".Length)..]}";
    }

    /// <summary>A node's id in the table, or its number in DIMACS, which counts from 1.</summary>
    public string NameOf(int node) => _names?[node] ?? (node + 1).ToString(CultureInfo.InvariantCulture);

    /// <summary>Writes DIMACS lines: "s COST", "f TAIL HEAD FLOW" for each arc, and "d NODE POTENTIAL" for each node.</summary>
    public void WriteSolution(Stream stream, FlowResult result)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(result);
        TextOutput Word(TextOutput output, int node) =>
            (_names is null ? output.Put(node + 1) : output.Put(string.Join('_', _names[node].Split()))).Put(' ');

        new TextOutput().Put("s ").Put(result.Value).Put('\n').MoveTo(stream);
        Write(stream, result.Flows, (output, arc) => Word(Word(output.Put("f "), Network.Tails[arc]), Network.Heads[arc]));
        Write(stream, result.Potentials, (output, node) => Word(output.Put("d "), node));
    }

    /// <summary>Writes a CSV table with the columns tail, head and flow.</summary>
    public void WriteFlows(Stream stream, FlowResult result)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(result);
        stream.Write("tail,head,flow\n"u8);
        Write(stream, result.Flows, (output, arc) =>
            output.PutField(NameOf(Network.Tails[arc])).Cell(NameOf(Network.Heads[arc])).Put(','));
    }

    /// <summary>Writes a CSV table with the columns node and potential.</summary>
    public void WritePotentials(Stream stream, FlowResult result)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(result);
        stream.Write("node,potential\n"u8);
        Write(stream, result.Potentials, (output, node) => output.PutField(NameOf(node)).Put(','));
    }

    private static void Write(Stream stream, ReadOnlyMemory<double> values, Func<TextOutput, int, TextOutput> opening) =>
        TextOutput.WriteItems(
            stream, values.Length, TextOutput.RowsPerBlock, (output, item) =>
                opening(output, item).Put(values.Span[item]).Put('\n'));
}
