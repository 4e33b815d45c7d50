namespace LargeScale.Tests;

/// <summary>Small functions that several tests share.</summary>
internal static class Functions
{
    public const double Inf = double.PositiveInfinity;

    public static double Rosenbrock(ReadOnlySpan<double> x, Span<double> gradient)
    {
        gradient.Clear();
        double value = 0;
        for (int i = 0; i + 1 < x.Length; i++)
        {
            double valley = x[i + 1] - (x[i] * x[i]), distance = 1 - x[i];
            value += (100 * valley * valley) + (distance * distance);
            gradient[i] -= (400 * x[i] * valley) + (2 * distance);
            gradient[i + 1] += 200 * valley;
        }

        return value;
    }

    /// <summary>Wolfe's (4/3)(x₁² − x₁x₂ + x₂²)^¾ − x₃.</summary>
    public static double Wolfe(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double q = (x[0] * x[0]) - (x[0] * x[1]) + (x[1] * x[1]), factor = q > 0 ? Math.Pow(q, -0.25) : 0;
        (gradient[0], gradient[1], gradient[2]) = (factor * ((2 * x[0]) - x[1]), factor * ((2 * x[1]) - x[0]), -1);
        return (4.0 / 3 * Math.Pow(q, 0.75)) - x[2];
    }

    public static ValueAndGradient OfOneVariable(Func<double, double> value, Func<double, double> derivative) =>
        (x, gradient) =>
        {
            gradient[0] = derivative(x[0]);
            return value(x[0]);
        };

    public static ValueOnly WithoutGradient(ValueAndGradient function) => x => function(x, new double[x.Length]);

    public static ValueAndGradient Scaled(ValueAndGradient function, double factor) => (x, gradient) =>
    {
        double value = function(x, gradient);
        foreach (ref double component in gradient)
        {
            component *= factor;
        }

        return factor * value;
    };

    public static ValueAndGradient Offset(ValueAndGradient function, double offset) =>
        (x, gradient) => function(x, gradient) + offset;

    /// <summary>The function of x / unit.</summary>
    public static ValueAndGradient InUnits(ValueAndGradient function, double unit) => (x, gradient) =>
        unit * Scaled(function, 1 / unit)([.. x.ToArray().Select(value => value / unit)], gradient);

    /// <summary>Fails the test if the function is asked about a point outside the box.</summary>
    public static ValueAndGradient Fenced(ValueAndGradient function, double[] lower, double[] upper) => (x, gradient) =>
    {
        for (int i = 0; i < x.Length; i++)
        {
            Assert.InRange(x[i], lower[i], upper[i]);
        }

        return function(x, gradient);
    };

    public static double[] Repeat(double value, int count) => [.. Enumerable.Repeat(value, count)];

    public static void AssertClose(ReadOnlySpan<double> expected, ReadOnlySpan<double> actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        for (int i = 0; i < expected.Length; i++)
        {
            Assert.Equal(expected[i], actual[i], tolerance * Math.Max(1, Math.Abs(expected[i])));
        }
    }
}
