using static LargeScale.Tests.Standard.Dual;
using static LargeScale.Tests.Standard.StandardProblem;

namespace LargeScale.Tests.Standard;

/// <summary>
/// The minimisation problems of Moré, Garbow and Hillstrom, Testing Unconstrained Optimization Software (1981), with
/// bounds after Gay, A Trust-Region Approach to Linearly Constrained Optimization (1984), and his optima where given.
/// </summary>
internal static class MoreGarbowHillstrom
{
    public static IEnumerable<StandardProblem> Problems =>
    [
        new("Rosenbrock", Differentiate(Rosenbrock), [-50, 0], [0.5, 100], [-1.2, 1], 0.25),
        new("Powell badly scaled", Differentiate(PowellBadlyScaled), [0, 1], [1, 9], [0, 1], 0.15125900e-9),
        new("Brown badly scaled", Differentiate(BrownBadlyScaled), [0, 3e-5], [1e6, 100], [1, 1], 784),
        new("Beale", Differentiate(Beale), [0.6, 0.5], [10, 100], [1, 1], 0),
        new("Helical valley", Differentiate(HelicalValley), [-100, -1, -1], [0.8, 1, 1], [-1, 0, 0], 0.99042212),
        new("Gaussian", Differentiate(Gaussian), [0.398, 1, -0.5], [4.2, 2, 0.1], [0.4, 1, 0], 0.11279300e-7),
        new("Gulf", Differentiate(x => Gulf(x, 3)), [1e-16, 0, 0], [10, 10, 10], [5, 2.5, 0.15], 0.58281431e-4),
        new("Box 3-D", Differentiate(Box), [0, 5, 0], [2, 9.5, 20], [0, 10, 20], 0.30998153e-5),
        new("Powell singular", Differentiate(PowellSingular), [0.1, -20, -1, -1], [100, 20, 1, 50], [3, -1, 0, 1], 0.18781963e-3),
        new("Wood", Differentiate(Wood), Fill(4, -100), [0, 10, 100, 100], [-3, -1, -3, -1], 1.5567008),
        new("Brown and Dennis", Differentiate(BrownDennis), [-10, 0, -100, -20], [100, 15, 0, 0.2], [25, 5, -5, -1], 88860.479),
        new("Biggs EXP6", Differentiate(Biggs), [0, 0, 0, 1, 0, 0], [2, 8, 1, 7, 5, 5], [1, 2, 1, 1, 1, 1], 0.53209865e-3),
        new(
            "Watson",
            Differentiate(Watson),
            [-1e-5, 0, 0, 0, 0, -3, 0, -3, 0],
            [1e-5, 0.9, 0.1, 1, 1, 0, 4, 0, 2],
            Fill(9, 0),
            0.37401397e-1),
        new("Penalty I", Differentiate(PenaltyI), [0, 1, 0, 0, 0, 1, 0, 0, 0, 1], Fill(10, 100), Fill(10, i => i), 7.5625699),
        new("Penalty II", Differentiate(PenaltyII), [-10, 0.3, 0, -1], [50, 50, 50, 0.5], Fill(4, 0.5)),
        new(
            "Variably dimensioned",
            Differentiate(VariablyDimensioned),
            Fill(10, 0),
            Fill(10, i => i < 10 ? 10 * i : 0.5),
            Fill(10, i => 1 - (i / 10.0)),
            0.33741268),
        new("Trigonometric", Differentiate(Trigonometric), Fill(10, i => 10 * (i - 1)), Fill(10, i => 10 * i), Fill(10, 0.1)),
        new("Chebyquad", Differentiate(Chebyquad), [0, 0, 0.1, .. Fill(5, 0)],
            [0.04, 0.2, 0.3, .. Fill(5, 1)], Fill(8, i => i / 9.0)),
    ];

    public static Dual Rosenbrock(Dual[] x) => SumOfSquares(10 * (x[1] - Square(x[0])), 1 - x[0]);

    public static Dual Wood(Dual[] x) =>
        Rosenbrock(x) + (90 * Square(x[3] - Square(x[2]))) + Square(1 - x[2])
        + (10 * Square(x[1] + x[3] - 2)) + (0.1 * Square(x[1] - x[3]));

    public static Dual Gulf(Dual[] x, int terms) => SumOfSquares(terms, i =>
    {
        double t = i / 100.0, y = 25 + Math.Pow(-50 * Math.Log(t), 2.0 / 3);
        return Exp(-Pow(y - x[1], x[2]) / x[0]) - t;
    });

    private static Dual PowellBadlyScaled(Dual[] x) => SumOfSquares((1e4 * x[0] * x[1]) - 1, Exp(-x[0]) + Exp(-x[1]) - 1.0001);

    private static Dual BrownBadlyScaled(Dual[] x) => SumOfSquares(x[0] - 1e6, x[1] - 2e-6, (x[0] * x[1]) - 2);

    private static Dual Beale(Dual[] x) => SumOfSquares(3, i => (3 * (1 - Math.Pow(0.5, i))) - (x[0] * (1 - Pow(x[1], i))));

    private static Dual HelicalValley(Dual[] x)
    {
        Dual turn = (Atan(x[1] / x[0]) / (2 * Math.PI)) + (x[0].Value < 0 ? 0.5 : 0);
        return SumOfSquares(10 * (x[2] - (10 * turn)), 10 * (Sqrt(SumOfSquares(x[0], x[1])) - 1), x[2]);
    }

    private static Dual Gaussian(Dual[] x)
    {
        double[] y = [0.3989, 0.3521, 0.2420, 0.1295, 0.0540, 0.0175, 0.0044, 0.0009];
        return SumOfSquares(15, i => (x[0] * Exp(-x[1] * Square(((8 - i) / 2.0) - x[2]) / 2)) - y[Math.Abs(8 - i)]);
    }

    private static Dual Box(Dual[] x) =>
        SumOfSquares(3, i => Exp(-0.1 * i * x[0]) - Exp(-0.1 * i * x[1]) - (x[2] * (Math.Exp(-0.1 * i) - Math.Exp(-i))));

    private static Dual PowellSingular(Dual[] x) => SumOfSquares(
        x[0] + (10 * x[1]), Math.Sqrt(5) * (x[2] - x[3]), Square(x[1] - (2 * x[2])), Math.Sqrt(10) * Square(x[0] - x[3]));

    private static Dual BrownDennis(Dual[] x) => SumOfSquares(20, i =>
    {
        double t = i / 5.0;
        return SumOfSquares(x[0] + (t * x[1]) - Math.Exp(t), x[2] + (x[3] * Math.Sin(t)) - Math.Cos(t));
    });

    private static Dual Biggs(Dual[] x) => SumOfSquares(13, i =>
    {
        double t = 0.1 * i, y = Math.Exp(-t) - (5 * Math.Exp(-10 * t)) + (3 * Math.Exp(-4 * t));
        return (x[2] * Exp(-t * x[0])) - (x[3] * Exp(-t * x[1])) + (x[5] * Exp(-t * x[4])) - y;
    });

    private static Dual Watson(Dual[] x) => SumOfSquares(x[0], x[1] - Square(x[0]) - 1) + SumOfSquares(29, i =>
        Sum(x.Length - 1, j => j * x[j] * Math.Pow(i / 29.0, j - 1))
        - Square(Sum(x.Length, j => x[j - 1] * Math.Pow(i / 29.0, j - 1))) - 1);

    private static Dual PenaltyI(Dual[] x) => (1e-5 * SumOfSquares(x.Length, i => x[i - 1] - 1)) + Square(SumOfSquares(x) - 0.25);

    private static Dual PenaltyII(Dual[] x)
    {
        int n = x.Length;
        Dual penalties = Sum(n - 1, i => SumOfSquares(
            Exp(x[i] / 10) + Exp(x[i - 1] / 10) - Math.Exp((i + 1) / 10.0) - Math.Exp(i / 10.0),
            Exp(x[i] / 10) - Math.Exp(-0.1)));
        return SumOfSquares(x[0] - 0.2, Sum(n, j => (n - j + 1) * Square(x[j - 1])) - 1) + (1e-5 * penalties);
    }

    private static Dual VariablyDimensioned(Dual[] x)
    {
        Dual moment = Sum(x.Length, j => j * (x[j - 1] - 1));
        return SumOfSquares(x.Length, i => x[i - 1] - 1) + SumOfSquares(moment, Square(moment));
    }

    private static Dual Trigonometric(Dual[] x)
    {
        Dual shared = Sum(x.Length, j => 1 - Cos(x[j - 1]));
        return SumOfSquares(x.Length, i => shared + (i * (1 - Cos(x[i - 1]))) - Sin(x[i - 1]));
    }

    private static Dual Chebyquad(Dual[] x) => SumOfSquares(x.Length, i =>
        (Sum(x.Length, j => Chebyshev(i, (2 * x[j - 1]) - 1)) / x.Length) + (i % 2 == 0 ? 1.0 / ((i * i) - 1) : 0));

    private static Dual Chebyshev(int degree, Dual t)
    {
        (Dual before, Dual current) = (1, t);
        for (int k = 1; k < degree; k++)
        {
            (before, current) = (current, (2 * t * current) - before);
        }

        return current;
    }
}
