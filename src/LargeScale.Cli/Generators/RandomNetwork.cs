namespace LargeScale.Cli.Generators;

/// <summary>
/// Potentials in [0, 1] on a random graph with no geometry. Q is the graph's Laplacian plus a small multiple of the
/// identity, for three arcs a node with weights spread over two decades, and c is normally distributed.
/// </summary>
internal static class RandomNetwork
{
    private const int ArcsPerNode = 3;
    private const double Regularisation = 1e-3;

    public static Quadratic Create(int size, Random random)
    {
        var linear = new double[size];
        var upper = new double[size];
        for (var node = 0; node < size; node++)
        {
            linear[node] = 3 * Normal(random);
            upper[node] = 1;
        }

        return new Quadratic(Laplacian(size, random), linear, new double[size], upper);
    }

    private static CsrMatrix Laplacian(int size, Random random)
    {
        // The first `size` entries are the diagonal. Each arc then adds one entry on either side of it.
        var capacity = size * (1 + (2 * ArcsPerNode));
        var (rows, columns, values) = (new int[capacity], new int[capacity], new double[capacity]);
        var count = 0;
        for (var node = 0; node < size; node++)
        {
            Add(node, node, Regularisation);
        }

        for (var arc = 0; arc < ArcsPerNode * size; arc++)
        {
            var (tail, head) = (arc / ArcsPerNode, random.Next(size));
            var weight = Math.Pow(10, (2 * random.NextDouble()) - 1);
            if (tail != head)
            {
                Add(tail, head, -weight);
                Add(head, tail, -weight);
                values[tail] += weight;
                values[head] += weight;
            }
        }

        return CsrMatrix.FromTriplets(size, size, rows.AsSpan(0, count), columns.AsSpan(0, count), values.AsSpan(0, count));

        void Add(int row, int column, double value)
        {
            (rows[count], columns[count], values[count]) = (row, column, value);
            count++;
        }
    }

    // The Box-Muller transform.
    private static double Normal(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
}
