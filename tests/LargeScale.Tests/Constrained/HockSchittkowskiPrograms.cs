using LargeScale.Tests.Standard;
using static LargeScale.Tests.Functions;
using static LargeScale.Tests.Standard.Dual;

namespace LargeScale.Tests.Constrained;

/// <summary>
/// Problems with nonlinear constraints from Hock and Schittkowski, Test Examples for Nonlinear Programming Codes (1981). Each
/// optimum is the SOLTN line of the problem's file in the CUTEst collection.
/// </summary>
internal static class HockSchittkowskiPrograms
{
    private static readonly double Root2 = Math.Sqrt(2);

    public static SmallProgram[] All =>
    [
        new("HS6", 0, [-1.2, 1], x => Square(1 - x[0])) { H = x => [10 * (x[1] - Square(x[0]))] },
        new("HS7", -1.73205, [2, 2], x => Log(1 + Square(x[0])) - x[1])
        {
            H = x => [Square(1 + Square(x[0])) + Square(x[1]) - 4],
        },
        new("HS8", -1, [2, 1], _ => -1) { H = x => [SumOfSquares(x) - 25, (x[0] * x[1]) - 9] },
        new("HS10", -1, [-10, 10], x => x[0] - x[1]) { G = x => [1 - (3 * Square(x[0])) + (2 * x[0] * x[1]) - Square(x[1])] },
        new("HS11", -8.49846, [4.9, 0.1], x => SumOfSquares(x[0] - 5, x[1]) - 25) { G = x => [x[1] - Square(x[0])] },
        new("HS12", -30, [0, 0], x => (Square(x[0]) / 2) + Square(x[1]) - (x[0] * x[1]) - (7 * (x[0] + x[1])))
        {
            G = x => [25 - SumOfSquares(2 * x[0], x[1])],
        },
        new("HS15", 306.5, [-2, 1], Valley)
        {
            G = x => [(x[0] * x[1]) - 1, x[0] + Square(x[1])],
            Upper = [0.5, Inf],
        },
        new("HS17", 1, [-2, 1], Valley)
        {
            G = x => [Square(x[1]) - x[0], Square(x[0]) - x[1]],
            Lower = [-0.5, -Inf],
            Upper = [0.5, 1],
        },
        new("HS18", 5, [2, 2], x => SumOfSquares(x[0] / 10, x[1]))
        {
            G = x => [(x[0] * x[1]) - 25, SumOfSquares(x) - 25],
            Lower = [2, 0],
            Upper = [50, 50],
        },
        new("HS19", -6961.81381, [20.1, 5.84], x => Power(x[0] - 10, 3) + Power(x[1] - 20, 3))
        {
            G = x => [SumOfSquares(x[0] - 5, x[1] - 5) - 100, 82.81 - SumOfSquares(x[0] - 6, x[1] - 5)],
            Lower = [13, 0],
            Upper = [100, 100],
        },
        new("HS22", 1, [2, 2], x => SumOfSquares(x[0] - 2, x[1] - 1)) { G = x => [2 - x[0] - x[1], x[1] - Square(x[0])] },
        new("HS23", 2, [3, 1], SumOfSquares)
        {
            G = x => [x[0] + x[1] - 1, SumOfSquares(x) - 1, SumOfSquares(3 * x[0], x[1]) - 9, Square(x[0]) - x[1],
                Square(x[1]) - x[0]],
            Lower = [-50, -50],
            Upper = [50, 50],
        },
        new("HS26", 0, [-2.6, 2, 2], x => Square(x[0] - x[1]) + Power(x[1] - x[2], 4))
        {
            H = x => [((1 + Square(x[1])) * x[0]) + Power(x[2], 4) - 3],
        },
        new("HS27", 0.04, [2, 2, 2], x => SumOfSquares((x[0] - 1) / 10, x[1] - Square(x[0])))
        {
            H = x => [x[0] + Square(x[2]) + 1],
        },
        new("HS29", -22.6274169, [1, 1, 1], x => -Product(x)) { G = x => [48 - SumOfSquares(x[0], Root2 * x[1], 2 * x[2])] },
        new("HS30", 1, [1, 1, 1], SumOfSquares)
        {
            G = x => [SumOfSquares(x[0], x[1]) - 1],
            Lower = [1, -10, -10],
            Upper = [10, 10, 10],
        },
        new("HS31", 6, [1, 1, 1], x => SumOfSquares(3 * x[0], x[1], 3 * x[2]))
        {
            G = x => [(x[0] * x[1]) - 1],
            Lower = [-10, 1, -10],
            Upper = [10, 10, 1],
        },
        new("HS32", 1, [0.1, 0.7, 0.2], x => SumOfSquares(x[0] + (3 * x[1]) + x[2], 2 * (x[0] - x[1])))
        {
            H = x => [1 - x[0] - x[1] - x[2]],
            G = x => [(6 * x[1]) + (4 * x[2]) - Power(x[0], 3) - 3],
            Lower = [0, 0, 0],
        },
        new("HS34", -0.83403245, [0, 1.05, 2.9], x => -x[0])
        {
            G = Exponentials,
            Lower = [0, 0, 0],
            Upper = [100, 100, 10],
        },
        new("HS39", -1, [2, 2, 2, 2], x => -x[0])
        {
            H = x => [x[1] - Power(x[0], 3) - Square(x[2]), Square(x[0]) - x[1] - Square(x[3])],
        },
        new("HS40", -0.25, Repeat(0.8, 4), x => -Product(x))
        {
            H = x => [Power(x[0], 3) + Square(x[1]) - 1, (Square(x[0]) * x[3]) - x[2], Square(x[3]) - x[1]],
        },
        new("HS42", 13.857864, Repeat(1, 4), x => SumOfSquares(4, i => x[i - 1] - i))
        {
            H = x => [x[0] - 2, SumOfSquares(x[2], x[3]) - 2],
        },
        new("HS43", -44, new double[4], x => SumOfSquares(x) + Square(x[2]) - (5 * (x[0] + x[1])) - (21 * x[2]) + (7 * x[3]))
        {
            G = x =>
            [
                8 - SumOfSquares(x) - x[0] + x[1] - x[2] + x[3], 10 - SumOfSquares(x) - SumOfSquares(x[1], x[3]) + x[0] + x[3],
                5 - SumOfSquares(x[0], x[0], x[1], x[2]) - (2 * x[0]) + x[1] + x[3],
            ],
        },
        new("HS46", 0, [Root2 / 2, 1.75, 0.5, 2, 2], Powers) { H = x => Sines(x, 1, 2) },
        new("HS47", 0, [2, Root2, -1, 2 - Root2, 0.5], x => Square(x[0] - x[1]) + Power(x[1] - x[2], 3) + Quartics(x))
        {
            H = x => Cubics(x, 3, 1, 1),
        },
        new("HS56", -3.456, [1, 1, 1, .. Repeat(Math.Asin(Math.Sqrt(1 / 4.2)), 3), Math.Asin(Math.Sqrt(5 / 7.2))], x =>
            -Product(x[..3]))
        {
            H = x => [.. Enumerable.Range(0, 3).Select(i => x[i] - (4.2 * Square(Sin(x[3 + i])))),
                x[0] + (2 * (x[1] + x[2])) - (7.2 * Square(Sin(x[6])))],
        },
        new("HS60", 0.0325682, [2, 2, 2], x => SumOfSquares(x[0] - 1, x[0] - x[1]) + Power(x[1] - x[2], 4))
        {
            H = x => [(x[0] * (1 + Square(x[1]))) + Power(x[2], 4) - 4 - (3 * Root2)],
            Lower = Repeat(-10, 3),
            Upper = Repeat(10, 3),
        },
        new("HS61", -143.646142, [0, 0, 0], x =>
            (2 * SumOfSquares(x[0], x[0], x[1], x[2])) - (33 * x[0]) + (16 * x[1]) - (24 * x[2]))
        {
            H = x => [(3 * x[0]) - (2 * Square(x[1])) - 7, (4 * x[0]) - Square(x[2]) - 11],
        },
        new("HS63", 961.7151721, [2, 2, 2], x => 1000 - SumOfSquares(x) - Square(x[1]) - (x[0] * (x[1] + x[2])))
        {
            H = x => [(8 * x[0]) + (14 * x[1]) + (7 * x[2]) - 56, SumOfSquares(x) - 25],
            Lower = [0, 0, 0],
        },
        new("HS64", 6299.842428, [1, 1, 1], x =>
            (5 * x[0]) + (50000 / x[0]) + (20 * x[1]) + (72000 / x[1]) + (10 * x[2]) + (144000 / x[2]))
        {
            G = x => [1 - (4 / x[0]) - (32 / x[1]) - (120 / x[2])],
            Lower = Repeat(1e-5, 3),
        },
        new("HS65", 0.9535288567, [-5, 5, 0], x => SumOfSquares(x[0] - x[1], (x[0] + x[1] - 10) / 3, x[2] - 5))
        {
            G = x => [48 - SumOfSquares(x)],
            Lower = [-4.5, -4.5, -5],
            Upper = [4.5, 4.5, 5],
        },
        new("HS66", 0.5181632741, [0, 1.05, 2.9], x => (0.2 * x[2]) - (0.8 * x[0]))
        {
            G = Exponentials,
            Lower = [0, 0, 0],
            Upper = [100, 100, 10],
        },
        new("HS71", 17.0140173, [1, 5, 5, 1], x => (x[0] * x[3] * (x[0] + x[1] + x[2])) + x[2])
        {
            H = x => [SumOfSquares(x) - 40],
            G = x => [Product(x) - 25],
            Lower = Repeat(1, 4),
            Upper = Repeat(5, 4),
        },
        new("HS74", 5126.4981, new double[4], x =>
            (3 * x[0]) + (1e-6 * Power(x[0], 3)) + (2 * x[1]) + (2e-6 / 3 * Power(x[1], 3)))
        {
            H = x =>
            [
                (1000 * (Sin(-x[2] - 0.25) + Sin(-x[3] - 0.25))) + 894.8 - x[0],
                (1000 * (Sin(x[2] - 0.25) + Sin(x[2] - x[3] - 0.25))) + 894.8 - x[1],
                (1000 * (Sin(x[3] - 0.25) + Sin(x[3] - x[2] - 0.25))) + 1294.8,
            ],
            G = x => [x[3] - x[2] + 0.55, x[2] - x[3] + 0.55],
            Lower = [0, 0, -0.55, -0.55],
            Upper = [1200, 1200, 0.55, 0.55],
        },
        new("HS77", 0.24150513, Repeat(2, 5), x => Square(x[0] - 1) + Powers(x)) { H = x => Sines(x, 2 * Root2, 8 + Root2) },
        new("HS78", -2.91970041, [-2, 1.5, 2, -1, -1], Product) { H = Sphere },
        new("HS79", 0.0787768, Repeat(2, 5), x => SumOfSquares(x[0] - 1, x[0] - x[1], x[1] - x[2]) + Quartics(x))
        {
            H = x => Cubics(x, 2 + (3 * Root2), (2 * Root2) - 2, 2),
        },
        new("HS80", 0.0539498, [-2, 2, 2, -1, -1], x => Exp(Product(x)))
        {
            H = Sphere,
            Lower = [-2.3, -2.3, -3.2, -3.2, -3.2],
            Upper = [2.3, 2.3, 3.2, 3.2, 3.2],
        },
        new("HS83", -30665.53867, [78, 33, 27, 27, 27], x =>
            (5.3578547 * Square(x[2])) + (0.8356891 * x[0] * x[4]) + (37.293239 * x[0]) - 40792.141)
        {
            G = Colville,
            Lower = [78, 33, 27, 27, 27],
            Upper = [102, 45, 45, 45, 45],
        },
        new("HS100", 680.6300573, [1, 2, 0, 4, 0, 1, 1], x =>
            Square(x[0] - 10) + (5 * Square(x[1] - 12)) + Power(x[2], 4) + (3 * Square(x[3] - 11))
            + (10 * Power(x[4], 6)) + (7 * Square(x[5])) + Power(x[6], 4) - (4 * x[5] * x[6]) - (10 * x[5]) - (8 * x[6]))
        {
            G = x =>
            [
                127 - (2 * Square(x[0])) - (3 * Power(x[1], 4)) - x[2] - (4 * Square(x[3])) - (5 * x[4]),
                282 - (7 * x[0]) - (3 * x[1]) - (10 * Square(x[2])) - x[3] + x[4],
                196 - (23 * x[0]) - Square(x[1]) - (6 * Square(x[5])) + (8 * x[6]),
                (3 * x[0] * x[1]) - SumOfSquares(2 * x[0], x[1], x[2], x[2]) - (5 * x[5]) + (11 * x[6]),
            ],
        },
        new("HS104", 3.9511634396, [6, 3, 0.4, 0.2, 6, 6, 1, 0.5], Reactor)
        {
            G = x =>
            [
                1 - (0.0588 * x[4] * x[6]) - (0.1 * x[0]), 1 - (0.0588 * x[5] * x[7]) - (0.1 * (x[0] + x[1])),
                Stage(x[2], x[4], x[6]), Stage(x[3], x[5], x[7]), Reactor(x) - 1, 4.2 - Reactor(x),
            ],
            Lower = Repeat(0.1, 8),
            Upper = Repeat(10, 8),
        },
    ];

    private static Dual Power(Dual a, int power) => Product([.. Enumerable.Repeat(a, power)]);

    private static Dual Valley(Dual[] x) => SumOfSquares(10 * (x[1] - Square(x[0])), 1 - x[0]);

    private static Dual Powers(Dual[] x) => SumOfSquares(x[0] - x[1], x[2] - 1) + Power(x[3] - 1, 4) + Power(x[4] - 1, 6);

    private static Dual Quartics(Dual[] x) => Power(x[2] - x[3], 4) + Power(x[3] - x[4], 4);

    private static Dual[] Exponentials(Dual[] x) => [x[1] - Exp(x[0]), x[2] - Exp(x[1])];

    private static Dual[] Sines(Dual[] x, double a, double b) =>
        [(Square(x[0]) * x[3]) + Sin(x[3] - x[4]) - a, x[1] + (Power(x[2], 4) * Square(x[3])) - b];

    private static Dual[] Cubics(Dual[] x, double a, double b, double c) =>
        [x[0] + Square(x[1]) + Power(x[2], 3) - a, x[1] - Square(x[2]) + x[3] - b, (x[0] * x[4]) - c];

    private static Dual[] Sphere(Dual[] x) =>
        [SumOfSquares(x) - 10, (x[1] * x[2]) - (5 * x[3] * x[4]), Power(x[0], 3) + Power(x[1], 3) + 1];

    private static Dual[] Colville(Dual[] x)
    {
        Dual a = 85.334407 + (0.0056858 * x[1] * x[4]) + (0.0006262 * x[0] * x[3]) - (0.0022053 * x[2] * x[4]);
        Dual b = 80.51249 + (0.0071317 * x[1] * x[4]) + (0.0029955 * x[0] * x[1]) + (0.0021813 * Square(x[2]));
        Dual c = 9.300961 + (0.0047026 * x[2] * x[4]) + (0.0012547 * x[0] * x[2]) + (0.0019085 * x[2] * x[3]);
        return [a, 92 - a, b - 90, 110 - b, c - 20, 25 - c];
    }

    private static Dual Reactor(Dual[] x) => (0.4 * (Pow(x[0] / x[6], 0.67) + Pow(x[1] / x[7], 0.67))) + 10 - x[0] - x[1];

    private static Dual Stage(Dual a, Dual b, Dual c) => 1 - (4 * a / b) - (2 * Pow(a, -0.71) / b) - (0.0588 * Pow(a, -1.3) * c);
}
