namespace LargeScale.Tests.Quadratics;

/// <summary>Small problems of the kinds that call for different methods, each with a scalar check of its answer.</summary>
internal sealed record SparseKind(CsrMatrix Matrix, double[] Vector, bool IsSquares, double Lower, double Upper)
{
    public int Size => Matrix.Columns;

    public static SparseKind Named(string name)
    {
        var random = new Random(5);
        double[] Noise(int count, double mean = 0) =>
            [.. Enumerable.Range(0, count).Select(_ => mean + random.NextDouble() - 0.5)];
        CsrMatrix Scattered(int rows, int columns) => From(
            rows, columns, Enumerable.Range(0, 12 * columns).Select(k => (random.Next(rows), k / 12, 0.1 + random.NextDouble())));
        CsrMatrix Gram(CsrMatrix a) => CsrMatrix.FromCSparse(a.ToCSparse().Transpose().Multiply(a.ToCSparse()));
        double walk = 0;
        return name switch
        {
            "trend" => new(SecondDifferences(6000), [.. Noise(6002).Select(step => walk += step)], true, -3000, 3000),
            "nonnegative" => new(Scattered(8000, 6000), Noise(8000, 0.3), true, 0, double.PositiveInfinity),
            "formed" => new(Gram(Scattered(3000, 3000)), Noise(3000, -0.3), false, 0, double.PositiveInfinity),
            "unbounded" => new(Scattered(8000, 3000), Noise(8000), true, double.NegativeInfinity, double.PositiveInfinity),
            "tall" => new(Scattered(2000, 100), Noise(2000), true, 0, 1),
            "network" => new(Graphs.Expander(20_000), Noise(20_000), false, 0, 0.2),
            "solid" => new(Solid(140), [.. Enumerable.Range(0, 39_200).Select(i => i % 2 * 1e-3)], false, -0.3, 1),
            _ => new(Slopes(70), Noise(2 * 70 * 69), true, -0.3, 0.3),
        };
    }

    public static CsrMatrix From(int rows, int columns, IEnumerable<(int Row, int Column, double Value)> entries)
    {
        var all = entries.ToArray();
        return CsrMatrix.FromTriplets(
            rows, columns, [.. all.Select(e => e.Row)], [.. all.Select(e => e.Column)], [.. all.Select(e => e.Value)]);
    }

    /// <summary>A square of bilinear elastic elements whose edge is clamped, numbered node by node.</summary>
    public static CsrMatrix Solid(int side) => From(
        2 * side * side,
        2 * side * side,
        from node in Enumerable.Range(0, side * side)
        from dx in Enumerable.Range(-1, 3)
        from dy in Enumerable.Range(-1, 3)
        where (node / side) + dx >= 0 && (node / side) + dx < side && (node % side) + dy >= 0 && (node % side) + dy < side
        let other = node + (dx * side) + dy
        let alongX = (dx == 0 ? 2 : -1) * (dy == 0 ? 4 : 1) / 6.0
        let alongY = (dy == 0 ? 2 : -1) * (dx == 0 ? 4 : 1) / 6.0
        from entry in new[] { (0, 0, (3 * alongX) + alongY), (1, 1, alongX + (3 * alongY)), (0, 1, -dx * dy / 2.0),
            (1, 0, -dx * dy / 2.0) }
        where entry.Item3 != 0
        select ((2 * node) + entry.Item1, (2 * other) + entry.Item2, entry.Item3));

    public IObjective Objective() =>
        IsSquares ? new LeastSquaresObjective(Matrix, Vector) : new QuadraticObjective(Matrix, Vector);

    public (SolveResult Result, double[] X) Solve(SolverOptions options, CancellationToken cancellation = default)
    {
        double[] x = new double[Size];
        return (BoxSolver.Minimize(
            Objective(), Functions.Repeat(Lower, Size), Functions.Repeat(Upper, Size), x, options, cancellation), x);
    }

    /// <summary>‖pg(x)‖ / ‖pg(0)‖. It is small only if the variables that are held lie exactly on their bounds.</summary>
    public double Residual(double[] x) => ProjectedNorm(x) / ProjectedNorm(new double[Size]);

    private static CsrMatrix SecondDifferences(int size) =>
        From(size + 2, size, Enumerable.Range(0, 3 * size).Select(k => ((k / 3) + (k % 3), k / 3, k % 3 == 1 ? -2.0 : 1)));

    private static CsrMatrix Slopes(int side)
    {
        var edges = (
            from node in Enumerable.Range(0, side * side)
            from stride in new[] { 1, side }
            where (node / stride % side) + 1 < side
            select (From: node, To: node + stride)).ToArray();
        return From(
            edges.Length, side * side, edges.SelectMany((edge, row) => new[] { (row, edge.From, -1.0), (row, edge.To, 1.0) }));
    }

    private double ProjectedNorm(double[] x)
    {
        Assert.All(x, entry => Assert.InRange(entry, Lower, Upper));
        double[] gradient = new double[Size];
        for (int row = 0; row < Matrix.Rows; row++)
        {
            var entries = Matrix.View.ColumnsOf(row).ToArray().Zip(Matrix.View.ValuesOf(row).ToArray()).ToArray();
            double image = entries.Sum(entry => entry.Second * x[entry.First]);
            foreach ((int column, double value) in IsSquares ? entries : [(row, 1)])
            {
                gradient[column] += value * (IsSquares ? image - Vector[row] : image + Vector[row]);
            }
        }

        return Math.Sqrt(gradient.Where((g, i) => x[i] != (g > 0 ? Lower : Upper)).Sum(g => g * g));
    }
}
