using static LargeScale.Tests.Functions;

namespace LargeScale.Tests.Endings;

/// <summary>Quadratics on which the residual against P(0) misleads.</summary>
public class QuadraticEndingTests
{
    private static readonly QuadraticObjective Saddle = new(CsrMatrix.FromTriplets(2, 2, [0, 1], [0, 1], [1, -1]), [0, 0]);

    /// <summary>A string whose first point is fixed at 1 by a penalty.</summary>
    private static QuadraticObjective StiffRow(double penalty) => new(
        CsrMatrix.FromTriplets(3, 3, [0, 0, 1, 1, 1, 2, 2], [0, 1, 0, 1, 2, 1, 2], [penalty, -1, -1, 2, -1, -1, 2]),
        [-penalty, -1, -1]);

    [Theory]
    [InlineData(0.9, 0.1)]
    [InlineData(0.9, 0)]
    [InlineData(0, 0)]
    public void ASaddleAtTheOriginIsNoAnswer(double first, double second)
    {
        double[] x = [first, second];
        SolveResult result = BoxSolver.Minimize(Saddle, [-1, -1], [1, 1], x);
        Assert.Equal((SolveStatus.Converged, -0.5), (result.Status, result.Value));
        Assert.Equal(SolveStatus.Unbounded, BoxSolver.Minimize(Saddle, [-Inf, -Inf], [Inf, Inf], [first, second]).Status);
    }

    [Fact]
    public void ARestartAtALocalMinimumWithNoLinearTermHasConverged()
    {
        var objective =
            new QuadraticObjective(CsrMatrix.FromTriplets(2, 2, [0, 0, 1, 1], [0, 1, 0, 1], [3, 0.7, 0.7, -1]), [0, 0]);
        double[] x = [0.9, 0.4];
        for (int call = 0; call < 2; call++)
        {
            Assert.True(BoxSolver.Minimize(objective, [-1, 0], [1, 1], x).Converged);
            AssertClose([-0.7 / 3, 1], x, 1e-12);
        }
    }

    [Fact]
    public void AMaximumInACornerIsLeft()
    {
        var objective = new QuadraticObjective(CsrMatrix.FromTriplets(1, 1, [0], [0], [-2]), [0]);
        Assert.True(BoxSolver.Minimize(objective, [0], [1], [0]) is { Converged: true, Value: -1 });
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1.9)]
    public void AConvexQuadraticWithNoLinearTermEndsAtTheOrigin(double coupling)
    {
        var q = CsrMatrix.FromTriplets(2, 2, [0, 0, 1, 1], [0, 1, 0, 1], [1, coupling, coupling, 4]);
        double[] x = [3, -7];
        Assert.True(BoxSolver.Minimize(new QuadraticObjective(q, [0, 0]), [-9, -9], [9, 9], x).Converged);
        Assert.Equal([0, 0], x);
    }

    [Theory]
    [InlineData(1e10)]
    [InlineData(1e30)]
    public void AStiffRowDoesNotHideTheOthers(double penalty)
    {
        double[] x = new double[3];
        Assert.True(BoxSolver.Minimize(StiffRow(penalty), [0, 0, 0], Repeat(Inf, 3), x) is { Converged: true, Warning: null });
        AssertClose([1, 5 / 3.0, 4 / 3.0], x, 1e-6);
    }

    [Fact]
    public void AgainstASetToleranceTheFormulaStandsWithAWarning()
    {
        SolveResult result =
            BoxSolver.Minimize(StiffRow(1e10), [0, 0, 0], Repeat(Inf, 3), new double[3], new() { Tolerance = 1e-6 });
        Assert.True(result is { Converged: true, Iterations: 1, Residual: <= 1e-6 }, result.ToString());
        Assert.Contains("scaled residual is large", result.Warning, StringComparison.Ordinal);
    }
}
