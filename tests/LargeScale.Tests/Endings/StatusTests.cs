using static LargeScale.Tests.Functions;

namespace LargeScale.Tests.Endings;

/// <summary>Each cause of stopping has its own status, and the best point is returned with it.</summary>
public class StatusTests
{
    private static readonly double[] Lower = [-5, -5];
    private static readonly double[] Upper = [5, 5];

    private static SolveResult SolveRosenbrock(SolverOptions options, CancellationToken cancellation = default)
    {
        double[] x = [-1.2, 1];
        SolveResult result = BoxSolver.Minimize(Rosenbrock, Lower, Upper, x, options, cancellation);
        Assert.Equal(Rosenbrock(x, new double[2]), result.Value);
        Assert.InRange(result.Value, 0, 24.2);
        return result;
    }

    [Theory]
    [InlineData(double.NaN, 1, SolveStatus.ValueIsNaN)]
    [InlineData(Inf, 1, SolveStatus.ValueIsInfinite)]
    [InlineData(-Inf, 1, SolveStatus.ValueIsInfinite)]
    [InlineData(1, double.NaN, SolveStatus.GradientIsNotFinite)]
    [InlineData(1, Inf, SolveStatus.GradientIsNotFinite)]
    public void ABadStartIsNamed(double value, double derivative, SolveStatus expected)
    {
        double[] x = [0.5];
        SolveResult result = BoxSolver.Minimize(OfOneVariable(_ => value, _ => derivative), [0], [1], x);
        Assert.Equal((expected, false, 0.5), (result.Status, result.Converged, x[0]));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ALinearSlopeIsFoundUnboundedQuickly(bool hasGradient)
    {
        static double Sum(ReadOnlySpan<double> x, Span<double> g)
        {
            g.Fill(1);
            return x[0] + x[1];
        }

        double[] lower = [-Inf, 0], upper = [Inf, 1], x = [0, 0.5];
        SolveResult result = hasGradient
            ? BoxSolver.Minimize(Sum, lower, upper, x)
            : BoxSolver.Minimize(WithoutGradient(Sum), lower, upper, x);
        Assert.Equal(SolveStatus.Unbounded, result.Status);
        Assert.InRange(result.Evaluations, 1, hasGradient ? 40 : 200);
    }

    [Theory]
    [InlineData(1, -1, 1, true)]
    [InlineData(1, -1, 1, false)]
    [InlineData(0.3, -0.6, 1.2, true)]
    [InlineData(0.3, -0.6, 1.2, false)]
    [InlineData(1, 0, 0, true)]
    [InlineData(1, 0, -1, true)]
    [InlineData(1, -3, 1, true)]
    public void ASingularOrIndefiniteQuadraticIsFoundUnbounded(double a, double b, double c, bool isBuiltIn)
    {
        var objective =
            new QuadraticObjective(CsrMatrix.FromTriplets(2, 2, [0, 0, 1, 1], [0, 1, 0, 1], [a, b, b, c]), [-1, -0.7]);
        double[] lower = [0, 0], upper = [Inf, Inf], x = [0, 0];
        SolveResult result = isBuiltIn
            ? BoxSolver.Minimize(objective, lower, upper, x)
            : BoxSolver.Minimize(objective.Evaluate, lower, upper, x);
        Assert.True(result.Status == SolveStatus.Unbounded, result.ToString());
        Assert.InRange(result.Iterations, 1, 300);
    }

    [Fact]
    public void MinusInfinityIsUnbounded() =>
        Assert.Equal(SolveStatus.Unbounded, BoxSolver.Minimize(OfOneVariable(Math.Log, x => 1 / x), [0], [1], [0.5]).Status);

    [Theory]
    [InlineData(StepMethod.Automatic, true)]
    [InlineData(StepMethod.Automatic, false)]
    [InlineData(StepMethod.TruncatedNewton, true)]
    [InlineData(StepMethod.TruncatedQuadraticProgramming, true)]
    public void TheEvaluationLimitIsNeverExceeded(StepMethod method, bool hasGradient)
    {
        for (int limit = 1; limit <= 30; limit++)
        {
            int calls = 0;
            double Counted(ReadOnlySpan<double> x, Span<double> g)
            {
                calls++;
                return Rosenbrock(x, g);
            }

            double[] x = [-1.2, 1];
            var options = new SolverOptions { MaxEvaluations = limit, RelaxingStep = method };
            SolveResult result = hasGradient
                ? BoxSolver.Minimize(Counted, Lower, Upper, x, options)
                : BoxSolver.Minimize(WithoutGradient(Counted), Lower, Upper, x, options);
            Assert.Equal((SolveStatus.EvaluationLimit, calls), (result.Status, result.Evaluations));
            Assert.InRange(calls, 1, limit);
            Assert.Equal(Rosenbrock(x, new double[2]), result.Value);
            Assert.InRange(result.Value, 0, 24.2);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public void TheIterationLimitIsExact(int limit)
    {
        SolveResult result = SolveRosenbrock(new SolverOptions { MaxIterations = limit });
        Assert.Equal((SolveStatus.IterationLimit, limit), (result.Status, result.Iterations));
    }

    [Fact]
    public void TheTimeLimitEndsTheSolve() =>
        Assert.Equal(SolveStatus.TimeLimit, SolveRosenbrock(new SolverOptions { TimeLimit = TimeSpan.Zero }).Status);

    [Fact]
    public void CancellationEndsTheSolveWithTheBestPoint()
    {
        using var source = new CancellationTokenSource();
        bool CancelAtThree(SolverProgress progress)
        {
            if (progress.Iteration == 3)
            {
                source.Cancel();
            }

            return true;
        }

        SolveResult result = SolveRosenbrock(new SolverOptions { Progress = CancelAtThree }, source.Token);
        Assert.Equal((SolveStatus.Cancelled, 3), (result.Status, result.Iterations));
    }

    [Fact]
    public void TheCallbackCanStopTheSolve()
    {
        SolveResult result = SolveRosenbrock(new SolverOptions { Progress = progress => progress.Iteration < 4 });
        Assert.Equal((SolveStatus.StoppedByCallback, 4), (result.Status, result.Iterations));
    }

    [Fact]
    public void AnObserverChangesNoBit()
    {
        double[] plain = [-1.2, 1], watched = [-1.2, 1];
        int calls = 0;
        SolveResult first = BoxSolver.Minimize(Rosenbrock, Lower, Upper, plain);
        SolveResult second = BoxSolver.Minimize(Rosenbrock, Lower, Upper, watched, new() { Progress = _ => ++calls > 0 });
        Assert.Equal(plain, watched);
        Assert.Equal((first.Value, first.Evaluations, first.Iterations), (second.Value, second.Evaluations, calls));
    }

    [Theory]
    [InlineData(-1, -1, 0)]
    [InlineData(1, -1, 0)]
    [InlineData(1, 1, 3)]
    public void AWrongGradientFailsTheSearchAndSuggestsTheChecker(double firstFactor, double secondFactor, double offset)
    {
        double Wrong(ReadOnlySpan<double> x, Span<double> g)
        {
            double value = Rosenbrock(x, g);
            (g[0], g[1]) = ((firstFactor * g[0]) + offset, secondFactor * g[1]);
            return value;
        }

        SolveResult result = BoxSolver.Minimize(Wrong, Lower, Upper, [-1.2, 1]);
        Assert.True(result.Status == SolveStatus.LineSearchFailed, result.ToString());
        Assert.Contains("DerivativeChecker", result.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AnUnreachableToleranceIsThePrecisionLimit()
    {
        double[] x = [3];
        ValueAndGradient function = OfOneVariable(v => (v * v * v / 3) - (2 * v), v => (v * v) - 2);
        SolveResult result = BoxSolver.Minimize(function, [0], [5], x, new SolverOptions { Tolerance = 0 });
        Assert.Equal(SolveStatus.PrecisionLimit, result.Status);
        AssertClose([Math.Sqrt(2)], x, 1e-15);
    }

    [Fact]
    public void MultipliersAreTheGradientAtBindingBounds()
    {
        var objective =
            new QuadraticObjective(CsrMatrix.FromTriplets(4, 4, [0, 1, 2, 3], [0, 1, 2, 3], [1, 1, 1, 1]), [2, -5, -0.5, 1]);
        double[] x = new double[4];
        SolveResult result = BoxSolver.Minimize(objective, [0, 0, 0, 3], [1, 1, 1, 3], x);
        Assert.Equal([0, 1, 0.5, 3], x);
        Assert.Equal([2, -4, 0, 4], result.Multipliers.ToArray());
    }

    [Theory]
    [InlineData(new[] { 0.0, 2 }, new[] { 1.0, 1 }, new[] { 0.0, 0 })]
    [InlineData(new[] { 0, double.NaN }, new[] { 1.0, 1 }, new[] { 0.0, 0 })]
    [InlineData(new[] { 0.0, 0 }, new[] { 1, double.NaN }, new[] { 0.0, 0 })]
    [InlineData(new[] { 0, Inf }, new[] { 1, Inf }, new[] { 0.0, 0 })]
    [InlineData(new[] { 0.0, 0 }, new[] { 1.0, 1 }, new[] { 0, double.NaN })]
    [InlineData(new[] { 0.0 }, new[] { 1.0, 1 }, new[] { 0.0, 0 })]
    [InlineData(new[] { 0.0, 0 }, new[] { 1.0 }, new[] { 0.0, 0 })]
    public void BadArgumentsNameTheIndex(double[] lower, double[] upper, double[] x)
    {
        ArgumentException error = Assert.Throws<ArgumentException>(() => BoxSolver.Minimize(Rosenbrock, lower, upper, x));
        Assert.Contains("index 1", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void BadOptionsAreNamed()
    {
        (string Name, SolverOptions Options)[] faults =
        [
            ("Tolerance", new() { Tolerance = double.NaN }),
            ("MaxEvaluations", new() { MaxEvaluations = 0 }),
            ("Threads", new() { Threads = 0 }),
            ("DroppingFraction", new() { DroppingFraction = 0 }),
            ("LineSearch", new() { LineSearch = (LineSearch)7 }),
        ];
        Assert.All(faults, fault =>
            Assert.Equal(fault.Name, Assert.Throws<ArgumentOutOfRangeException>(() => SolveRosenbrock(fault.Options)).ParamName));
    }
}
