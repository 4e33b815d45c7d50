using LargeScale.Frameworks;
using LargeScale.Kernels;
using LargeScale.Problems;
using static LargeScale.Tests.Functions;

namespace LargeScale.Tests.Parts;

/// <summary>What goes wrong without the paper's conditions.</summary>
public class SafeguardTests
{
    /// <summary>
    /// f falls steeply with x₁, which is a hair from its bound, and barely with x₂. The direction (1, 1) is 45° from −g,
    /// but its projection is almost at a right angle.
    /// </summary>
    [Fact]
    public void ConditionBRejectsAStepThatConditionAAccepts()
    {
        const double LeastAngle = Math.PI / 4 / SearchConstants.AngleAllowance;
        static double Angle(Move move) => Math.Asin(-move.Step.Slope / move.Step.Length);

        Move byA = Search(isSafeguarded: false), byBoth = Search(isSafeguarded: true);
        Assert.True(byA is { Lambda: 1, DecreasesEnough: true } && Angle(byA) < LeastAngle, byA.ToString());
        Assert.True(byBoth is { Lambda: < 1, DecreasesEnough: true } && Angle(byBoth) >= LeastAngle, byBoth.ToString());
    }

    /// <summary>Projected steepest descent that stops at the nearest bound and then relaxes at once.</summary>
    [Fact]
    public void WolfesExampleJamsANaiveMethod()
    {
        double[] x = [0, 0.25, 0], upper = [Inf, Inf, 2], g = new double[3];
        for (int iteration = 0; iteration < 200; iteration++)
        {
            double value = Wolfe(x, g);
            double[] d = [.. x.Select((at, i) => at == 0 && g[i] > 0 ? 0 : -g[i])];
            double[] room = [.. x.Select((at, i) => d[i] == 0 ? Inf : ((d[i] < 0 ? 0 : upper[i]) - at) / d[i])];
            x = [.. x.Select((at, i) => room[i] == room.Min() && d[i] < 0 ? 0 : at + (room.Min() * d[i]))];

            // f is convex and still falling at the bound, so an exact line search would stop there too.
            Assert.True(Wolfe(x, g) <= value && g.Zip(d, (a, b) => a * b).Sum() < 0);
        }

        AssertClose([0, 0, (2 + Math.Sqrt(2)) / 4], x, 1e-12);
        Assert.Equal(-1, g[2]);
    }

    [Theory]
    [InlineData(LineSearch.Safeguarded, RelaxationRule.Automatic, DroppingRule.ProjectedGradient)]
    [InlineData(LineSearch.ModifiedArmijo, RelaxationRule.Automatic, DroppingRule.ProjectedGradient)]
    [InlineData(LineSearch.GoldsteinArmijo, RelaxationRule.OneLongStep, DroppingRule.ProjectedGradient)]
    [InlineData(LineSearch.GoldsteinArmijo, RelaxationRule.ForcingSequence, DroppingRule.Multiplier)]
    [InlineData(LineSearch.GoldsteinArmijo, RelaxationRule.Automatic, DroppingRule.EpsilonActive)]
    public void TheSameDirectionsSolveWolfesExampleInTheFramework(LineSearch search, RelaxationRule rule, DroppingRule dropping)
    {
        double[] x = [0, 0.25, 0];
        bool isFirst = rule != RelaxationRule.Automatic;
        SolveResult result = BoxSolver.Minimize(Wolfe, [0, 0, 0], [Inf, Inf, 2], x, new SolverOptions
        {
            Framework = isFirst ? Framework.RelaxingAndRestricted : Framework.RelaxingOnly,
            RelaxingStep = StepMethod.ProjectedGradient,
            RestrictedStep = isFirst ? StepMethod.ProjectedGradient : StepMethod.Automatic,
            LineSearch = search,
            RelaxationRule = rule,
            DroppingRule = dropping,
        });
        Assert.True(result.Converged, result.ToString());
        AssertClose([0, 0, 2], x, 1e-8);
    }

    private static Move Search(bool isSafeguarded)
    {
        static double Tilted(ReadOnlySpan<double> x, Span<double> g)
        {
            (g[0], g[1]) = (-1, 1e-6 * (x[1] - 1));
            return -x[0] + (5e-7 * (x[1] - 1) * (x[1] - 1));
        }

        var problem = new Problem();
        var iterates = new Iterates(problem);
        Point start = iterates.Current;
        problem.Begin(new Objective(Function: Tilted), new Box([0, 0], [1, 10]), [1 - 1e-6, 0], start, SolverOptions.Default);
        problem.EvaluateStart(start);
        iterates.Begin();
        var search = new ProjectionSearch(problem, iterates, new ChangeGauge(problem, iterates));
        search.Begin();
        double[] direction = [1, 1];
        Step whole = problem.Space.MakeFeasible(problem.Box, start.X, start.Gradient, direction);
        return Assert.NotNull(search.Find(direction, whole, isSafeguarded, mayLengthen: true));
    }
}
