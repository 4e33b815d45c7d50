namespace LargeScale.Traffic;

/// <summary>h(u) = u + √(u² + k), the curve in the conical and Akçelik functions, in forms that do not cancel.</summary>
internal static class Hyperbola
{
    public static double Value(double u, double k) => u >= 0 ? u + Root(u, k) : k / (Root(u, k) - u);

    public static double Slope(double u, double k) => Value(u, k) / Root(u, k);

    /// <summary>The mean of h from u to u + width, from the antiderivative h²/4 + (k/2) ln h.</summary>
    public static double Mean(double u, double width, double k)
    {
        var (first, last) = (Value(u, k), Value(u + width, k));
        var risePerWidth = (first + last) / (Root(u, k) + Root(u + width, k));
        var growth = 1 + (risePerWidth * width / first);
        var logPerRise = (growth == 1 ? 1 : Math.Log(growth) / (growth - 1)) / first;
        return risePerWidth * (((first + last) / 4) + (k / 2 * logPerRise));
    }

    private static double Root(double u, double k) => Math.Sqrt((u * u) + k);
}
