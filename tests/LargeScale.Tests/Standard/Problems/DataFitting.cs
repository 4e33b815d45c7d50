using static LargeScale.Tests.Standard.Dual;
using static LargeScale.Tests.Standard.StandardProblem;

namespace LargeScale.Tests.Standard;

/// <summary>
/// Moré, Garbow and Hillstrom's fits to data, with each parameter kept to its sign. The unconstrained optima that they
/// publish lie inside these bounds.
/// </summary>
internal static class DataFitting
{
    private static readonly double[] BardData =
        [0.14, 0.18, 0.22, 0.25, 0.29, 0.32, 0.35, 0.39, 0.37, 0.58, 0.73, 0.96, 1.34, 2.10, 4.39];

    private static readonly double[] MeyerData =
        [34780, 28610, 23650, 19630, 16370, 13720, 11540, 9744, 8261, 7030, 6005, 5147, 4427, 3820, 3307, 2872];

    private static readonly double[] EnzymeRates =
        [0.1957, 0.1947, 0.1735, 0.1600, 0.0844, 0.0627, 0.0456, 0.0342, 0.0323, 0.0235, 0.0246];

    private static readonly double[] Concentrations = [4, 2, 1, 0.5, 0.25, 0.167, 0.125, 0.1, 0.0833, 0.0714, 0.0625];

    private static readonly double[] OsborneData =
    [
        0.844, 0.908, 0.932, 0.936, 0.925, 0.908, 0.881, 0.850, 0.818, 0.784, 0.751, 0.718, 0.685, 0.658, 0.628, 0.603, 0.580,
        0.558, 0.538, 0.522, 0.506, 0.490, 0.478, 0.467, 0.457, 0.448, 0.438, 0.431, 0.424, 0.420, 0.414, 0.411, 0.406,
    ];

    public static IEnumerable<StandardProblem> Problems =>
    [
        new("Jennrich and Sampson", Differentiate(JennrichSampson), [0, 0], [Inf, Inf], [0.3, 0.4], 124.362),
        new("Bard", Differentiate(Bard), Fill(3, 0), Fill(3, Inf), [1, 1, 1], 8.21487e-3),
        new("Meyer", Differentiate(Meyer), Fill(3, 0), Fill(3, Inf), [0.02, 4000, 250], 87.9458),
        new("Kowalik and Osborne", Differentiate(KowalikOsborne), Fill(4, 0),
            Fill(4, Inf), [0.25, 0.39, 0.415, 0.39], 3.07505e-4),
        new("Osborne 1", Differentiate(Osborne), [0, 0, -Inf, 0, 0],
            [Inf, Inf, 0, Inf, Inf], [0.5, 1.5, -1, 0.01, 0.02], 5.46489e-5),
    ];

    private static Dual JennrichSampson(Dual[] x) => SumOfSquares(10, i => 2 + (2 * i) - Exp(i * x[0]) - Exp(i * x[1]));

    private static Dual Bard(Dual[] x) =>
        SumOfSquares(15, i => BardData[i - 1] - x[0] - (i / (((16 - i) * x[1]) + (Math.Min(i, 16 - i) * x[2]))));

    private static Dual Meyer(Dual[] x) => SumOfSquares(16, i => (x[0] * Exp(x[1] / (45 + (5 * i) + x[2]))) - MeyerData[i - 1]);

    private static Dual KowalikOsborne(Dual[] x) => SumOfSquares(11, i =>
    {
        double u = Concentrations[i - 1];
        return EnzymeRates[i - 1] - (x[0] * u * (u + x[1]) / ((u * (u + x[2])) + x[3]));
    });

    private static Dual Osborne(Dual[] x) => SumOfSquares(33, i =>
        OsborneData[i - 1] - x[0] - (x[1] * Exp(-10 * (i - 1) * x[3])) - (x[2] * Exp(-10 * (i - 1) * x[4])));
}
