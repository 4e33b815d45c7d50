namespace LargeScale.Traffic.Tests;

/// <summary>The traffic kernels against their definitions.</summary>
public sealed class KernelTests
{
    private readonly Random _random = new(1);

    [Fact]
    public void VectorsAreAddedAndScaledAtEveryLength()
    {
        for (var length = 0; length <= 40; length++)
        {
            var (start, other) = (Vector(length), Vector(length + 1));
            double[] sum = [.. start], product = [.. start];
            ColumnKernels.Add(other, sum);
            ColumnKernels.Scale(other, product);
            Assert.Equal(start.Zip(other, (left, right) => left + right), sum);
            Assert.Equal(start.Zip(other, (left, right) => left * right), product);
        }
    }

    [Fact]
    public void DetourProductsAreThoseOfTheDenseMatrix()
    {
        const int Rows = 9;
        int[] starts = [0, 2, 2, 3, 7];
        var (quads, dense) = (new ArcQuad[starts[^1]], starts[1..].Select(_ => new double[Rows]).ToArray());
        for (var at = 0; at < quads.Length; at++)
        {
            var rows = _random.GetItems([.. Enumerable.Range(0, Rows)], 4);
            var column = Array.FindLastIndex(starts, start => start <= at);
            quads[at] = new ArcQuad(rows[0], rows[1], rows[2], rows[3]);
            rows.Index().ToList().ForEach(entry => dense[column][entry.Item] += entry.Index < 2 ? 1 : -1);
        }

        double[] x = Vector(dense.Length), y = Vector(Rows), byRow = Vector(Rows), byColumn = Vector(dense.Length);
        ColumnKernels.Multiply(starts, quads, x, byRow);
        ColumnKernels.MultiplyTransposed(starts, quads, y, sign: -1, wanted: [], byColumn);
        Near.Equal([.. y.Select((_, row) => dense.Zip(x, (column, value) => column[row] * value).Sum())], byRow);
        Near.Equal([.. dense.Select(column => column.Zip(y, (entry, value) => entry * value).Sum())], byColumn);
    }

    [Fact]
    public void TheEntropyDualHasItsValueAndDerivatives()
    {
        // Arcs 0 and 1 are a choice, item 5. It and arc 2 are one way of a second choice, and arcs 3 and 4 are the others.
        var table = new ChoiceTable(arcCount: 5);
        int[][][] choices = [[[0], [1]], [[5, 2], [3], [4]]];
        foreach (var (key, ways) in choices.Index())
        {
            foreach (var way in ways)
            {
                Array.ForEach(way, table.AddItem);
                table.EndWay();
            }

            table.EndChoice((ulong)key);
        }

        (table.Demands[5], table.Demands[6]) = (2, 3);
        double[] x = Vector(5), volumes = Vector(5), lower = [-9, -9, -9, -9, -9], upper = [9, 9, 9, 9, 9];
        var dual = new EntropyDual(table, volumes, leastCurvature: 0);
        var first = Math.Exp(-x[0]) + Math.Exp(-x[1]);
        var second = (first * Math.Exp(-x[2])) + Math.Exp(-x[3]) + Math.Exp(-x[4]);
        var linear = x.Zip(volumes, (multiplier, volume) => multiplier * volume).Sum();
        Near.Equal((2 * Math.Log(first)) + (3 * Math.Log(second)) + linear, dual.Evaluate(x, new double[5]));
        Assert.True(DerivativeChecker.CheckGradient(dual, lower, upper, x).IsCorrect);
        Assert.True(DerivativeChecker.CheckHessian(dual, lower, upper, x).IsCorrect);
    }

    private double[] Vector(int length) => [.. Enumerable.Range(0, length).Select(_ => _random.NextDouble() - 0.5)];
}
