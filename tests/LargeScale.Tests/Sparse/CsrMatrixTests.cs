using CsCheck;

namespace LargeScale.Tests.Sparse;

public class CsrMatrixTests
{
    private static readonly Gen<(int Row, int Column, int Value)[]> Triplets =
        Gen.Select(Gen.Int[0, 5], Gen.Int[0, 6], Gen.Int[-9, 9]).Array[0, 60];

    private static CsrMatrix Build((int Row, int Column, int Value)[] entries, int rows = 6) => CsrMatrix.FromTriplets(
        rows, 7, [.. entries.Select(e => e.Row)], [.. entries.Select(e => e.Column)], [.. entries.Select(e => (double)e.Value)]);

    private static double Entry(CsrMatrix matrix, int row, int column)
    {
        double[] unit = new double[matrix.Columns], image = new double[matrix.Rows];
        unit[column] = 1;
        matrix.Multiply(unit, image);
        return image[row];
    }

    [Fact]
    public void TripletsTransposesAndCSparseAgreeOnEveryEntry() => Seeded.Check(
        Triplets,
        100,
        entries =>
        {
            CsrMatrix matrix = Build(entries), transpose = matrix.Transpose();
            var foreign = matrix.ToCSparse();
            var returned = CsrMatrix.FromCSparse(foreign);
            Assert.Equal(entries.DistinctBy(e => (e.Row, e.Column)).Count(), matrix.NonZeros);
            for (int cell = 0; cell < 42; cell++)
            {
                (int row, int column) = Math.DivRem(cell, 7);
                double expected = entries.Where(e => (e.Row, e.Column) == (row, column)).Sum(e => e.Value);
                Assert.Equal((expected, expected), (Entry(matrix, row, column), Entry(transpose, column, row)));
                Assert.Equal((expected, expected), (foreign.At(row, column), Entry(returned, row, column)));
            }
        });

    [Fact]
    public void SymmetryIsFoundAndItsFirstBreachNamed() => Seeded.Check(
        Triplets,
        100,
        entries =>
        {
            (int, int, int)[] mirrored = [.. entries, .. entries.Select(e => (e.Column, e.Row, e.Value))];
            Assert.True(Build(mirrored, 7).IsSymmetric(out _, out _));
            Assert.False(Build([.. mirrored, (2, 4, 100)], 7).IsSymmetric(out int row, out int column));
            Assert.Equal((2, 4), (row, column));
        });

    [Fact]
    public void RoundingDoesNotBreakSymmetry() =>
        Assert.True(CsrMatrix.FromTriplets(2, 2, [0, 1], [1, 0], [0.1 + 0.2, 0.3]).IsSymmetric(out _, out _));

    [Fact]
    public void UnsortedRowsWithRepeatsMakeTheRightQuadratic()
    {
        var q = new CsrMatrix(2, 2, new[] { 0, 3, 5 }, new[] { 1, 0, 0, 1, 0 }, new[] { 1.0, 1, 1, 2, 1 });
        double[] x = new double[2];
        Assert.True(BoxSolver.Minimize(new QuadraticObjective(q, [-3, -3]), [-9, -9], [9, 9], x).Converged);
        Functions.AssertClose([1, 1], x, 1e-9);
    }

    [Theory]
    [InlineData(new[] { 0, 1 }, new[] { 0 }, "rowStarts has 2 entries")]
    [InlineData(new[] { 1, 1, 1 }, new[] { 0 }, "must start at 0")]
    [InlineData(new[] { 0, 2, 1 }, new[] { 0 }, "Row 1 ends before")]
    [InlineData(new[] { 0, 1, 2 }, new[] { 0 }, "columnIndices has 1")]
    [InlineData(new[] { 0, 1, 2 }, new[] { 0, 2 }, "holds 2 at index 1")]
    [InlineData(new[] { 0, 1, 2 }, new[] { -1, 0 }, "holds -1 at index 0")]
    public void BadArraysAreRefusedWithTheCause(int[] starts, int[] columns, string cause)
    {
        var error = Assert.Throws<ArgumentException>(() => new CsrMatrix(2, 2, starts, columns, new double[columns.Length]));
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ObjectivesRefuseBadDataWithTheCause()
    {
        static CsrMatrix Matrix(double corner) => CsrMatrix.FromTriplets(2, 2, [0, 1, 0], [0, 1, 1], [1, 1, corner]);
        (string Cause, Action Attempt)[] faults =
        [
            ("(0, 1) and (1, 0) differ", () => _ = new QuadraticObjective(Matrix(1), [0, 0])),
            ("c has 1 entries", () => _ = new QuadraticObjective(Matrix(0), [0])),
            ("c holds NaN at index 1", () => _ = new QuadraticObjective(Matrix(0), [0, double.NaN])),
            ("a holds Infinity", () => _ = new LeastSquaresObjective(Matrix(double.PositiveInfinity), [0, 0])),
            ("b has 3 entries", () => _ = new LeastSquaresObjective(Matrix(1), [0, 0, 0])),
            ("x has 1 entries", () => BoxSolver.Minimize(new QuadraticObjective(Matrix(0), [0, 0]), [0], [1], [0])),
            ("y has 1 entries", () => Matrix(0).Multiply([0, 0], [0])),
        ];
        Assert.All(faults, fault =>
            Assert.Contains(fault.Cause, Assert.Throws<ArgumentException>(fault.Attempt).Message, StringComparison.Ordinal));
    }
}
