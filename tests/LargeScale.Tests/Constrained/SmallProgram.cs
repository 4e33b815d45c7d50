using LargeScale.Tests.Standard;
using static LargeScale.Tests.Functions;

namespace LargeScale.Tests.Constrained;

/// <summary>A nonlinear program written as formulas: equalities h(x) = 0 and inequalities g(x) ≥ 0.</summary>
internal sealed record SmallProgram(string Name, double Optimum, double[] Start, Func<Dual[], Dual> F)
{
    public Func<Dual[], Dual[]> H { get; init; } = _ => [];

    public Func<Dual[], Dual[]> G { get; init; } = _ => [];

    public double[] Lower { get; init; } = [.. Start.Select(_ => -Inf)];

    public double[] Upper { get; init; } = [.. Start.Select(_ => Inf)];

    public Constraints Constraints
    {
        get
        {
            int n = Start.Length, equalities = H(At(Start)).Length, m = equalities + G(At(Start)).Length;
            var pattern = new CsrMatrix(
                m, n, Enumerable.Range(0, m + 1).Select(row => row * n).ToArray(),
                Enumerable.Range(0, m * n).Select(k => k % n).ToArray(), new double[m * n]);
            return Constraints.Nonlinear(
                pattern, Evaluate, new double[m], [.. Enumerable.Range(0, m).Select(row => row < equalities ? 0 : Inf)]);
        }
    }

    public ConstrainedResult Solve(double[] x, SolverOptions? options = null) =>
        ConstrainedSolver.Minimize(Dual.Differentiate(F), Constraints, Lower, Upper, x, options);

    public double Violation(double[] x) =>
        H(At(x)).Select(h => Math.Abs(h.Value)).Concat(G(At(x)).Select(g => -g.Value)).Append(0).Max();

    private static Dual[] At(double[] x) => [.. x.Select(value => new Dual(value, 0))];

    private void Evaluate(ReadOnlySpan<double> x, Span<double> values, Span<double> jacobian)
    {
        for (int j = 0; j < x.Length; j++)
        {
            Dual[] point = At(x.ToArray());
            point[j] = new Dual(x[j], 1);
            foreach (var (row, result) in H(point).Concat(G(point)).Index())
            {
                (values[row], jacobian[(row * x.Length) + j]) = (result.Value, result.Slope);
            }
        }
    }
}
