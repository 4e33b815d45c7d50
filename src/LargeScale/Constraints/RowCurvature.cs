using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Constrained;

/// <summary>The nonlinear rows' part of the Lagrangian, −yᵀc(x), as an objective whose gradient can be differenced.</summary>
internal sealed class RowCurvature(Problem outer, RowValues samples, bool[] isLinear) : IObjective
{
    private readonly Problem _problem = new();
    private readonly Point _at = new();
    private readonly double[] _weights = new double[isLinear.Length];
    private readonly ColumnSums _sums = new();

    public void Expand(Point at, ReadOnlySpan<double> y)
    {
        for (int row = 0; row < y.Length; row++)
        {
            _weights[row] = isLinear[row] ? 0 : -y[row];
        }

        _problem.Begin(new Objective(this), outer.Box, at.X, _at, SolverOptions.Default);
        _problem.EvaluateStart(_at);
    }

    public void Multiply(ReadOnlySpan<double> vector, Span<double> product) => _problem.Hessian.Multiply(_at, vector, product);

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        samples.TryEvaluate(x);
        _sums.Multiply(samples.Jacobian.View, _weights, gradient);
        return new Space(_weights.Length).Dot(_weights, samples.Values);
    }
}
