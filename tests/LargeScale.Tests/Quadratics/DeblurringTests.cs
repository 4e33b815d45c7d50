namespace LargeScale.Tests.Quadratics;

/// <summary>Ill-conditioned least squares with many variables near a bound, where projection spoils Newton steps.</summary>
public class DeblurringTests
{
    private const int Side = 40;
    private const int Size = Side * Side;

    private static SolveResult Deblur(SolverOptions options)
    {
        var random = new Random(2);
        var entries = (
            from pixel in Enumerable.Range(0, Size)
            from down in Enumerable.Range(-2, 5)
            from right in Enumerable.Range(-2, 5)
            where (pixel / Side) + down is >= 0 and < Side && (pixel % Side) + right is >= 0 and < Side
            let weight = Math.Exp(-((down * down) + (right * right)) / 2.0) / 6.2
            select (Row: pixel, Column: pixel + (down * Side) + right, Value: weight)).ToArray();
        var blur = CsrMatrix.FromTriplets(
            Size, Size, [.. entries.Select(e => e.Row)], [.. entries.Select(e => e.Column)], [.. entries.Select(e => e.Value)]);
        double Pixel(int i) =>
            Math.Max(0, Math.Sin(0.22 * (i / Side)) * Math.Sin(0.3 * (i % Side))) + (0.01 * (random.NextDouble() - 0.5));
        var objective = new LeastSquaresObjective(blur, [.. Enumerable.Range(0, Size).Select(Pixel)]);
        return BoxSolver.Minimize(objective, new double[Size], Functions.Repeat(1, Size), new double[Size], options);
    }

    [Fact]
    public void TheDefaultTurnsFromNewtonStepsThatKeepBeingSpoilt()
    {
        SolveResult automatic = Deblur(new SolverOptions());
        SolveResult newton = Deblur(new() { RestrictedStep = StepMethod.TruncatedNewton });
        Assert.True(automatic.Converged && newton.Converged);
        Assert.Equal(newton.Value, automatic.Value, 1e-3 * newton.Value);
        Assert.InRange(automatic.Evaluations + automatic.HessianProducts, 1, (newton.Evaluations + newton.HessianProducts) / 3);
    }
}
