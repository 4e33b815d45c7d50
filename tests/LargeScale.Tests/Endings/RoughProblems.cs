using LargeScale.Tests.Standard;
using static LargeScale.Tests.Standard.Dual;
using static LargeScale.Tests.Standard.StandardProblem;

namespace LargeScale.Tests.Endings;

/// <summary>A problem drawn from a seed.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Negligible">A change in f that no user would care about, even where f tends to 0.</param>
internal sealed record RoughProblem(StandardProblem Problem, double Negligible)
{
    /// <summary>For a fit, the terms whose squares add up to f.</summary>
    public Func<Dual[], Dual[]>? Residuals { get; init; }
}

/// <summary>Problems as users bring them: curve fits from rough guesses, and variables in odd units or far from zero.</summary>
internal static class RoughProblems
{
    private static readonly Curve[] Curves =
    [
        new("growth", (p, t) => p[0] * Exp(p[1] * t), [2, 0.1], 0, 20),
        new("decay", (p, t) => (p[0] * Exp(-p[1] * t)) + p[2], [500, 0.003, 20], 0, 1500),
        new("Arrhenius", (p, t) => p[0] * Exp(p[1] / t), [0.01, 4000], 300, 360),
        new("rate", (p, t) => p[0] * Exp(-p[1] / t), [1e7, 6000], 300, 400),
        new("power", (p, t) => p[0] * Pow(t, p[1]), [0.03, 2.5], 1, 1000),
        new("offset power", (p, t) => (p[0] * Pow(t, -p[1])) + p[2], [400, 0.35, 1.7], 1e3, 1e7),
        new("logistic", (p, t) => p[0] / (1 + Exp(p[1] - (p[2] * t))), [70, 2.5, 0.07], 8, 80),
        new("Gompertz", (p, t) => p[0] * Exp(-p[1] * Exp(-p[2] * t)), [900, 5, 0.2], 0, 30),
        new("saturation", (p, t) => p[0] * (1 - Exp(-p[1] * t)), [240, 5.5e-4], 80, 3000),
        new("two decays", (p, t) => (p[0] * Exp(-p[1] * t)) + (p[2] * Exp(-p[3] * t)), [10, 2, 3, 0.15], 0, 8),
        new("Hill", (p, t) => p[0] / (1 + Pow(p[1] / t, p[2])), [100, 3e-6, 1.8], 1e-7, 2e-5),
        new("peak", (p, t) => p[0] * Exp(-Square((t - p[1]) / p[2])), [5, 4, 3], 0, 10),
    ];

    private static readonly string[] Classics =
        ["HS1", "HS5", "HS38", "HS110", "Bard", "Kowalik and Osborne", "Jennrich and Sampson", "Brown and Dennis"];

    /// <summary>A fit to exact or noisy data, with or without signs, from up to several times the truth.</summary>
    public static RoughProblem Fit(int seed)
    {
        var random = new Random(seed);
        Curve curve = Curves[random.Next(Curves.Length)];
        int n = curve.Truth.Length;
        double noise = random.Next(2) * 0.02, decades = random.Next(2) == 0 ? 0.3 : 1;
        double[] times = Fill(12, i => curve.First + ((curve.Last - curve.First) * (i - 1) / 11));
        Dual[] truth = [.. curve.Truth.Select(value => (Dual)value)];
        double[] data = [.. times.Select(t => curve.Model(truth, t).Value * (1 + (noise * Between(random))))];
        Dual[] Residuals(Dual[] p) => [.. times.Select((t, k) => curve.Model(p, t) - data[k])];

        double[] lower = Fill(n, random.Next(3) == 0 ? -Inf : 0);
        double[] start = [.. curve.Truth.Select(value => value * Math.Pow(10, decades * Between(random)))];
        var problem = new StandardProblem(curve.Name, Differentiate(p => SumOfSquares(Residuals(p))), lower, Fill(n, Inf), start);
        return new RoughProblem(problem, 1e-14 * data.Sum(y => y * y)) { Residuals = Residuals };
    }

    /// <summary>A classic problem with each variable in its own unit, from 1e-8 to 1e8.</summary>
    public static RoughProblem Scaled(int seed) => Transformed(seed, unitDecades: 8, shiftDecades: 0);

    /// <summary>A classic problem moved by up to 1e6 along each axis.</summary>
    public static RoughProblem Shifted(int seed) => Transformed(seed, unitDecades: 0, shiftDecades: 6);

    /// <summary>A quadratic with curvature of both signs in a box. Zeros in c and in the start make saddles likely.</summary>
    public static (QuadraticObjective Objective, RoughProblem Rough) Indefinite(int seed)
    {
        var random = new Random(seed);
        int n = random.Next(1, 12);
        int[] all = [.. Enumerable.Range(0, n)], from = [.. all.Where(_ => random.Next(2) == 0)];
        int[] to = [.. from.Select(_ => random.Next(n))];
        double[] coupling = [.. from.Select(_ => 2 * Between(random))];
        var q = CsrMatrix.FromTriplets(
            n, n, [.. all, .. from, .. to], [.. all, .. to, .. from],
            [.. Fill(n, _ => 0.5 + Between(random)), .. coupling, .. coupling]);
        double[] Sparse(double share) => Fill(n, _ => random.NextDouble() < share ? Between(random) : 0);
        var objective = new QuadraticObjective(q, Sparse(random.Next(3) / 2.0));
        double[] lower = Fill(n, _ => -random.Next(2)), start = Sparse(random.Next(3) / 2.0);
        return (objective, new RoughProblem(new("indefinite", objective.Evaluate, lower, Fill(n, 1), start), 1e-9));
    }

    private static RoughProblem Transformed(int seed, double unitDecades, double shiftDecades)
    {
        var random = new Random(seed);
        string name = Classics[random.Next(Classics.Length)];
        StandardProblem plain = All.Single(problem => problem.Name == name);
        double[] unit = Fill(plain.Dimension, _ => Math.Pow(10, unitDecades * Between(random)));
        double[] shift = Fill(plain.Dimension, _ => Math.Round(Math.Pow(10, shiftDecades * random.NextDouble())) - 1);
        double[] Mapped(double[] x) => [.. x.Select((value, i) => (value + shift[i]) * unit[i])];
        double Function(ReadOnlySpan<double> x, Span<double> gradient)
        {
            double value = plain.Function([.. x.ToArray().Select((at, i) => (at / unit[i]) - shift[i])], gradient);
            for (int i = 0; i < x.Length; i++)
            {
                gradient[i] /= unit[i];
            }

            return value;
        }

        return new RoughProblem(
            new(name, Function, Mapped(plain.Lower), Mapped(plain.Upper), Mapped(plain.Start), plain.Optima), 1e-9);
    }

    private static double Between(Random random) => (2 * random.NextDouble()) - 1;

    private sealed record Curve(string Name, Func<Dual[], double, Dual> Model, double[] Truth, double First, double Last);
}
