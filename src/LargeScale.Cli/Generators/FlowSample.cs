using LargeScale.Formats;

namespace LargeScale.Cli.Generators;

/// <summary>
/// A flow problem on a grid of two-way streets, or on a random graph. A planted flow sets the supplies and fits within the
/// capacities, so it is feasible. An arc's marginal cost rises by a tenth to three times from empty to full.
/// </summary>
internal sealed class FlowSample : ISample
{
    private const int RandomArcsPerNode = 8, MostFlow = 100, MostCost = 1000;

    private readonly (int Tail, int Head, int Capacity, int Cost, double Rise)[] _arcs;
    private readonly double[] _supplies;

    private FlowSample(int nodes, (int Tail, int Head)[] pairs, Random random)
    {
        _supplies = new double[nodes];
        _arcs = Array.ConvertAll(pairs, pair =>
        {
            var (capacity, cost) = (random.Next(1, MostFlow + 1), random.Next(1, MostCost + 1));
            var planted = random.Next(3) == 0 ? random.Next(capacity) : 0;
            _supplies[pair.Tail] += planted;
            _supplies[pair.Head] -= planted;
            return (pair.Tail, pair.Head, capacity, cost,
                Math.Round(Math.Pow(30, random.NextDouble()) / 10 * cost / capacity, 4));
        });
    }

    public string Description => $"{_supplies.Length:N0} nodes and {_arcs.Length:N0} arcs";

    public static FlowSample Grid(int arcs, Random random)
    {
        var side = Math.Max(2, (int)Math.Round(0.5 + Math.Sqrt(arcs / 4.0)));
        IEnumerable<(int, int)> From(int node) =>
            new[] { node - side, node % side > 0 ? node - 1 : -1, (node + 1) % side > 0 ? node + 1 : -1, node + side }
                .Where(other => other >= 0 && other < side * side).Select(other => (node, other));
        return new FlowSample(side * side, [.. Enumerable.Range(0, side * side).SelectMany(From)], random);
    }

    public static FlowSample Scattered(int arcs, Random random)
    {
        var nodes = Math.Max(2, arcs / RandomArcsPerNode);
        (int, int) From(int tail) => (tail, (tail + random.Next(1, nodes)) % nodes);
        return new FlowSample(nodes, [.. Enumerable.Range(0, arcs).Select(arc => From((int)((long)arc * nodes / arcs)))], random);
    }

    public string[] Write(OutputFiles files, string folder)
    {
        var path = Path.Combine(folder, "network.min");
        using var text = new StreamWriter(files.Create(path), leaveOpen: true) { NewLine = "\n" };
        text.WriteLine("c An arc is: a TAIL HEAD LOW CAP C Q, with the cost C x + Q x^2 / 2.");
        text.WriteLine($"p min {_supplies.Length} {_arcs.Length}");
        foreach (var (node, supply) in _supplies.Index().Where(entry => entry.Item != 0))
        {
            text.WriteLine(FormattableString.Invariant($"n {node + 1} {supply}"));
        }

        foreach (var (tail, head, capacity, cost, rise) in _arcs)
        {
            text.WriteLine(FormattableString.Invariant($"a {tail + 1} {head + 1} 0 {capacity} {cost} {rise}"));
        }

        return ["flow", "--network", path];
    }
}
