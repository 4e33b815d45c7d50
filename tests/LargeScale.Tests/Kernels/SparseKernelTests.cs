using LargeScale.Kernels;
using LargeScale.Multigrid;
using LargeScale.Sparse;

namespace LargeScale.Tests.Kernels;

/// <summary>Each sparse kernel against its plain scalar definition.</summary>
public class SparseKernelTests
{
    private static CsrMatrix RandomMatrix(int rows, int columns, int entries)
    {
        var random = new Random(rows);
        int[] Indices(int size) => [.. Enumerable.Range(0, entries).Select(_ => random.Next(size))];
        double[] values = [.. Indices(2000).Select(k => (k / 999.0) - 1)];
        return CsrMatrix.FromTriplets(rows, columns, Indices(rows), Indices(columns), values);
    }

    private static double RowSum(CsrMatrix a, int row, Func<int, double, double> term)
    {
        double sum = 0;
        for (int k = a.RowStarts[row]; k < a.RowStarts[row + 1]; k++)
        {
            sum += term(a.ColumnIndices[k], a.Values[k]);
        }

        return sum;
    }

    private static double[] Product(CsrMatrix a, double[] x) =>
        [.. Enumerable.Range(0, a.Rows).Select(row => RowSum(a, row, (column, value) => value * x[column]))];

    [Fact]
    public void Products() => Sample.ForEachLength(s =>
    {
        CsrMatrix a = RandomMatrix(s.Length, s.Length, 4 * s.Length);
        double[] expected = Product(a, s.X), y = s.Vector();
        a.Multiply(s.X, y);
        Functions.AssertClose(expected, y, 1e-14);

        double curvature = s.Space.Curvature(a.View, s.X, y = s.Vector());
        Functions.AssertClose(expected, y, 1e-14);
        s.AssertSum(i => s.X[i] * y[i], curvature);

        double value = s.Space.Quadratic(a.View, s.G, s.X, y);
        Functions.AssertClose(s.Map(i => expected[i] + s.G[i]), y, 1e-14);
        s.AssertSum(i => s.X[i] * ((expected[i] / 2) + s.G[i]), value);
    });

    [Fact]
    public void DiagonalAndRowSquares() => Sample.ForEachLength(s =>
    {
        CsrMatrix a = RandomMatrix(s.Length, s.Length, 4 * s.Length);
        double[] result = s.Vector();
        SparseKernels.Diagonal(a.View, result);
        s.AssertEntries(row => RowSum(a, row, (column, value) => column == row ? value : 0), result);
        SparseKernels.RowSquares(a.View, [], result);
        s.AssertEntries(row => RowSum(a, row, (_, value) => value * value), result);
    });

    [Theory]
    [InlineData(140_000, 70_000, true)]
    [InlineData(65_536, 131_072, true)]
    [InlineData(5, 7, false)]
    public void PrefetchedAndTiledProducts(int rows, int columns, bool isScattered)
    {
        CsrMatrix a = RandomMatrix(rows, columns, 3 * rows);
        double[] x = [.. Enumerable.Range(0, columns).Select(i => Math.Sin(i))], y = new double[rows], expected = Product(a, x);
        Assert.Equal(isScattered, a.IsScattered);
        a.Multiply(x, y);
        Functions.AssertClose(expected, y, 1e-14);
        Array.Fill(y, double.NaN);
        new TiledProduct(a, isSymmetric: false).Multiply(x, y);
        Functions.AssertClose(expected, y, 1e-14);
    }

    [Theory]
    [InlineData(7)]
    [InlineData(65_536)]
    [InlineData(170_000)]
    public void TilesOfOneTriangleGiveTheWholeProductOnAnyThreads(int size)
    {
        CsrMatrix a = Quadratics.Graphs.Expander(size);
        double[] x = [.. Enumerable.Range(0, size).Select(i => Math.Sin(i))];
        double[] OnThreads(int threads)
        {
            using ThreadLimit limit = ThreadTeam.Limit(threads);
            double[] y = Functions.Repeat(double.NaN, size);
            new TiledProduct(a, isSymmetric: true).Multiply(x, y);
            return y;
        }

        Functions.AssertClose(Product(a, x), OnThreads(1), 1e-13);
        Assert.Equal(OnThreads(1).AsSpan(), OnThreads(3).AsSpan());
    }

    [Fact]
    public void AnOperatorInTilesGivesTheSameQuadratic()
    {
        const int Size = 1 << 21;
        CsrMatrix a = RandomMatrix(Size, Size, 50_000);
        double[] x = [.. Enumerable.Range(0, Size).Select(i => (i % 7) - 3.0)];
        double[] expected = new double[Size], gradient = new double[Size];
        double value = new Space(Size).Quadratic(a.View, x, x, expected);
        Assert.True(a.IsScattered);
        Assert.Equal(value, new SparseOperator(a).Quadratic(x, x, gradient), 1e-6);
        Assert.All(Enumerable.Range(0, Size / 100), i => Assert.Equal(expected[100 * i], gradient[100 * i], 1e-13));
    }

    [Fact]
    public void RelaxationPasses() => Sample.ForEachLength(s =>
    {
        CsrMatrix a = RandomMatrix(s.Length, s.Length, 4 * s.Length);
        double[] product = Product(a, s.X), result = s.Vector(), cleared = s.Vector();
        RelaxationKernels.Residual(a.View, s.Weights, s.G, s.X, result);
        Functions.AssertClose(s.Map(i => s.OnFace(i, s.G[i] - product[i])), result, 1e-14);
        RelaxationKernels.Restrict(a.View, s.Weights, s.X, result, cleared);
        Functions.AssertClose(s.Map(i => s.OnFace(i, product[i])), result, 1e-14);
        s.AssertEntries(_ => 0, cleared);
        RelaxationKernels.Prolong(a.View, s.Weights, s.X, result = [.. s.D]);
        Functions.AssertClose(s.Map(i => s.D[i] + s.OnFace(i, product[i])), result, 1e-14);
    });

    [Fact]
    public void RestrictedBoxesHoldTheLeastRoomUnderThem() => Sample.ForEachLength(s =>
    {
        CsrMatrix r = RandomMatrix(s.Length, s.Length, 4 * s.Length);
        double[] lower = s.Vector(), upper = s.Vector(), scales = s.Map(i => 2 + s.D[i]);
        IEnumerable<double> Rooms(int row, double[] bounds) =>
            r.View.ColumnsOf(row).ToArray().Select(i => (bounds[i] - s.X[i]) * scales[i]);
        RelaxationKernels.RestrictBox(r.View, s.Box, s.X, scales, lower, upper);
        s.AssertEntries(row => Rooms(row, s.Lower).Append(double.NegativeInfinity).Max(), lower);
        s.AssertEntries(row => Rooms(row, s.Upper).Append(double.PositiveInfinity).Min(), upper);
    });

    /// <summary>On a diagonal matrix the order of a sweep is of no account, so each row's own update shows.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SweepsUpdateEveryRowOnce(bool isBackward) => Sample.ForEachLength(s =>
    {
        int[] indices = [.. Enumerable.Range(0, s.Length)];
        var a = CsrMatrix.FromTriplets(s.Length, s.Length, indices, indices, s.D);
        var order = new SweepOrder(a);
        double[] x = [.. s.X], targets = s.Map(i => s.X[i] + (s.Weights[i] * (s.G[i] - (s.D[i] * s.X[i]))));
        RelaxationKernels.Sweep(a.View, order, isBackward, s.Weights, s.G, x);
        s.AssertEntries(i => targets[i], x);
        RelaxationKernels.SweepInBox(a.View, order, isBackward, s.Weights, s.G, s.Box, x = [.. s.X]);
        s.AssertEntries(i => Math.Clamp(targets[i], s.Lower[i], s.Upper[i]), x);
        RelaxationKernels.SweepStep(a.View, order, s.Weights, s.G, s.Box, s.X, x = new double[s.Length]);
        s.AssertEntries(i => Math.Clamp(-s.Weights[i] * s.G[i], s.Lower[i] - s.X[i], s.Upper[i] - s.X[i]), x);
    });
}
