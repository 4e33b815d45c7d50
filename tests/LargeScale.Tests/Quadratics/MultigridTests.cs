using LargeScale.Kernels;
using LargeScale.Multigrid;

namespace LargeScale.Tests.Quadratics;

public class MultigridTests
{
    [Theory]
    [InlineData("line", true, 40)]
    [InlineData("square", true, 25)]
    [InlineData("anisotropic", true, 25)]
    [InlineData("shuffled", true, 25)]
    [InlineData("scaled", true, 25)]
    [InlineData("cube", false, 200)]
    [InlineData("expander", false, 100)]
    public void EachKindOfMatrixIsSolvedInFewProducts(string kind, bool suitsMultigrid, int mostProducts)
    {
        var problem = new ContactProblem(kind);
        (SolveResult result, double[] x) = problem.Solve();
        Assert.True(result.Converged, result.ToString());
        Assert.InRange(problem.Residual(x), 0, 1.01e-6);
        Assert.InRange(x.Where((value, i) => value == problem.Upper[i]).Count(), x.Length / 50, x.Length * 0.9);
        Assert.InRange(result.HessianProducts, 1, mostProducts);
        Assert.Equal(suitsMultigrid, Hierarchy.BuildIfWorthwhile(problem.Matrix) is not null);
    }

    [Theory]
    [InlineData("square")]
    [InlineData("shuffled")]
    [InlineData("expander")]
    public void TheBitsDoNotDependOnTheThreadCount(string kind)
    {
        var problem = new ContactProblem(kind);
        double[] alone = problem.Solve(new SolverOptions { Threads = 1 }).X;
        Assert.Equal(alone.AsSpan(), problem.Solve(new SolverOptions { Threads = 2 }).X.AsSpan());
        Assert.Equal(alone.AsSpan(), problem.Solve(new SolverOptions { Threads = 5 }).X.AsSpan());
    }

    [Theory]
    [InlineData("square")]
    [InlineData("shuffled")]
    [InlineData("cube")]
    [InlineData("expander")]
    public void OnAnyFaceTheCycleIsSymmetricPositiveAndFreeOfHistory(string kind)
    {
        CsrMatrix matrix = Graphs.Named(kind);
        var random = new Random(3);
        bool[] Face(int run) => [.. Enumerable.Range(0, matrix.Rows).Select(i => i / run % 3 != 0)];
        bool[] face = Face(4321);
        double[] OnFace() => [.. face.Select(isFree => isFree ? random.NextDouble() - 0.5 : 0)];
        double[] u = OnFace(), v = OnFace(), imageOfU = OnFace(), imageOfV = OnFace(), imageAfterHistory = OnFace();

        MultigridPreconditioner fresh = new(matrix), used = new(matrix);
        fresh.Prepare(u, face);
        used.Prepare(u, Face(77));
        used.Prepare(u, face);
        fresh.Apply(u, imageOfU);
        fresh.Apply(v, imageOfV);
        used.Apply(u, imageAfterHistory);

        double energy = VectorKernels.Dot(u, imageOfU);
        Assert.True(energy > 0);
        Assert.Equal(VectorKernels.Dot(v, imageOfU), VectorKernels.Dot(u, imageOfV), 1e-10 * energy);
        Assert.Equal(imageOfU.AsSpan(), imageAfterHistory.AsSpan());
        Assert.DoesNotContain(Enumerable.Range(0, face.Length), i => !face[i] && imageOfU[i] != 0);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(7)]
    public void ADiagonalMatrixIsInvertedExactly(int size)
    {
        int[] indices = [.. Enumerable.Range(0, size)];
        var preconditioner = new MultigridPreconditioner(CsrMatrix.FromTriplets(size, size, indices, indices, Functions.Repeat(4, size)));
        double[] result = new double[size];
        preconditioner.Apply(Functions.Repeat(2, size), result);
        Assert.Equal(Functions.Repeat(0.5, size), result);
    }

    [Fact]
    public void ASolverMovesOnToAnotherMatrixAndBack()
    {
        var solver = new BoxSolver();
        ContactProblem first = new("square"), second = new("anisotropic");
        double[] before = first.Solve(null, solver).X;
        Assert.InRange(second.Residual(second.Solve(null, solver).X), 0, 1.01e-6);
        Assert.Equal(before.AsSpan(), first.Solve(null, solver).X.AsSpan());
    }

    [Fact]
    public void AWarmStartIsCheapAndHeldToTheSameTest()
    {
        var problem = new ContactProblem("square");
        (SolveResult cold, double[] x) = problem.Solve();
        SolveResult warm = BoxSolver.Minimize(problem.Objective, problem.Lower, problem.Upper, x);
        Assert.Equal((SolveStatus.Converged, 0, cold.Residual), (warm.Status, warm.Iterations, warm.Residual));
    }
}
