using LargeScale.Frameworks;
using LargeScale.Kernels;

namespace LargeScale.Constrained;

/// <summary>
/// The merit function along a direction: f, less the linear rows' residuals times their multipliers, plus the nonlinear rows'
/// penalty. The slacks of the latter follow x at no cost.
/// </summary>
internal sealed class MeritLine(Penalty penalty, bool[] isLinear, double[] rowScales)
{
    private readonly double[] _y = new double[isLinear.Length], _change = new double[isLinear.Length];
    private double _startPenalty, _linearSlope;

    public Merit Start { get; private set; }

    /// <inheritdoc cref="IConstrainedProblem.Aim"/>
    public Merit Aim(RowPoint from, ReadOnlySpan<double> direction, ReadOnlySpan<double> y)
    {
        y.CopyTo(_y);
        _startPenalty = penalty.Evaluate(from.Rows.Values, _y);
        (double slope, _linearSlope) = Slopes(from, direction);
        double terms = Math.Abs(from.Point.Value) + new Space(from.Point.X.Length).SizeOfDot(from.Point.Gradient, from.Point.X);

        // A linear row's term is worked out from the direction, so it has no noise but its rounding.
        const double LinearShare = SearchConstants.Rounding / SearchConstants.MeritNoise;
        for (int i = 0; i < _y.Length; i++)
        {
            terms += (isLinear[i] ? LinearShare : 1) * Math.Abs(_y[i]) * rowScales[i];
        }

        return Start = new Merit(0, slope, terms);
    }

    /// <summary>The merit at an evaluated point that lies this far along the direction.</summary>
    public Merit At(RowPoint from, RowPoint trial, ReadOnlySpan<double> direction, double length)
    {
        double change = trial.Point.Value - from.Point.Value + (penalty.Evaluate(trial.Rows.Values, _y) - _startPenalty);
        return Start with { Change = change - (length * _linearSlope), Slope = Slopes(trial, direction).Whole };
    }

    private (double Whole, double Linear) Slopes(RowPoint at, ReadOnlySpan<double> direction)
    {
        int n = at.Point.X.Length;
        at.Rows.Jacobian.Multiply(direction[..n], _change);
        double linear = 0, nonlinear = 0;
        for (int i = 0; i < _y.Length; i++)
        {
            linear += isLinear[i] ? _y[i] * (_change[i] - direction[n + i]) : 0;
            nonlinear += isLinear[i] ? 0 : _y[i] * _change[i];
        }

        return (new Space(n).Dot(at.Point.Gradient, direction) - linear - nonlinear, linear);
    }
}
