namespace LargeScale.Tests.Standard;

/// <summary>A bound-constrained problem from the literature.</summary>
/// <param name="Name">Its usual name.</param>
/// <param name="Function">f and its gradient.</param>
/// <param name="Lower">The lower bounds.</param>
/// <param name="Upper">The upper bounds.</param>
/// <param name="Start">The standard start, which may lie outside the box.</param>
/// <param name="Optima">The published values of f at its local minimisers, if any.</param>
internal sealed record StandardProblem(
    string Name, ValueAndGradient Function, double[] Lower, double[] Upper, double[] Start, params double[] Optima)
{
    public const double Inf = double.PositiveInfinity;

    public static IReadOnlyList<StandardProblem> All { get; } =
    [
        .. HockSchittkowski.Problems,
        .. MoreGarbowHillstrom.Problems,
        .. DataFitting.Problems,
        Minpack2.MinimalSurface(30),
        Minpack2.MinimalSurface(100),
        Minpack2.Combustion(30),
        Minpack2.Combustion(100),
    ];

    public int Dimension => Start.Length;

    public static double[] Fill(int count, double value) => Fill(count, _ => value);

    /// <summary>entry(i) for i from 1 to <paramref name="count"/>.</summary>
    public static double[] Fill(int count, Func<int, double> entry) => [.. Enumerable.Range(1, count).Select(entry)];

    /// <summary>A fresh copy of the start, projected onto the box.</summary>
    public double[] FeasibleStart() => [.. Start.Select((x, i) => Math.Clamp(x, Lower[i], Upper[i]))];

    /// <summary>‖pg‖∞, worked out without the solver.</summary>
    public double Violation(ReadOnlySpan<double> x, ReadOnlySpan<double> gradient)
    {
        double largest = 0;
        for (int i = 0; i < x.Length; i++)
        {
            largest = Math.Max(largest, Math.Abs(Projected(i, x[i], gradient[i])));
        }

        return largest;
    }

    /// <summary>‖pg‖∞ from a gradient of its own.</summary>
    public double Violation(double[] x) => ProjectedGradient(x).Max(Math.Abs);

    /// <summary>‖pg‖₂ from a gradient of its own.</summary>
    public double ProjectedNorm(double[] x) => Math.Sqrt(ProjectedGradient(x).Sum(g => g * g));

    /// <summary>Whether a value is a published optimum to the six digits that all of them have.</summary>
    public bool IsOptimum(double value) => Optima.Any(optimum => Math.Abs(value - optimum) <= (5e-6 * Math.Abs(optimum)) + 1e-16);

    private double Projected(int i, double x, double g) => (x <= Lower[i] && g > 0) || (x >= Upper[i] && g < 0) ? 0 : g;

    private IEnumerable<double> ProjectedGradient(double[] x)
    {
        double[] gradient = new double[x.Length];
        Function(x, gradient);
        return gradient.Select((g, i) => Projected(i, x[i], g));
    }
}
