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
    [InlineData("hub", true, 25)]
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
        Assert.Equal(suitsMultigrid, Hierarchy.BuildIfWorthwhile(problem.Matrix, () => true) is not null);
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

        var space = new Space(matrix.Rows);
        double energy = space.Dot(u, imageOfU);
        Assert.True(energy > 0);
        Assert.Equal(space.Dot(v, imageOfU), space.Dot(u, imageOfV), 1e-10 * energy);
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
        var diagonal = CsrMatrix.FromTriplets(size, size, indices, indices, Functions.Repeat(4, size));
        var preconditioner = new MultigridPreconditioner(diagonal);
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
    public void ASingularMatrixWithBalancedLoadsIsSolvedWithoutDrift()
    {
        const int Size = 3000;
        double[] x = new double[Size], load = [.. Enumerable.Range(0, Size).Select(i => i % 2 == 0 ? 1.0 : -1)];
        static (int, int, double) Edge(int k) => (k / 2, ((k / 2) + (k % 2 == 0 ? 1 : 45)) % Size, 2 + Math.Sin(k));
        CsrMatrix ring = Graphs.Laplacian(Size, [.. Enumerable.Range(0, 2 * Size).Select(Edge)]);
        SolveResult result = BoxSolver.Minimize(
            new QuadraticObjective(ring, load), Functions.Repeat(-Functions.Inf, Size), Functions.Repeat(Functions.Inf, Size), x);
        Assert.NotNull(Hierarchy.BuildIfWorthwhile(ring, () => true));
        Assert.True(result.Converged, result.ToString());
        Assert.InRange(x.Max(Math.Abs), 0, 10);
    }

    [Fact]
    public void TheSetUpStopsWhenAsked()
    {
        int questions = 0;
        Assert.Null(Hierarchy.BuildIfWorthwhile(Graphs.Named("square"), () => ++questions < 2));
        Assert.InRange(questions, 2, 3);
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
