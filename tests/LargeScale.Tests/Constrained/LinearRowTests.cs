using LargeScale.Tests.Standard;
using static LargeScale.Tests.Functions;

namespace LargeScale.Tests.Constrained;

public class LinearRowTests
{
    private static CsrMatrix Dense(params double[][] rows) => CsrMatrix.FromTriplets(
        rows.Length, rows[0].Length, [.. rows.SelectMany((row, i) => row.Select(_ => i))],
        [.. rows.SelectMany(row => row.Select((_, j) => j))], [.. rows.SelectMany(row => row)]);

    private static Constraints Row(double[] entries, double lower, double upper) =>
        Constraints.Linear(Dense(entries), [lower], [upper]);

    private static QuadraticObjective Linear(params double[] c) => new(CsrMatrix.FromTriplets(c.Length, c.Length, [], [], []), c);

    private static void AssertNear(double[] expected, ReadOnlySpan<double> actual) =>
        Assert.Equal(expected, actual.ToArray(), (p, q) => Math.Abs(p - q) < 1e-7);

    [Theory]
    [InlineData(1e-12)]
    [InlineData(1)]
    [InlineData(1e12)]
    public void AProjectionOntoTheSimplexLandsOnItsBoundsInAnyUnitOfF(double unit)
    {
        var objective = new QuadraticObjective(Dense([unit, 0, 0], [0, unit, 0], [0, 0, unit]), [-0.9 * unit, -0.5 * unit, unit]);
        double[] x = [5, -5, 5];
        ConstrainedResult result = ConstrainedSolver.Minimize(objective, Row([1, 1, 1], 1, 1), new double[3], Repeat(Inf, 3), x);

        AssertNear([0.7, 0.3, 0], x);
        Assert.Equal((0, 0), (x[2], result.Multipliers.Span[0]));
        AssertNear([-0.2, 1.2], [result.RowMultipliers.Span[0] / unit, result.Multipliers.Span[2] / unit]);
    }

    [Fact]
    public void RedundantFreeAndEmptyRowsDoNoHarm()
    {
        var rows = Constraints.Linear(Dense([1, 1], [2, 2], [1, -1], [0, 0], [1, 1]), [1, 2, -Inf, 0, 0], [1, 2, Inf, 0, 1]);
        double[] x = [0, 0];
        Assert.True(ConstrainedSolver.Minimize(Linear(1, 2), rows, [0, 0], [Inf, Inf], x).Converged);
        AssertNear([1, 0], x);
    }

    [Fact]
    public void NoRowsAndNoFreedomAreSolved()
    {
        double[] x = [5, 5];
        var none = Constraints.Linear(CsrMatrix.FromTriplets(0, 2, [], [], []), [], []);
        Assert.Equal(-1, ConstrainedSolver.Minimize(Linear(1, -1), none, [0, 0], [1, 1], x).Value, 1e-9);
        Assert.True(ConstrainedSolver.Minimize(Linear(1, -1), Row([1, 1], 3, 3), [1, 2], [1, 2], x).Converged);
        Assert.Equal(
            SolveStatus.Infeasible, ConstrainedSolver.Minimize(Linear(1, -1), Row([1, 1], 4, 4), [1, 2], [1, 2], x).Status);
    }

    [Fact]
    public void ARayIsCalledUnboundedUnlessTheRowsConflict()
    {
        SolveStatus Solve(IObjective objective, Constraints rows) =>
            ConstrainedSolver.Minimize(objective, rows, [0, 0, 0], [Inf, Inf, 1], new double[3]).Status;
        Constraints level = Row([1, -1, 1], 1, 1);

        Assert.Equal(SolveStatus.Unbounded, Solve(Linear(-1, 0, 0), level));
        Assert.Equal(
            SolveStatus.Unbounded, Solve(new QuadraticObjective(Dense([1, -1, 0], [-1, 1, 0], [0, 0, 1]), [-1, 0, 0]), level));
        Assert.Equal(
            SolveStatus.Unbounded, Solve(new QuadraticObjective(Dense([0, -1, 0], [-1, 0, 0], [0, 0, 0]), [0, 0, 0]), level));
        Assert.Equal(SolveStatus.Unbounded, Solve(new FunctionObjective(Dual.Differentiate(x => -Dual.Log(1 + x[0]))), level));
        Assert.Equal(SolveStatus.Converged, Solve(Linear(1, -1, 0), level));
        Assert.Equal(SolveStatus.Infeasible, Solve(Linear(-1, 0, 0), level.And(Row([0, 0, 1], 2, 3))));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void AnIndefiniteQuadraticEndsAtAMinimumAndNotAtItsSaddle(double start)
    {
        double[] x = [start, -start];
        var objective = new QuadraticObjective(Dense([0, 1], [1, 0]), [0, 0]);
        Assert.Equal(-1, ConstrainedSolver.Minimize(objective, Row([1, 1], 0, 0), [-1, -1], [1, 1], x).Value, 1e-9);
        Assert.True(start == 0 || x[0] > 0);
    }

    [Theory]
    [InlineData(Loss.Squares, 0, 20)]
    [InlineData(Loss.Squares, 3, 20)]
    [InlineData(Loss.Logistic, 1, 20)]
    [InlineData(Loss.Huber, 1, 20)]
    [InlineData(Loss.Poisson, 0, 150)]
    public void AFitUnderRowsThatRestateBoundsEqualsTheFitInTheBox(Loss loss, double l1, int n)
    {
        var random = new Random(5);
        CsrMatrix a = Dense(
            [.. Enumerable.Range(0, 4 * n).Select(_ => Enumerable.Range(0, n).Select(_ => random.NextDouble() - 0.5).ToArray())]);
        var fit = new RegressionObjective(
            a, [.. Enumerable.Range(0, 4 * n).Select(_ => (double)random.Next(2))], new() { Loss = loss, L1 = l1 });
        int[] all = [.. Enumerable.Range(0, n)];
        var rows = Constraints.Linear(CsrMatrix.FromTriplets(n, n, all, all, Repeat(2, n)), Repeat(-Inf, n), Repeat(0.2, n));
        (double[] x, double[] boxed) = (new double[n], new double[n]);

        SolveResult expected = BoxSolver.Minimize(fit, Repeat(-0.05, n), Repeat(0.1, n), boxed, new() { Tolerance = 1e-11 });
        ConstrainedResult result = ConstrainedSolver.Minimize(fit, rows, Repeat(-0.05, n), Repeat(Inf, n), x);

        Assert.True(result.Converged, result.ToString());
        Assert.Equal(expected.Value, result.Value, 1e-8 * expected.Value);
        Assert.Equal(
            expected.Multipliers.ToArray(), all.Select(j => result.Multipliers.Span[j] + (2 * result.RowMultipliers.Span[j])),
            (p, q) => Math.Abs(p - q) < 1e-4);
    }

    [Fact]
    public void AWrongGradientAndAFaultyStartAreNamed()
    {
        SolveStatus Solve(ValueAndGradient f) =>
            ConstrainedSolver.Minimize(f, Row([1, 1], 1, 1), [-5, -5], [5, 5], [3, -2]).Status;
        Assert.Equal(SolveStatus.LineSearchFailed, Solve((x, g) =>
        {
            (g[0], g[1]) = (-2 * x[0], -2 * x[1]);
            return (x[0] * x[0]) + (x[1] * x[1]);
        }));
        Assert.Equal(SolveStatus.ValueIsNaN, Solve((_, _) => double.NaN));
    }

    [Fact]
    public void BadArgumentsAreRefusedAndLeaveTheStart()
    {
        double[] x = [3, 4];
        void AssertRefused(string cause, Func<object> call) =>
            Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(call).Message);
        AssertRefused("limits of row 0", () => Row([1, 1], 2, 1));
        AssertRefused("holds NaN", () => Row([1, double.NaN], 0, 1));
        AssertRefused("cannot join", () => Row([1, 1], 0, 1).And(Row([1], 0, 1)));
        AssertRefused("x has 2 entries", () => ConstrainedSolver.Minimize(Linear(1, 1), Row([1], 0, 1), [0, 0], [1, 1], x));
        AssertRefused("RelaxingStep is for boxes", () => ConstrainedSolver.Minimize(
            Linear(1, 1), Row([1, 1], 0, 1), [0, 0], [1, 1], x, new() { RelaxingStep = StepMethod.Lbfgs }));
        Assert.Throws<TimeoutException>(
            () => ConstrainedSolver.Minimize(_ => throw new TimeoutException(), Row([1, 1], 0, 1), [0, 0], [1, 1], x));
        Assert.Equal([3, 4], x);
    }
}
