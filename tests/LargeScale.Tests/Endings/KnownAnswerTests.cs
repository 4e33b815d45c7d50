using static LargeScale.Tests.Functions;

namespace LargeScale.Tests.Endings;

/// <summary>Small problems that each stand for a kind of fault that users of other solvers have met.</summary>
public class KnownAnswerTests
{
    private static double[] Solve(ValueAndGradient function, double[] lower, double[] upper, double[] x)
    {
        SolveResult result = BoxSolver.Minimize(Fenced(function, lower, upper), lower, upper, x);
        Assert.True(result.Converged, result.ToString());
        Assert.Equal(function(x, new double[x.Length]), result.Value);
        return x;
    }

    private static double[] SolveByValues(ValueAndGradient function, double[] lower, double[] upper, double[] x)
    {
        SolveResult result = BoxSolver.Minimize(WithoutGradient(Fenced(function, lower, upper)), lower, upper, x);
        Assert.True(result.Converged, result.ToString());
        return x;
    }

    [Fact]
    public void RoundingNeverLeavesTheBox() => Assert.Equal([0.9], Solve(OfOneVariable(x => -x, _ => -1), [0], [0.9], [0.3]));

    [Fact]
    public void DifferencesNeverCrossABound() =>
        Assert.Equal([1], SolveByValues(OfOneVariable(x => Math.Log(1 + 1e-8 - x), _ => double.NaN), [0], [1], [0]));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AFixedVariableStaysFixed(bool hasGradient)
    {
        double[] lower = [0, 0, 2], upper = [10, 10, 2];
        double[] x =
            hasGradient ? Solve(Rosenbrock, lower, upper, [2, 2, 2]) : SolveByValues(Rosenbrock, lower, upper, [2, 2, 2]);
        AssertClose([1.18861414, 1.41359699, 2], x, 1e-7);
        Assert.Equal(0.2070047115, Rosenbrock(x, new double[3]), 1e-10);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void WithNothingFreeThereAreNoIterations(int dimension)
    {
        double[] point = Repeat(2, dimension), x = new double[dimension];
        SolveResult result = BoxSolver.Minimize(Rosenbrock, point, point, x);
        Assert.Equal((SolveStatus.Converged, 0), (result.Status, result.Iterations));
        Assert.Equal(point, x);
    }

    [Fact]
    public void AnInfiniteValueAtABoundIsAvoided() =>
        AssertClose([3], Solve(OfOneVariable(x => x - (3 * Math.Log(x)), x => 1 - (3 / x)), [0], [10], [9]), 1e-8);

    [Fact]
    public void AnInfiniteSlopeIntoABoundEndsOnIt() =>
        Assert.Equal([0], Solve(OfOneVariable(Math.Sqrt, x => 0.5 / Math.Sqrt(x)), [0], [10], [9]));

    [Fact]
    public void AnOptimumInACornerIsExact()
    {
        static double Squares(ReadOnlySpan<double> x, Span<double> g)
        {
            (g[0], g[1]) = (2 * x[0], 2 * x[1]);
            return (x[0] * x[0]) + (x[1] * x[1]);
        }

        Assert.Equal([1, 1], Solve(Squares, [1, 1], [2, 2], [1.5, 1.5]));
    }

    [Fact]
    public void OneVariable() =>
        AssertClose([0], Solve(OfOneVariable(x => -Math.Exp(-x * x), x => 2 * x * Math.Exp(-x * x)), [-2], [2], [-1]), 1e-9);

    [Fact]
    public void NoCurvature()
    {
        static double Slope(ReadOnlySpan<double> x, Span<double> g)
        {
            (g[0], g[1]) = (-1, 0);
            return -x[0];
        }

        Assert.Equal([1, 0.5], Solve(Slope, [0, 0], [1, 1], [0.5, 0.5]));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TinyUnitsInLeastSquares(bool isBuiltIn)
    {
        var objective = new LeastSquaresObjective(CsrMatrix.FromTriplets(2, 2, [0, 1], [0, 1], [1e-21, 1e-21]), [1e-8, -1e-8]);
        double[] lower = [0, 0], upper = [Inf, Inf], x = [0, 0];
        SolveResult result = isBuiltIn
            ? BoxSolver.Minimize(objective, lower, upper, x)
            : BoxSolver.Minimize(objective.Evaluate, lower, upper, x);
        Assert.True(result.Converged, result.ToString());
        AssertClose([1e13, 0], x, 1e-8);
    }

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1e-12)]
    [InlineData(1)]
    [InlineData(1e12)]
    [InlineData(1e200)]
    public void TheUnitsOfFDoNotMatter(double factor) =>
        AssertClose([1, 1], Solve(Scaled(Rosenbrock, factor), [-2, -2], [2, 2], [-1.2, 1]), 1e-7);

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public void TheUnitsOfXDoNotMatter(double unit)
    {
        double[] x = Solve(InUnits(Rosenbrock, unit), [-Inf, -Inf], [Inf, Inf], [-1.2 * unit, unit]);
        AssertClose([1, 1], [x[0] / unit, x[1] / unit], 1e-6);
    }

    [Theory]
    [InlineData(0.09999999999999998)]
    [InlineData(-7)]
    [InlineData(double.NegativeInfinity)]
    public void AStartOutsideIsProjected(double start) =>
        AssertClose([0.5], Solve(OfOneVariable(x => (x - 0.5) * (x - 0.5), x => 2 * (x - 0.5)), [0.1], [1], [start]), 1e-9);

    [Theory]
    [InlineData(60, 100)]
    [InlineData(99, 100)]
    [InlineData(600, 700)]
    public void AHugeFirstGradientDoesNotEndTheSolveEarly(double start, double bound) =>
        AssertClose([Math.Log(2)],
            Solve(OfOneVariable(x => Math.Exp(x) - (2 * x), x => Math.Exp(x) - 2), [-bound], [bound], [start]), 1e-8);

    [Fact]
    public void AStiffVariableDoesNotHideASoftOne()
    {
        static double Mixed(ReadOnlySpan<double> x, Span<double> g)
        {
            (g[0], g[1], g[2]) = (2e10 * (x[0] - 1), 2 * (x[1] - 3), Math.Exp(x[2]) - 2);
            return (1e10 * (x[0] - 1) * (x[0] - 1)) + ((x[1] - 3) * (x[1] - 3)) + Math.Exp(x[2]) - (2 * x[2]);
        }

        AssertClose([1, 3, Math.Log(2)], Solve(Mixed, Repeat(-100, 3), Repeat(100, 3), [-5, -5, 50]), 1e-5);
    }

    [Fact]
    public void ARoundingFloorInFIsPassedOrNamed()
    {
        double[] x = [3];
        ValueAndGradient function = OfOneVariable(v => 1e12 + Math.Pow(v - 1, 4), v => 4 * Math.Pow(v - 1, 3));
        SolveResult result = BoxSolver.Minimize(function, [0], [3], x, new SolverOptions { Tolerance = 1e-12 });
        Assert.True(result.Status is SolveStatus.Converged or SolveStatus.PrecisionLimit, result.ToString());
        AssertClose([1], x, 1e-4);
    }

    [Fact]
    public void CancellationInsideFDoesNotStopTheSolve()
    {
        static double Cancelling(ReadOnlySpan<double> x, Span<double> g) => Rosenbrock(x, g) + 1e3 + x[0] - 1e3 - x[0];

        AssertClose([1, 1], Solve(Cancelling, [-2, -2], [2, 2], [-1.2, 1]), 1e-7);
    }

    [Fact]
    public void ThePapersExample()
    {
        static double Example(ReadOnlySpan<double> x, Span<double> g)
        {
            (g[0], g[1], g[2]) = (x[0], x[1], x[2] - 1);
            return ((g[0] * g[0]) + (g[1] * g[1]) + (g[2] * g[2])) / 2;
        }

        AssertClose([0, 0, 1], Solve(Example, [0, 0, 0], Repeat(Inf, 3), [1, 0, 0]), 1e-9);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void WolfesJammingExample(bool gradientIsNaNAtTheKink)
    {
        double Function(ReadOnlySpan<double> x, Span<double> g)
        {
            double value = Wolfe(x, g);
            g[0] = gradientIsNaNAtTheKink && x[0] == 0 && x[1] == 0 ? double.NaN : g[0];
            return value;
        }

        double[] x = Solve(Function, [0, 0, 0], [Inf, Inf, 2], [0, 0.25, 0]);
        AssertClose([0, 0, 2], x, 1e-8);
        Assert.Equal(-2, Wolfe(x, new double[3]), 1e-10);
    }

    [Fact]
    public void ASolvedProblemIsRecognisedAtOnce()
    {
        double[] lower = Repeat(-2, 10), upper = Repeat(0.8, 10), x = Solve(Rosenbrock, lower, upper, new double[10]);
        SolveResult again = BoxSolver.Minimize(Rosenbrock, lower, upper, x);
        Assert.True(again.Converged, again.ToString());
        Assert.InRange(again.Iterations, 0, 2);
    }
}
