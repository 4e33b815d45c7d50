using LargeScale.Tests.Standard;
using static LargeScale.Tests.Standard.StandardProblem;

namespace LargeScale.Tests.Parts;

/// <summary>Small problems in finite boxes that every mix of parts can take, the slowest included.</summary>
internal static class MixProblems
{
    public const string Indefinite = "indefinite quadratic";

    private const int N = 6;

    public static IReadOnlyList<(StandardProblem Problem, IObjective Objective)> All { get; } =
    [
        Quadratic("convex quadratic", diagonal: Fill(N, i => 2 + (i / 2.0)), [3, -2, -9, 1, -1, 4]),

        // The minimiser is (0, ½, 0, 0, ½, 1). Of its four active bounds, three have a multiplier of zero.
        Quadratic("degenerate quadratic", diagonal: Fill(N, 3), [0.5, -1.5, 2.5, 0.5, -0.5, -2.5]),
        Quadratic(Indefinite, diagonal: [3, -1, 4, -2, 3, 3], [-1, 1, -2, 1, -1, 0.5]),
        Smooth("convex", x => Dual.Sum(N, i => Dual.Exp(x[i - 1]) - (0.6 * i * x[i - 1]) + Dual.Square(x[i - 1] - x[i % N]) / 4)),
        Smooth("nonconvex", x => Dual.Sum(N, i => Dual.Cos((4 * x[i - 1]) + i) + (x[i - 1] * x[i % N]))),
        Smooth("degenerate",
            x => Dual.SumOfSquares(x[0] + Dual.Square(x[1]), x[1], x[2] - 1, x[3] - 0.4 - x[0], x[4] + 1, x[5] - x[3])),
    ];

    private static double[] Start => [0.9, 0, 0.3, 1, 0, 0.6];

    /// <summary>A tridiagonal matrix with −1 beside the diagonal.</summary>
    private static (StandardProblem, IObjective) Quadratic(string name, double[] diagonal, double[] linear)
    {
        int[] all = [.. Enumerable.Range(0, N)], first = all[..^1], second = all[1..];
        var objective = new QuadraticObjective(
            CsrMatrix.FromTriplets(
                N, N, [.. all, .. first, .. second], [.. all, .. second, .. first], [.. diagonal, .. Fill(2 * (N - 1), -1)]),
            linear);
        return (new StandardProblem(name, objective.Evaluate, Fill(N, 0), Fill(N, 1), Start), objective);
    }

    private static (StandardProblem, IObjective) Smooth(string name, Func<Dual[], Dual> formula)
    {
        var problem = new StandardProblem(name, Dual.Differentiate(formula), Fill(N, 0), Fill(N, 1), Start);
        return (problem, new FunctionObjective(Functions.Fenced(problem.Function, problem.Lower, problem.Upper)));
    }
}
