using LargeScale.Tests.Standard;
using static LargeScale.Tests.Functions;
using static LargeScale.Tests.Standard.Dual;

namespace LargeScale.Tests.Endings;

/// <summary>Points at which a gradient is small, though they are no minimisers.</summary>
public class FalseEndingTests
{
    private static SolveResult AssertReaches(
        double[] expected, Func<Dual[], Dual> formula, double lower, double[] x, double? tolerance = null)
    {
        SolveResult result = BoxSolver.Minimize(
            Differentiate(formula), Repeat(lower, x.Length), Repeat(Inf, x.Length), x, new() { Tolerance = tolerance });
        Assert.True(result.Converged, result.ToString());
        Assert.All(expected.Zip(x), pair => Assert.Equal(pair.First, pair.Second, 1e-7 * Math.Abs(pair.First)));
        return result;
    }

    [Theory]
    [InlineData(0, 1e4)]
    [InlineData(0, 3e4)]
    [InlineData(-Inf, 3e4)]
    public void AFitWhoseFactorBecomesTinyGoesOn(double lower, double start) => AssertReaches(
        [0.01, 4000],
        p => SumOfSquares(4, i => (p[0] * Exp(p[1] / (280 + (20 * i)))) - (0.01 * Math.Exp(4000.0 / (280 + (20 * i))))),
        lower,
        [1, start]);

    [Theory]
    [InlineData(1e15)]
    [InlineData(1e25)]
    public void ATinyVariableIsNotTakenForZero(double factor) =>
        AssertReaches([1 / factor, 1], p => SumOfSquares((factor * p[0]) - p[1], p[1] - 1), 0, [1, 5]);

    [Theory]
    [InlineData(null)]
    [InlineData(1e-6)]
    [InlineData(1e-8)]
    [InlineData(1e-12)]
    public void ATighterToleranceGivesNoWorseAnswer(double? tolerance) => Assert.InRange(
        AssertReaches(
            [1e6 + 1, 1e6 + 1], p => MoreGarbowHillstrom.Rosenbrock([p[0] - 1e6, p[1] - 1e6]), -Inf, [1e6 - 1.2, 1e6 + 1],
            tolerance)
            .Value,
        0,
        1e-15);

    [Theory]
    [InlineData(5e7)]
    [InlineData(5e12)]
    public void AStartOnAPenaltysFloorIsLeft(double penalty) => AssertReaches(
        [0.5, 0.5], p => SumOfSquares(p) + (penalty * Square(p[0] + p[1] - 1)), -Inf, [1, 0], tolerance: 1e-6);

    [Fact]
    public void AMaximumOnABoundIsLeft()
    {
        static Dual Function(Dual[] t) =>
            (12 * Log(1 + (10 * Square(t[0])))) + (120 * Log(1 + (7 / (45 * (1 + (10 * Square(t[0])))))));
        AssertReaches([0.2], Function, 0, [2]);
        AssertReaches([0.2], Function, 0, [0]);
    }

    [Fact]
    public void APointOfInflectionIsPassed() =>
        AssertReaches([-1, 1], p => (p[0] * Square(p[0])) + Square(p[1] - 1), -1, [0, 3]);

    [Fact]
    public void TheFirstStepDoesNotLeapOntoAPlateau() => Assert.InRange(
        AssertReaches(
            [70, 2.5, 0.07],
            p => SumOfSquares(10, i => (p[0] / (1 + Exp(p[1] - (8 * i * p[2])))) - (70 / (1 + Math.Exp(2.5 - (0.56 * i))))),
            0,
            [50, 2, 0.02]).Evaluations,
        1,
        46);

    [Fact]
    public void TheScaleOfAHugeFirstGradientIsUnlearnt() => Assert.InRange(
        AssertReaches(
            [2, 0.1], p => SumOfSquares(3, i => (p[0] * Exp(5 * (i - 1) * p[1])) - (2 * Math.Exp(0.5 * (i - 1)))), 0, [1, 3])
            .Evaluations,
        1,
        150);

    [Theory]
    [InlineData(0, 1, 2)]
    [InlineData(0, 2, -1)]
    [InlineData(1, 1, 2)]
    public void ACrawlTowardsASingularMinimiserEnds(double centre, double first, double second)
    {
        ValueAndGradient function =
            Differentiate(p => SumOfSquares(p[1] - centre - Square(p[0] - centre), Square(p[0] - centre) * (p[0] - centre)));
        SolveResult result = BoxSolver.Minimize(function, [-Inf, -Inf], [Inf, Inf], [centre + first, centre + second]);
        Assert.True(result is { Converged: true, Value: < 1e-13, Evaluations: < 200 }, $"{result} {result.Evaluations}");
    }
}
