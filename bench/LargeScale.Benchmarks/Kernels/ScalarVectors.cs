namespace LargeScale.Benchmarks.Kernels;

/// <summary>The vector arithmetic of <see cref="KernelList"/> as plain loops.</summary>
internal static class ScalarVectors
{
    /// <summary>The coefficients, wherever a kernel takes one or two.</summary>
    public const double A = 0.25, B = 0.5;

    public static double Dot(double[] x, double[] y)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    public static void Combine(Operands v)
    {
        var (x, g, p) = (v.X, v.G, v.P);
        for (int i = 0; i < x.Length; i++)
        {
            p[i] = (A * x[i]) + (B * g[i]);
        }
    }

    public static void Scale(Operands v)
    {
        var (x, g, p) = (v.X, v.G, v.P);
        for (int i = 0; i < x.Length; i++)
        {
            p[i] = A * (x[i] * g[i]);
        }
    }

    public static double Start(Operands v)
    {
        var (w, g, p, q) = (v.Weights, v.G, v.P, v.Q);
        double sum = 0;
        for (int i = 0; i < w.Length; i++)
        {
            double r = p[i] = w[i] > 0 ? -g[i] : 0;
            q[i] = 0;
            sum += (1 + w[i]) * r * r;
        }

        return sum;
    }

    public static double Residual(Operands v)
    {
        var (w, g, p) = (v.Weights, v.G, v.P);
        double sum = 0;
        for (int i = 0; i < w.Length; i++)
        {
            double r = p[i] = w[i] > 0 ? p[i] - (A * g[i]) : 0;
            sum += (1 + w[i]) * r * r;
        }

        return sum;
    }

    public static void Advance(Operands v)
    {
        var (g, p, q) = (v.G, v.P, v.Q);
        for (int i = 0; i < g.Length; i++)
        {
            q[i] += A * p[i];
            p[i] = g[i] + (B * p[i]);
        }
    }

    public static void AdvanceScaled(Operands v)
    {
        var (w, g, p, q) = (v.Weights, v.G, v.P, v.Q);
        for (int i = 0; i < w.Length; i++)
        {
            q[i] += A * p[i];
            p[i] = (w[i] * g[i]) + (B * p[i]);
        }
    }

    public static double Secant(Operands v)
    {
        var (w, x, y, g, d) = (v.Weights, v.X, v.Y, v.G, v.D);
        double sum = 0;
        for (int i = 0; i < w.Length; i++)
        {
            double step = y[i] - x[i], change = d[i] - g[i];
            sum += w[i] > 0 ? (step * step / w[i]) + (step * change) + (w[i] * change * change) : 0;
        }

        return sum;
    }

    public static double CombineOnFace(Operands v)
    {
        var (w, x, g, d, p) = (v.Weights, v.X, v.G, v.D, v.P);
        double sum = 0;
        for (int i = 0; i < w.Length; i++)
        {
            p[i] = w[i] > 0 ? (A * x[i]) + (B * g[i]) : 0;
            sum += p[i] * d[i];
        }

        return sum;
    }
}
