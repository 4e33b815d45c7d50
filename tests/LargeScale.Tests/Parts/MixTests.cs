using LargeScale.Tests.Standard;
using static LargeScale.Tests.Functions;

namespace LargeScale.Tests.Parts;

/// <summary>Table 6.1 of the paper: the parts may be mixed and matched.</summary>
public class MixTests
{
    private static readonly StepMethod[] RestrictedMethods =
        [StepMethod.ProjectedGradient, StepMethod.TruncatedNewton, StepMethod.Lbfgs];

    public static TheoryData<string> Names => [.. MixProblems.All.Select(entry => entry.Problem.Name)];

    public static TheoryData<string, int> Refusals => [.. Invalid.Select((entry, index) => (entry.Reason, index))];

    private static (string Reason, SolverOptions Options)[] Invalid =>
    [
        ("no restricted steps", new() { Framework = Framework.RelaxingOnly, RelaxationRule = RelaxationRule.OneLongStep }),
        ("no restricted steps", new() { Framework = Framework.RelaxingOnly, RestrictedStep = StepMethod.Lbfgs }),
        ("relaxing steps only", new() { RestrictedStep = StepMethod.FrankWolfe }),
        ("sparse quadratic", new() { RelaxationRule = RelaxationRule.ExactMinimization }),
        ("index 1 is infinite", new() { RelaxingStep = StepMethod.FrankWolfe }),
        ("can jam", new() { Framework = Framework.RelaxingOnly, LineSearch = LineSearch.GoldsteinArmijo }),
        ("gradient-related", new() { RelaxingStep = StepMethod.Lbfgs, LineSearch = LineSearch.ModifiedArmijo }),
        ("one or the other", new() { RelaxingStep = StepMethod.Lbfgs, Direction = new PluginTests.Direction((_, _) => 0) }),
    ];

    [Theory]
    [MemberData(nameof(Names))]
    public void EveryValidMixKeepsThePapersInvariantsAndConverges(string name)
    {
        (StandardProblem problem, IObjective objective) = MixProblems.All.Single(entry => entry.Problem.Name == name);
        SolverOptions[] mixes = [.. ValidMixes(isQuadratic: objective is QuadraticObjective)];
        Assert.Equal(objective is QuadraticObjective ? 423 : 369, mixes.Length);
        var solver = new BoxSolver();
        Assert.All(mixes, mix =>
        {
            // Frank-Wolfe alone converges only as 1/k, and never lands on a bound.
            bool isSlow = mix is { RelaxingStep: StepMethod.FrankWolfe, Framework: Framework.RelaxingOnly };
            SolverOptions options = mix with
            {
                Tolerance = 0,
                AbsoluteTolerance = 1e-8,
                MaxIterations = 400,
                Progress = new StepAuditor(problem, mix).Check,
            };
            double[] x = problem.FeasibleStart(), g = new double[x.Length];
            SolveResult result = solver.Solve(objective, problem.Lower, problem.Upper, x, options);
            problem.Function(x, g);
            Assert.True(result.Converged ? problem.Violation(x, g) <= 1e-8 : isSlow, result.ToString());
            AssertClose(x, [.. x.Select((at, i) => Math.Clamp(at - g[i], problem.Lower[i], problem.Upper[i]))], 0.05);
        });
    }

    [Theory]
    [MemberData(nameof(Refusals))]
    public void AnInvalidMixIsRefusedWithItsReason(string reason, int index)
    {
        double[] x = [0.5, 0.5];
        ArgumentException error =
            Assert.Throws<ArgumentException>(() => BoxSolver.Minimize(Rosenbrock, [0, 0], [1, Inf], x, Invalid[index].Options));
        Assert.Contains(reason, error.Message, StringComparison.Ordinal);
        Assert.Equal([0.5, 0.5], x);
    }

    private static IEnumerable<SolverOptions> ValidMixes(bool isQuadratic) =>
        from frame in Frames(isQuadratic)
        from relaxing in Enum.GetValues<StepMethod>().Where(method => method != StepMethod.Automatic)
        from search in Enum.GetValues<LineSearch>()
        from dropping in new[]
        {
            (Rule: DroppingRule.ProjectedGradient, Fraction: 1),
            (Rule: DroppingRule.EpsilonActive, Fraction: 1),
            (Rule: DroppingRule.Multiplier, Fraction: 1),
            (Rule: DroppingRule.Multiplier, Fraction: 0.3),
        }
        let endsInBox = dropping.Rule == DroppingRule.EpsilonActive
            || relaxing is StepMethod.FrankWolfe or StepMethod.TruncatedQuadraticProgramming
        where endsInBox || search switch
        {
            LineSearch.GoldsteinArmijo => frame.Framework == Framework.RelaxingAndRestricted,
            LineSearch.ModifiedArmijo => relaxing == StepMethod.ProjectedGradient,
            _ => true,
        }
        select frame with
        {
            RelaxingStep = relaxing,
            LineSearch = search,
            DroppingRule = dropping.Rule,
            DroppingFraction = dropping.Fraction,
        };

    private static IEnumerable<SolverOptions> Frames(bool isQuadratic)
    {
        yield return new() { Framework = Framework.RelaxingOnly };
        var first = new SolverOptions { Framework = Framework.RelaxingAndRestricted };
        foreach (StepMethod restricted in RestrictedMethods)
        {
            yield return first with { RestrictedStep = restricted, RelaxationRule = RelaxationRule.ForcingSequence };
            yield return first with { RestrictedStep = restricted, RelaxationRule = RelaxationRule.OneLongStep };
        }

        if (isQuadratic)
        {
            yield return first with { RelaxationRule = RelaxationRule.ExactMinimization };
        }
    }
}
