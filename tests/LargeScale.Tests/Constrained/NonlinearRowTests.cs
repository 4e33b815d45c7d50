using static LargeScale.Tests.Functions;
using static LargeScale.Tests.Standard.Dual;

namespace LargeScale.Tests.Constrained;

public class NonlinearRowTests
{
    public static TheoryData<string> Names => [.. HockSchittkowskiPrograms.All.Select(program => program.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void HockAndSchittkowskisOptimumIsReachedFromTheirStart(string name)
    {
        SmallProgram program = HockSchittkowskiPrograms.All.Single(program => program.Name == name);
        double[] x = [.. program.Start];
        ConstrainedResult result = program.Solve(x);

        Assert.True(result.Converged, result.ToString());
        Assert.Equal(program.Optimum, result.Value, 1e-6 * Math.Max(1, Math.Abs(program.Optimum)));
        Assert.InRange(program.Violation(x), 0, 1e-6);
        Assert.True(DerivativeChecker.CheckJacobian(program.Constraints, program.Lower, program.Upper, x).IsCorrect);
    }

    [Fact]
    public void AControlProblemOfAHundredThousandVariablesIsSolved() => AssertSolved(LargePrograms.Steer(50_000), 1e-8);

    [Fact]
    public void AChainHangsAsACatenary() => AssertSolved(LargePrograms.HangChain(1000), 1e-6);

    [Fact]
    public void EntropyIsMaximisedFromAStartWhereItsSlopeIsInfinite() =>
        AssertSolved(LargePrograms.MaximiseEntropy(5000, decay: 5), 1e-8);

    [Fact]
    public void ALargeProblemHasTheSameBitsOnAnyThreads()
    {
        double[] Solve(int threads) =>
            LargePrograms.Steer(15_000, new() { Threads = threads, MaxIterations = 3 }).Result.RowMultipliers.ToArray();
        Assert.Equal(Solve(1), Solve(3));
    }

    [Fact]
    public void MultipliersComeInTheOrderOfTheRows()
    {
        // The point of the unit circle with x₀ ≥ 0.6 that is furthest along (−1, 1).
        var circle = new SmallProgram("", 0, [3, 3], x => x[0] - x[1]) { H = x => [SumOfSquares(x) - 1] };
        var line = Constraints.Linear(CsrMatrix.FromTriplets(1, 2, [0], [0], [1]), [0.6], [Inf]);
        double[] x = [3, 3];
        ConstrainedResult result =
            ConstrainedSolver.Minimize(Differentiate(circle.F), circle.Constraints.And(line), circle.Lower, circle.Upper, x);

        Assert.Equal([0.6, 0.8, -0.625, 1.75], [.. x, .. result.RowMultipliers.Span], (p, q) => Math.Abs(p - q) < 1e-8);
    }

    [Fact]
    public void DisjointDiscsAreCalledInfeasible() => Assert.All(Enumerable.Range(0, 20), seed =>
    {
        var random = new Random(seed);
        double distance = 2.01 + random.NextDouble();
        var program = new SmallProgram("", 0, [10 * random.NextDouble(), 10 * random.NextDouble()], x => x[0] + x[1])
        {
            G = x => [1 - SumOfSquares(x), 1 - SumOfSquares(x[0] - distance, x[1])],
        };
        Assert.Equal(SolveStatus.Infeasible, program.Solve([.. program.Start]).Status);
    });

    [Fact]
    public void AFallAlongAParabolaIsCalledUnbounded()
    {
        var program = new SmallProgram("", 0, [1, 1], x => -x[1]) { G = x => [x[1] - Square(x[0])] };
        Assert.Equal(SolveStatus.Unbounded, program.Solve([1, 1]).Status);
    }

    [Fact]
    public void AMaximumOnACircleIsLeft()
    {
        var program = new SmallProgram("", 0, [0, 1], x => x[1]) { H = x => [SumOfSquares(x) - 1] };
        Assert.Equal(-1, program.Solve([0, 1]).Value, 1e-8);
    }

    [Theory]
    [InlineData(3, true)]
    [InlineData(3, false)]
    [InlineData(3000, true)]
    [InlineData(3000, false)]
    public void TheCheckerNamesAWrongOrMissingEntry(int n, bool isInPattern)
    {
        // Row i is xᵢ², but row 1 also has 5x₂.
        int[] rows = [.. Enumerable.Range(0, n), .. isInPattern ? [1] : Array.Empty<int>()],
            columns = [.. Enumerable.Range(0, n), 2];
        var pattern = CsrMatrix.FromTriplets(n, n, rows, columns.AsSpan(0, rows.Length), new double[rows.Length]);
        var constraints = Constraints.Nonlinear(pattern, (x, values, jacobian) =>
        {
            for (int i = 0; i < n; i++)
            {
                (values[i], jacobian[pattern.RowStarts[i]]) = ((x[i] * x[i]) + (i == 1 ? 5 * x[2] : 0), 2 * x[i]);
            }
        }, new double[n], new double[n]);

        DerivativeReport report = DerivativeChecker.CheckJacobian(constraints, Repeat(-Inf, n), Repeat(Inf, n), Repeat(0.7, n));
        Assert.Equal((1, 2, 0), (report.Row, report.Index, report.Supplied));
        Assert.Equal(5, report.Estimated, 1e-5);
    }

    private static void AssertSolved((ConstrainedResult Result, double Error) solved, double mostError)
    {
        Assert.True(solved.Result.Converged, solved.Result.ToString());
        Assert.InRange(solved.Error, 0, mostError);
    }
}
