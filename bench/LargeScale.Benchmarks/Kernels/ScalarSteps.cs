namespace LargeScale.Benchmarks.Kernels;

/// <summary>The kernels of <see cref="KernelList"/> that look at the box, as plain loops.</summary>
internal static class ScalarSteps
{
    public static void Project(Operands v)
    {
        var (d, lower, upper, p) = (v.D, v.Lower, v.Upper, v.P);
        for (int i = 0; i < d.Length; i++)
        {
            p[i] = Math.Clamp(d[i], lower[i], upper[i]);
        }
    }

    public static double MakeFeasible(Operands v)
    {
        var (x, g, lower, upper, p) = (v.X, v.G, v.Lower, v.Upper, v.P);
        double slope = 0, squares = 0;
        for (int i = 0; i < x.Length; i++)
        {
            double step = p[i] = IsBlocked(x[i], p[i], lower[i], upper[i]) ? 0 : p[i];
            slope += g[i] * step;
            squares += step * step;
        }

        return slope + Math.Sqrt(squares);
    }

    public static double Move(Operands v)
    {
        var (x, g, d, lower, upper, p) = (v.X, v.G, v.D, v.Lower, v.Upper, v.P);
        double slope = 0, squares = 0, cut = 0;
        for (int i = 0; i < x.Length; i++)
        {
            double target = x[i] + d[i], step = (p[i] = Math.Clamp(target, lower[i], upper[i])) - x[i];
            slope += g[i] * step;
            squares += step * step;
            cut += p[i] == target ? 0 : 1;
        }

        return slope + Math.Sqrt(squares) + cut;
    }

    public static double Arrive(Operands v)
    {
        var (x, y, g, lower, upper) = (v.X, v.Y, v.G, v.Lower, v.Upper);
        double slope = 0, projected = 0, reduced = 0, size = 0;
        for (int i = 0; i < x.Length; i++)
        {
            slope += g[i] * (y[i] - x[i]);
            projected += IsBlocked(y[i], -g[i], lower[i], upper[i]) ? 0 : g[i] * g[i];
            reduced += lower[i] < y[i] && y[i] < upper[i] ? g[i] * g[i] : 0;
            size = double.MaxNative(size, Math.Abs(y[i]));
        }

        return slope + Math.Sqrt(projected) + Math.Sqrt(reduced) + size;
    }

    public static double NearestBound(Operands v)
    {
        var (x, d, lower, upper) = (v.X, v.D, v.Lower, v.Upper);
        double step = double.PositiveInfinity;
        for (int i = 0; i < x.Length; i++)
        {
            step = d[i] == 0 ? step : double.MinNative(step, ((d[i] < 0 ? lower[i] : upper[i]) - x[i]) / d[i]);
        }

        return step;
    }

    public static double Overshoot(Operands v)
    {
        var (x, d, w, lower, upper) = (v.X, v.D, v.Weights, v.Lower, v.Upper);
        double outside = 0, whole = 0;
        for (int i = 0; i < x.Length; i++)
        {
            double target = x[i] + d[i], beyond = target - Math.Clamp(target, lower[i], upper[i]);
            double stiffness = w[i] > 0 ? 1 / w[i] : 0;
            outside += stiffness * beyond * beyond;
            whole += stiffness * d[i] * d[i];
        }

        return outside / whole;
    }

    public static double Select(Operands v)
    {
        var (x, y, g, lower, upper, p) = (v.X, v.Y, v.G, v.Lower, v.Upper, v.P);
        int free = 0;
        for (int i = 0; i < x.Length; i++)
        {
            bool isFree = !IsBlocked(x[i], -g[i], lower[i], upper[i]);
            p[i] = isFree ? y[i] : 0;
            free += isFree ? 1 : 0;
        }

        return free;
    }

    private static bool IsBlocked(double x, double move, double lower, double upper) =>
        (x <= lower && move <= 0) || (x >= upper && move >= 0);
}
