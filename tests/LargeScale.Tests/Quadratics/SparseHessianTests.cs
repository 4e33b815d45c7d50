using static LargeScale.Tests.Functions;

namespace LargeScale.Tests.Quadratics;

/// <summary>A user's objective that hands over its matrix, and matrices whose values change.</summary>
public class SparseHessianTests
{
    private static (CsrMatrix Matrix, double[] Values) Refillable(CsrMatrix matrix)
    {
        double[] values = [.. matrix.Values];
        return (new CsrMatrix(matrix.Rows, matrix.Columns, matrix.RowStarts.ToArray(), matrix.ColumnIndices.ToArray(), values),
            values);
    }

    private static (SolveResult Result, double[] X) Solve(
        IObjective objective, int n, BoxSolver? solver = null, SolverOptions? options = null)
    {
        double[] x = new double[n];
        SolveResult result = (solver ?? new BoxSolver()).Solve(objective, new double[n], Repeat(0.5, n), x, options);
        Assert.True(result.Converged, result.ToString());
        return (result, x);
    }

    [Fact]
    public void AWrapperIsSolvedExactlyAsTheBuiltInIs()
    {
        var problem = new ContactProblem("square");
        (SolveResult builtIn, double[] expected) = problem.Solve();
        double[] x = new double[expected.Length];
        SolveResult wrapped = BoxSolver.Minimize(new Wrapper(problem.Objective, problem.Matrix), problem.Lower, problem.Upper, x);
        Assert.Equal((builtIn.HessianProducts, builtIn.Method), (wrapped.HessianProducts, wrapped.Method));
        Assert.Equal(expected.AsSpan(), x.AsSpan());
        Assert.Equal("Framework #1: monotone multigrid, then truncated Newton with multigrid", wrapped.Method);
    }

    [Fact]
    public void AHessianThatChangesGetsMultigridToo()
    {
        var objective = new Reaction(Graphs.Named("square"));
        (SolveResult result, double[] x) = Solve(objective, 40_000);
        Assert.Contains("multigrid", result.Method, StringComparison.Ordinal);
        Assert.InRange(result.HessianProducts, 1, 60);
        AssertClose(Solve(new FunctionObjective(objective.Evaluate), 40_000).X, x, 1e-5);
    }

    [Fact]
    public void AFaultyHessianIsNamed()
    {
        var objective = new QuadraticObjective(CsrMatrix.FromTriplets(2, 2, [0, 1], [0, 1], [1, 1]), [1, 1]);
        string Refusal(CsrMatrix matrix) =>
            Assert.Throws<ArgumentException>(() => Solve(new Wrapper(objective, matrix), 2)).Message;
        Assert.Contains("not symmetric", Refusal(CsrMatrix.FromTriplets(2, 2, [0], [1], [1])), StringComparison.Ordinal);
        Assert.Contains("3 are needed", Refusal(CsrMatrix.FromTriplets(3, 3, [0], [0], [1])), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("quadratic")]
    [InlineData("least squares")]
    [InlineData("preconditioner")]
    public void RefilledValuesAreSolvedAsFreshOnesAre(string use)
    {
        CsrMatrix after = Graphs.Grid(60, 2, axis => axis == 0 ? 0.01 : 30);
        (CsrMatrix matrix, double[] values) = Refillable(Graphs.Grid(60, 2));
        double[] load = Repeat(use == "least squares" ? 0.03 : -0.03, matrix.Rows);
        (IObjective Objective, SolverOptions Options) Pose(CsrMatrix a) => (
            use == "least squares" ? new LeastSquaresObjective(a, load) : new QuadraticObjective(a, load),
            new() { Preconditioner = use == "preconditioner" ? new MultigridPreconditioner(a) : null });

        var solver = new BoxSolver();
        (IObjective objective, SolverOptions options) = Pose(matrix);
        Solve(objective, matrix.Rows, solver, options);
        after.Values.CopyTo(values);
        double[] reused = Solve(objective, matrix.Rows, solver, options).X;
        (objective, options) = Pose(after);
        Assert.Equal(Solve(objective, matrix.Rows, null, options).X.AsSpan(), reused.AsSpan());
    }

    [Fact]
    public void ChangingTheIndexArraysAfterwardsChangesNothing()
    {
        int[] starts = [0, 1, 2], columns = [1, 0];
        var matrix = new CsrMatrix(2, 2, starts, columns, new double[] { 2, 3 });
        (starts[1], columns[0]) = (int.MaxValue, int.MaxValue);
        double[] y = new double[2];
        matrix.Multiply([5, 7], y);
        Assert.Equal([14, 15], y);
    }

    [Theory]
    [InlineData("square")]
    [InlineData("shuffled")]
    public void ThePreconditionerMayOverwriteItsInput(string kind)
    {
        CsrMatrix matrix = Graphs.Named(kind);
        var preconditioner = new MultigridPreconditioner(matrix);
        double[] r = Repeat(1, matrix.Rows), expected = new double[matrix.Rows];
        preconditioner.Apply(r, expected);
        preconditioner.Apply(r, r);
        Assert.True(expected.Min() > 0);
        Assert.Equal(expected.AsSpan(), r.AsSpan());
    }

    private sealed class Wrapper(IObjective inner, CsrMatrix matrix) : ISparseHessian
    {
        public bool IsQuadratic => true;

        public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) => inner.Evaluate(x, gradient);

        public CsrMatrix GetHessian(ReadOnlySpan<double> x) => matrix;
    }

    /// <summary>½xᵀKx + Σ r(x⁴ − x), with one Hessian that is refilled.</summary>
    private sealed class Reaction(CsrMatrix stiffness) : ISparseHessian
    {
        private const double Rate = 1e-3;
        private readonly (CsrMatrix Matrix, double[] Values) _hessian = Refillable(stiffness);

        public bool IsQuadratic => false;

        public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
        {
            double value = 0;
            stiffness.Multiply(x, gradient);
            for (int i = 0; i < x.Length; i++)
            {
                value += x[i] * ((gradient[i] / 2) + (Rate * ((x[i] * x[i] * x[i]) - 1)));
                gradient[i] += Rate * ((4 * x[i] * x[i] * x[i]) - 1);
            }

            return value;
        }

        public CsrMatrix GetHessian(ReadOnlySpan<double> x)
        {
            stiffness.Values.CopyTo(_hessian.Values);
            for (int i = 0; i < x.Length; i++)
            {
                _hessian.Values[stiffness.RowStarts[i] + stiffness.View.ColumnsOf(i).IndexOf(i)] += 12 * Rate * x[i] * x[i];
            }

            return _hessian.Matrix;
        }
    }
}
