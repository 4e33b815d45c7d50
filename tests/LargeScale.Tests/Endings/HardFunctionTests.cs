using CsCheck;
using LargeScale.Tests.Standard;
using static LargeScale.Tests.Functions;
using static LargeScale.Tests.Standard.Dual;

namespace LargeScale.Tests.Endings;

/// <summary>Functions on which a default solve could stop too soon, give the wrong reason or never end.</summary>
public class HardFunctionTests
{
    private static SolveResult Solve(ValueAndGradient function, double lower, double upper, double[] x) =>
        BoxSolver.Minimize(function, Repeat(lower, x.Length), Repeat(upper, x.Length), x);

    private static void AssertReaches(double[] expected, ValueAndGradient function, double[] x, double tolerance, int evaluations)
    {
        SolveResult result = Solve(function, -Inf, Inf, x);
        Assert.True(result.Converged, result.ToString());
        AssertClose(expected, x, tolerance);
        Assert.InRange(result.Evaluations, 1, evaluations);
    }

    [Fact]
    public void TheFloorOfANarrowValleyIsNotItsEnd() =>
        AssertReaches([1, 1], Differentiate(x => (1e12 * Square(x[1] - x[0])) + Square(x[1] + x[0] - 2)), [-1.2, 3], 1e-9, 100);

    [Fact]
    public void AFarOriginDoesNotLoosenTheTest() => AssertReaches(
        [1e9 + 1, 1e9 + 1], Differentiate(x => MoreGarbowHillstrom.Rosenbrock([x[0] - 1e9, x[1] - 1e9])),
        [1e9 - 1.2, 1e9 + 1], 1e-12, 150);

    [Fact]
    public void ASingularMinimiserIsFound() =>
        AssertReaches([0, 1], Differentiate(x => Pow(Square(x[0]), 2) + Square(x[1] - 1 + x[0])), [3, 3], 1e-6, 300);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(30)]
    public void AStartOnASaddleOrAMaximumIsLeft(int n)
    {
        SolveResult result = Solve(Differentiate(x => Square(Square(x[0]) - 1) + SumOfSquares(x[1..])), -3, 3, new double[n]);
        Assert.True(result is { Converged: true, Value: < 1e-18 }, result.ToString());
    }

    [Fact]
    public void AStartOnAMinimiserIsKept()
    {
        double[] x = [1, 1, 1];
        SolveResult result = Solve(Rosenbrock, -3, 3, x);
        Assert.Equal((SolveStatus.Converged, 0), (result.Status, result.Iterations));
        Assert.Equal([1, 1, 1], x);
    }

    [Fact]
    public void VariablesFifteenOrdersApartAreAllSolvedFor()
    {
        double[] x = [-1.2e-7, 1e8];
        SolveResult result = Solve(Differentiate(v => MoreGarbowHillstrom.Rosenbrock([v[0] / 1e-7, v[1] / 1e8])), -Inf, Inf, x);
        Assert.True(result.Converged, result.ToString());
        AssertClose([1, 1], [x[0] / 1e-7, x[1] / 1e8], 1e-6);
    }

    [Theory]
    [InlineData("Powell badly scaled")]
    [InlineData("Brown badly scaled")]
    public void GradientAndNewtonStepsDoNotUndoEachOther(string name)
    {
        StandardProblem problem = StandardProblem.All.Single(candidate => candidate.Name == name);
        var options = new SolverOptions { RestrictedStep = StepMethod.TruncatedNewton, MaxIterations = 2000 };
        SolveResult result = BoxSolver.Minimize(problem.Function, problem.Lower, problem.Upper, problem.FeasibleStart(), options);
        Assert.True(result.Converged && problem.IsOptimum(result.Value), result.ToString());
    }

    [Fact]
    public void APlateauIsCrossed() => AssertReaches([0, 0], Differentiate(x => -Exp(-SumOfSquares(x))), [20, 3], 1e-9, 50);

    [Fact]
    public void AHoleInTheDomainIsSteppedAround() => AssertReaches(
        [3, 0], Differentiate(x => Math.Abs(x[0].Value - 1) < 0.5 ? double.NaN : SumOfSquares(x[0] - 3, x[1])), [0, 1], 1e-9, 50);

    [Fact]
    public void ThousandsOfDifferentScalesAreLearnt()
    {
        static double Separable(ReadOnlySpan<double> x, Span<double> g)
        {
            double value = 0;
            for (int i = 0; i < x.Length; i++)
            {
                g[i] = Math.Pow(10, i % 7) * (x[i] - Math.Sin(i));
                value += g[i] * (x[i] - Math.Sin(i)) / 2;
            }

            return value;
        }

        AssertReaches([.. Enumerable.Range(0, 2000).Select(i => Math.Sin(i))], Separable, new double[2000], 1e-8, 200);
    }

    [Fact]
    public void NoiseInFIsNotTakenForAWrongGradient() => Seeded.Check(Gen.Int.Select(Gen.Int[-14, -6]), 40, noise =>
    {
        var random = new Random(noise.Item1);
        AssertReaches(
            [1, 1], (x, g) => Rosenbrock(x, g) + (Math.Pow(10, noise.Item2) * random.NextDouble()), [-1.2, 1], 1e-5, 300);
    });

    [Fact]
    public void SinglePrecisionValuesSuffice() =>
        AssertReaches([1, 1], (x, g) => (float)(1 + Rosenbrock(x, g)), [-1.2, 1], 1e-7, 150);

    [Fact]
    public void UnitsAndStartsChangeNoAnswer() =>
        Seeded.Check(Gen.Select(Gen.Int[-100, 100], Gen.Int[-12, 12], Gen.Double[-3, 3].Array[2]), 200, draw =>
        {
            (double factor, double unit) = (Math.Pow(10, draw.Item1), Math.Pow(10, draw.Item2));
            double[] x = [.. draw.Item3.Select(value => value * unit)];
            SolveResult result = Solve(InUnits(Scaled(Rosenbrock, factor), unit), -5 * unit, 5 * unit, x);
            Assert.True(result is { Converged: true, Evaluations: < 200 }, result.ToString());
            AssertClose([1, 1], [x[0] / unit, x[1] / unit], 1e-8);
        });

    [Theory]
    [InlineData(1e12, 1)]
    [InlineData(0, 1e-7)]
    public void DifferencesAdaptToTheUnits(double offset, double unit)
    {
        double[] x = [3 * unit];
        SolveResult result = BoxSolver.Minimize(v => offset + Math.Cosh((v[0] / unit) - 1), [-Inf], [Inf], x);
        Assert.True(result.Converged, result.ToString());
        Assert.Equal(1, x[0] / unit, offset > 0 ? 0.05 : 1e-6);
    }

    [Fact]
    public void AWallOfNaNFailsTheSearch()
    {
        double[] x = [0, 0];
        SolveResult result = Solve(Differentiate(v => v[0].Value > 1 ? double.NaN : SumOfSquares(v[0] - 2, v[1])), -9, 9, x);
        Assert.Equal(SolveStatus.LineSearchFailed, result.Status);
        AssertClose([1, 0], x, 1e-9);
    }

    [Fact]
    public void OnlyAFunctionThatFallsWithoutLimitIsUnbounded()
    {
        Assert.Equal(SolveStatus.Unbounded, Solve(Differentiate(x => -Log(x[0])), 1, Inf, [2]).Status);
        Assert.Equal(SolveStatus.PrecisionLimit, Solve(Differentiate(x => 1 / x[0]), 1, Inf, [2]).Status);
        Assert.Equal(-1e30, Solve(Differentiate(x => -x[0]), 0, 1e30, [2]).Value);
        AssertReaches([1e15, 0], Differentiate(x => (x[0] * (x[0] - 2e15)) + Square(x[1])), [2, 0], 1e-9, 100);
    }

    /// <summary>A ring of springs that nothing anchors has a minimum only if its loads balance.</summary>
    [Theory]
    [InlineData(50, 1e-3, true)]
    [InlineData(50, 1e-3, false)]
    [InlineData(50, 0, false)]
    [InlineData(1000, 1e-3, false)]
    [InlineData(3000, 1e-3, true)]
    [InlineData(3000, 0, true)]
    [InlineData(20_000, 1e-3, true)]
    [InlineData(20_000, 0, true)]
    public void ASingularQuadraticOfAnySizeGetsItsStatusQuickly(int n, double netLoad, bool isBuiltIn)
    {
        int[] from = [.. Enumerable.Range(0, 2 * n).Select(k => k / 2)];
        int[] to = [.. from.Select((i, k) => (i + (k % 2 == 0 ? 1 : 145)) % n)];
        double[] stiffness = [.. from.Select((_, k) => 2 + Math.Sin(k))], coupling = [.. stiffness.Select(value => -value)];
        var laplacian = CsrMatrix.FromTriplets(
            n, n, [.. from, .. to, .. from, .. to], [.. from, .. to, .. to, .. from],
            [.. stiffness, .. stiffness, .. coupling, .. coupling]);
        var objective = new QuadraticObjective(laplacian, [.. Enumerable.Range(0, n).Select(i => (i % 2 * 2) - 1 - netLoad)]);
        SolveResult result = isBuiltIn
            ? BoxSolver.Minimize(objective, new double[n], Repeat(Inf, n), new double[n])
            : Solve(objective.Evaluate, 0, Inf, new double[n]);
        Assert.True(result.Status == (netLoad > 0 ? SolveStatus.Unbounded : SolveStatus.Converged), result.ToString());
        Assert.InRange(result.Evaluations + result.HessianProducts, 1, 2000);
    }

    [Fact]
    public void LbfgsHasTheSameBitsOnAnyNumberOfThreads()
    {
        StandardProblem problem = Minpack2.Combustion(170);
        double[] After25Steps(int threads)
        {
            double[] x = problem.FeasibleStart();
            BoxSolver.Minimize(
                problem.Function, problem.Lower, problem.Upper, x, new() { Threads = threads, MaxIterations = 25 });
            return x;
        }

        Assert.Equal(After25Steps(1).AsSpan(), After25Steps(3).AsSpan());
    }
}
