namespace LargeScale.Problems;

/// <summary>Second-order differences along one variable that never leave its bounds.</summary>
internal static class FiniteDifferences
{
    /// <summary>The cube root of the machine epsilon, which balances truncation against rounding.</summary>
    public const double RelativeStep = 6e-6;

    /// <summary>
    /// Two points at which to sample: one on each side where there is room, otherwise both on the roomier side.
    /// </summary>
    public static (double First, double Second) SamplePoints(double x, double lower, double upper, double relativeStep)
    {
        double step = relativeStep * Math.Max(Math.Abs(x), Math.Min(1, upper - lower));
        if (x - step >= lower && x + step <= upper)
        {
            return (x + step, x - step);
        }

        double far = upper - x >= x - lower ? Math.Min(x + (2 * step), upper) : Math.Max(x - (2 * step), lower);
        return (x + ((far - x) / 2), far);
    }

    /// <summary>The slope at 0 of the parabola through (0, 0), (h1, rise1) and (h2, rise2).</summary>
    public static double Slope(double h1, double rise1, double h2, double rise2)
    {
        double slope1 = rise1 / h1, slope2 = rise2 / h2;
        if (double.IsFinite(slope1) && double.IsFinite(slope2) && h1 != h2)
        {
            return slope1 + ((slope1 - slope2) * h1 / (h2 - h1));
        }

        // f is undefined on one side, or the box is too narrow to hold two distinct samples.
        return double.IsFinite(slope1) ? slope1 : slope2;
    }
}
