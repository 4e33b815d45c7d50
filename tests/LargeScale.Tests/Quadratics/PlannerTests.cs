using LargeScale.Multigrid;

namespace LargeScale.Tests.Quadratics;

public class PlannerTests
{
    public static TheoryData<string, string, int> Kinds => new()
    {
        { "trend", "interior method", 15 },
        { "nonnegative", "coordinate descent", 12 },
        { "formed", "coordinate descent", 12 },
        { "unbounded", "projected gradient, then truncated Newton", 20 },
        { "tall", "projected gradient, then truncated Newton", 20 },
        { "network", "over-relaxation", 5 },
        { "solid", "multigrid", 25 },
        { "slopes", "multigrid", 25 },
    };

    [Theory]
    [MemberData(nameof(Kinds))]
    public void EachKindGetsItsMethodAndTheSameBitsOnAnyThreads(string name, string method, int mostSteps)
    {
        var kind = SparseKind.Named(name);
        (SolveResult result, double[] x) = kind.Solve(new() { Threads = 1 }, TestContext.Current.CancellationToken);

        Assert.True(result.Converged, result.ToString());
        Assert.Contains(method, result.Method);
        Assert.InRange(result.Iterations, 1, mostSteps);
        Assert.InRange(kind.Residual(x), 0, 1.001e-6);
        Assert.Equal(x, SparseKind.Named(name).Solve(new() { Threads = 3 }, TestContext.Current.CancellationToken).X);

        (SolveResult relaxing, x) =
            kind.Solve(new() { Framework = Framework.RelaxingOnly }, TestContext.Current.CancellationToken);
        Assert.StartsWith("Framework #2", relaxing.Method);
        Assert.InRange(relaxing.Iterations, 1, 2 * mostSteps);
        Assert.InRange(kind.Residual(x), 0, 1.001e-6);
    }

    [Fact]
    public void AStepThatIsNamedIsKept()
    {
        var options = new SolverOptions { RestrictedStep = StepMethod.TruncatedNewton, MaxIterations = 100 };
        Assert.Equal(
            "Framework #1: projected gradient, then truncated Newton",
            SparseKind.Named("nonnegative").Solve(options, TestContext.Current.CancellationToken).Result.Method);
    }

    [Theory]
    [InlineData("network")]
    [InlineData("formed")]
    [InlineData("solid")]
    public void AnIndefiniteMatrixStillEndsAtAStationaryPoint(string name)
    {
        var kind = SparseKind.Named(name);
        double shift = kind.Matrix.View.DiagonalOf(7) / 8;
        CsrMatrix identity = SparseKind.From(kind.Size, kind.Size, Enumerable.Range(0, kind.Size).Select(i => (i, i, -shift)));
        kind = kind with { Matrix = CsrMatrix.FromCSparse(kind.Matrix.ToCSparse().Add(identity.ToCSparse())), Upper = 1 };

        (SolveResult result, double[] x) = kind.Solve(new(), TestContext.Current.CancellationToken);
        Assert.True(result.Converged, result.ToString());
        Assert.InRange(kind.Residual(x), 0, 1.001e-6);
    }

    [Fact]
    public void ASolidsComponentsAreFoundFromItsMatrix()
    {
        Assert.Equal(Enumerable.Range(0, 800).Select(i => (byte)(i % 2)), Components.Find(SparseKind.Solid(20)));
        Assert.Empty(Components.Find(Graphs.Grid(30, 2)));
    }

    /// <summary>The factorisation would take minutes, so the test ends only if the limit holds inside it.</summary>
    [Fact]
    public void ATimeLimitEndsAFactorisation()
    {
        var options =
            new SolverOptions { RelaxationRule = RelaxationRule.ExactMinimization, TimeLimit = TimeSpan.FromSeconds(0.3) };
        var kind = SparseKind.Named(
            "network") with
        { Matrix = Graphs.Expander(60_000), Vector = Functions.Repeat(-1, 60_000), Upper = 1e9 };
        kind.Vector[0] = -50;
        Assert.Equal(SolveStatus.TimeLimit, kind.Solve(options, TestContext.Current.CancellationToken).Result.Status);
    }

    [Fact]
    public void CancellationEndsADifferencedGradient()
    {
        using var source = new CancellationTokenSource();
        int calls = 0;
        double Value(ReadOnlySpan<double> x)
        {
            if (++calls == 10)
            {
                source.Cancel();
            }

            return x[0] * x[0];
        }

        SolveResult result = BoxSolver.Minimize(
            Value, Functions.Repeat(-2, 5000), Functions.Repeat(2, 5000), Functions.Repeat(1, 5000), null, source.Token);
        Assert.Equal(SolveStatus.Cancelled, result.Status);
        Assert.InRange(calls, 10, 20);
    }
}
