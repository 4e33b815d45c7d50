namespace LargeScale.Problems;

/// <summary>The parabola through (0, 0), (H1, Rise1) and (H2, Rise2), which gives a second-order difference.</summary>
internal readonly record struct Parabola(double H1, double Rise1, double H2, double Rise2)
{
    /// <summary>The slope at 0.</summary>
    public double Slope
    {
        get
        {
            double slope1 = Rise1 / H1, slope2 = Rise2 / H2;
            if (double.IsFinite(slope1) && double.IsFinite(slope2) && H1 != H2)
            {
                return slope1 + ((slope1 - slope2) * H1 / (H2 - H1));
            }

            // f is undefined on one side, or the box is too narrow to hold two distinct samples.
            return double.IsFinite(slope1) ? slope1 : slope2;
        }
    }

    public double Rise => Math.Max(Math.Abs(Rise1), Math.Abs(Rise2));

    /// <summary>The share of the first rise that is due to curvature. It is infinite if f is undefined on one side.</summary>
    public double Bend => double.IsFinite(Rise) ? Math.Abs(Rise1 - (Slope * H1)) : double.PositiveInfinity;

    /// <summary>Whether a parabola through closer points has the same slope, so that this one was not too coarse.</summary>
    public bool Confirms(in Parabola closer) => double.IsFinite(Rise) && Math.Abs((Slope - closer.Slope) * H1) <= 1e-7 * Bend;
}
