using static LargeScale.Tests.Standard.Dual;
using static LargeScale.Tests.Standard.StandardProblem;

namespace LargeScale.Tests.Standard;

/// <summary>
/// The problems with bounds alone in Hock and Schittkowski, Test Examples for Nonlinear Programming Codes (1981).
/// </summary>
internal static class HockSchittkowski
{
    public static IEnumerable<StandardProblem> Problems =>
    [
        new("HS1", Differentiate(MoreGarbowHillstrom.Rosenbrock), [-Inf, -1.5], [Inf, Inf], [-2, 1], 0),
        new("HS2", Differentiate(MoreGarbowHillstrom.Rosenbrock), [-Inf, 1.5], [Inf, Inf], [-2, 1], 0.0504261879, 4.9412293),
        new("HS3", Differentiate(x => x[1] + (1e-5 * Square(x[1] - x[0]))), [-Inf, 0], [Inf, Inf], [10, 1], 0),
        new("HS4", Differentiate(x => (Pow(x[0] + 1, 3) / 3) + x[1]), [1, 0], [Inf, Inf], [1.125, 0.125], 8.0 / 3),
        new("HS5", Differentiate(McCormick), [-1.5, -3], [4, 3], [0, 0], (-Math.Sqrt(3) / 2) - (Math.PI / 3)),
        new("HS25", Differentiate(x => MoreGarbowHillstrom.Gulf(x, 99)), [0.1, 0, 0], [100, 25.6, 5], [100, 12.5, 3], 0),
        new("HS38", Differentiate(MoreGarbowHillstrom.Wood), Fill(4, -10), Fill(4, 10), [-3, -1, -3, -1], 0),
        new("HS45", Differentiate(x => 2 - (Product(x) / 120)), Fill(5, 0), [1, 2, 3, 4, 5], Fill(5, 2), 1),
        new("HS110", Differentiate(Paviani), Fill(10, 2.001), Fill(10, 9.999), Fill(10, 9), -45.77846971),
    ];

    private static Dual McCormick(Dual[] x) => Sin(x[0] + x[1]) + Square(x[0] - x[1]) - (1.5 * x[0]) + (2.5 * x[1]) + 1;

    private static Dual Paviani(Dual[] x) =>
        Sum(10, i => SumOfSquares(Log(x[i - 1] - 2), Log(10 - x[i - 1]))) - Pow(Product(x), 0.2);
}
