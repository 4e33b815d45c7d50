namespace LargeScale.Traffic;

/// <summary>Numerical slopes and integrals for delay functions that give only a time.</summary>
internal static class Calculus
{
    private const int MaxDepth = 24;

    /// <summary>About the cube root of the rounding unit, on the scale of the link's volumes.</summary>
    public static double DifferenceStep(Link link, double volume) =>
        6e-6 * (volume > 0 ? volume + (1e-3 * Math.Min(link.Capacity, 1e3 * volume)) : Math.Clamp(link.Capacity, 1e-3, 1));

    public static double Integrate(DelayFunction delay, Link link, double from, double to, double tolerance = 1e-14)
    {
        var whole = Gauss(delay, link, from, to);
        return Refine(delay, link, from, to, whole, tolerance * Math.Abs(whole), MaxDepth);
    }

    private static double Refine(DelayFunction delay, Link link, double from, double to, double whole, double error, int depth)
    {
        var middle = (from + to) / 2;
        var (left, right) = (Gauss(delay, link, from, middle), Gauss(delay, link, middle, to));
        return depth > 0 && Math.Abs(left + right - whole) > error
            ? Refine(delay, link, from, middle, left, error, depth - 1) + Refine(delay, link, middle, to, right, error, depth - 1)
            : left + right;
    }

    /// <summary>Three-point Gauss-Legendre, which is exact up to the fifth power.</summary>
    private static double Gauss(DelayFunction delay, Link link, double from, double to)
    {
        var (middle, half) = ((from + to) / 2, (to - from) / 2);
        var offset = half * Math.Sqrt(0.6);
        var ends = delay.Time(link, middle - offset) + delay.Time(link, middle + offset);
        return half * ((5 * ends) + (8 * delay.Time(link, middle))) / 9;
    }
}
