using LargeScale.Tests.Standard;
using static LargeScale.Tests.Functions;

namespace LargeScale.Tests.Parts;

/// <summary>A good direction or preconditioner of the user's helps, and a bad one cannot break convergence.</summary>
public class PluginTests
{
    private const int N = 40;

    /// <summary>Each gives component i from the vector that it is handed.</summary>
    private static readonly Dictionary<string, Func<double[], int, double>> Faults = new()
    {
        ["zero"] = (_, _) => 0,
        ["not a number"] = (_, _) => double.NaN,
        ["infinite"] = (v, i) => v[i] * Inf,
        ["reversed"] = (v, i) => -v[i],
        ["tiny"] = (v, i) => 1e-40 * v[i],
        ["huge"] = (v, i) => 1e40 * v[i],
        ["almost orthogonal"] = (v, i) => (i % 2 == 0 ? v[i + 1] : -v[i - 1]) + (1e-9 * v[i]),
        ["blind to the last variables"] = (v, i) => i < 3 ? v[i] : 0,
        ["constant"] = (_, _) => 1,
    };

    public static TheoryData<string> FaultNames => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void ABadDirectionCannotBreakConvergence(string fault)
    {
        AssertAllConverge(new() { Direction = new Direction(Faults[fault]), Framework = Framework.RelaxingOnly });
        AssertAllConverge(new() { Direction = new Direction(Faults[fault]), Framework = Framework.RelaxingAndRestricted });
    }

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void ABadPreconditionerCannotBreakConvergence(string fault)
    {
        AssertAllConverge(new() { Preconditioner = new Preconditioner(Faults[fault]) });
        AssertAllConverge(
            new() { Preconditioner = new Preconditioner(Faults[fault]), RelaxingStep = StepMethod.TruncatedNewton });
    }

    [Fact]
    public void AGoodDirectionIsFollowed() =>
        Assert.InRange(SolveStiff(new() { Direction = new Direction((v, i) => v[i] / Stiffness(i)) }).Iterations, 1, 3);

    [Theory]
    [InlineData(StepMethod.Lbfgs)]
    [InlineData(StepMethod.TruncatedNewton)]
    public void AGoodPreconditionerIsUsed(StepMethod method)
    {
        var options = new SolverOptions { RelaxingStep = method };
        SolveResult helped = SolveStiff(options with { Preconditioner = new Preconditioner((v, i) => v[i] / Stiffness(i)) });
        Assert.InRange(helped.Evaluations, 1, SolveStiff(options).Evaluations / 4);
    }

    private static double Stiffness(int i) => Math.Pow(1.25, i);

    private static SolveResult SolveStiff(SolverOptions options)
    {
        static double Stiff(ReadOnlySpan<double> x, Span<double> g)
        {
            double value = 0;
            for (int i = 0; i < N; i++)
            {
                g[i] = Stiffness(i) * (x[i] - Math.Sin(i));
                value += g[i] * (x[i] - Math.Sin(i)) / 2;
            }

            return value;
        }

        double[] x = new double[N];
        SolveResult result =
            BoxSolver.Minimize(Stiff, Repeat(-0.5, N), Repeat(2, N), x, options with { AbsoluteTolerance = 1e-7 });
        AssertClose([.. Enumerable.Range(0, N).Select(i => Math.Max(-0.5, Math.Sin(i)))], x, 1e-7);
        return result;
    }

    private static void AssertAllConverge(SolverOptions options)
    {
        foreach ((StandardProblem problem, IObjective objective) in MixProblems.All)
        {
            double[] x = problem.FeasibleStart();
            SolveResult result =
                BoxSolver.Minimize(
                    objective, problem.Lower, problem.Upper, x, options with { Tolerance = 0, AbsoluteTolerance = 1e-8 });
            Assert.True(result.Converged, $"{problem.Name}: {result}");
            Assert.InRange(problem.Violation(x), 0, 1e-8);
        }
    }

    /// <summary>Applies a rule to −g.</summary>
    internal sealed class Direction(Func<double[], int, double> rule) : IDirection
    {
        public void Compute(in Iterate point, Span<double> direction) =>
            new Preconditioner(rule).Apply([.. point.Gradient.ToArray().Select(g => -g)], direction);
    }

    private sealed class Preconditioner(Func<double[], int, double> rule) : IPreconditioner
    {
        public void Prepare(ReadOnlySpan<double> x, ReadOnlySpan<bool> free) => Assert.Equal(x.Length, free.Length);

        public void Apply(ReadOnlySpan<double> residual, Span<double> result)
        {
            double[] vector = residual.ToArray();
            for (int i = 0; i < vector.Length; i++)
            {
                result[i] = rule(vector, i);
            }
        }
    }
}
