using static LargeScale.Tests.Functions;

namespace LargeScale.Tests.Quadratics;

/// <summary>These run alone, so that the workers whose allocations they count are their own.</summary>
[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(ReuseTests))]
public class ReuseTests
{
    /// <summary>The bytes that an action allocates on this thread and on its workers.</summary>
    private static long AllocatedBy(Action action, int threads)
    {
        using ThreadLimit limit = ThreadTeam.Limit(threads);
        long[] bytes = new long[threads];
        int arrived = 0, sign = -1;
        Action<int, int> read = (_, worker) =>
        {
            bytes[worker] += sign * GC.GetAllocatedBytesForCurrentThread();
            Interlocked.Increment(ref arrived);
            while (Volatile.Read(ref arrived) % threads != 0)
            {
                Thread.Yield();
            }
        };
        ThreadTeam.For(threads, read);
        action();
        sign = 1;
        ThreadTeam.For(threads, read);
        return bytes.Sum();
    }

    private static void AssertSecondSolveAllocatesNothing(Func<BoxSolver, SolveResult> solve, int threads)
    {
        var solver = new BoxSolver();
        SolveResult result = default;
        Assert.True(AllocatedBy(() => result = solve(solver), threads) > 0);
        Assert.Equal(0, AllocatedBy(() => result = solve(solver), threads));
        Assert.True(result is { Converged: true, Iterations: > 0 }, result.ToString());
    }

    [Theory]
    [InlineData("trend")]
    [InlineData("nonnegative")]
    [InlineData("formed")]
    [InlineData("tall")]
    [InlineData("slopes")]
    public void ASecondSolveByAnyMethodAllocatesNothing(string name)
    {
        var kind = SparseKind.Named(name);
        (IObjective objective, var options) = (kind.Objective(), new SolverOptions { Threads = 2 });
        double[] lower = Repeat(kind.Lower, kind.Size), upper = Repeat(kind.Upper, kind.Size), x = new double[kind.Size];
        AssertSecondSolveAllocatesNothing(
            solver =>
            {
                Array.Clear(x);
                return solver.Solve(objective, lower, upper, x, options);
            },
            threads: 2);
    }

    [Theory]
    [InlineData("square", 1)]
    [InlineData("square", 2)]
    [InlineData("shuffled", 3)]
    [InlineData("expander", 2)]
    public void ASecondQuadraticSolveAllocatesNothing(string kind, int threads)
    {
        var problem = new ContactProblem(kind);
        double[] x = new double[problem.Lower.Length];
        AssertSecondSolveAllocatesNothing(
            solver =>
            {
                Array.Clear(x);
                return solver.Solve(problem.Objective, problem.Lower, problem.Upper, x);
            },
            threads);
    }

    [Fact]
    public void ASecondLeastSquaresSolveAllocatesNothing()
    {
        CsrMatrix a = Graphs.Expander(20_000);
        var objective = new LeastSquaresObjective(a, [.. Enumerable.Range(0, a.Rows).Select(i => Math.Sin(i))]);
        double[] lower = new double[a.Rows], upper = Repeat(0.1, a.Rows), x = new double[a.Rows];
        AssertSecondSolveAllocatesNothing(
            solver =>
            {
                Array.Clear(x);
                return solver.Solve(objective, lower, upper, x);
            },
            threads: 2);
    }

    [Theory]
    [InlineData(StepMethod.Automatic)]
    [InlineData(StepMethod.TruncatedNewton)]
    [InlineData(StepMethod.TruncatedQuadraticProgramming)]
    public void ASecondSmallSolveWithAnObserverAllocatesNothing(StepMethod method)
    {
        double[] lower = Repeat(-2, 10), upper = Repeat(0.8, 10);
        var options = new SolverOptions { RelaxingStep = method, Progress = progress => progress.Value >= 0 };
        AssertSecondSolveAllocatesNothing(
            solver => solver.Solve(Rosenbrock, lower, upper, stackalloc double[10], options), threads: 2);
    }

    [Fact]
    public void AnExceptionOnAWorkerLeavesXAloneAndTheSolverUsable()
    {
        using var meeting = new Barrier(2);
        int calls = 0;
        double FailOnce(ReadOnlySpan<double> x, Span<double> gradient)
        {
            if (++calls == 5)
            {
                ThreadTeam.For(2, (_, worker) =>
                {
                    meeting.SignalAndWait();
                    ArgumentOutOfRangeException.ThrowIfNotEqual(worker, 0);
                });
            }

            return Rosenbrock(x, gradient);
        }

        var solver = new BoxSolver();
        double[] x = [-1.2, 1];
        Assert.Throws<ArgumentOutOfRangeException>(() => solver.Solve(FailOnce, [-2, -2], [2, 2], x, new() { Threads = 2 }));
        Assert.Equal([-1.2, 1], x);
        Assert.True(solver.Solve(FailOnce, [-2, -2], [2, 2], x).Converged);
        AssertClose([1, 1], x, 1e-7);
    }

    [Fact]
    public void ASolverRefusesASecondSolveAtOnce()
    {
        var solver = new BoxSolver();
        var options = new SolverOptions { Progress = _ => solver.Solve(Rosenbrock, [0, 0], [1, 1], [0, 0]).Converged };
        Assert.Throws<InvalidOperationException>(() => solver.Solve(Rosenbrock, [0, 0], [1, 1], [0, 0], options));
    }

    [Fact]
    public async Task SeparateSolversShareAnObjectiveWithoutInterference()
    {
        var problem = new ContactProblem("square");
        double[] alone = problem.Solve().X;
        double[][] together = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(() => problem.Solve().X)));
        Assert.All(together, x => Assert.Equal(alone.AsSpan(), x.AsSpan()));
    }
}
