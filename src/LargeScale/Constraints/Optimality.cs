using System.Runtime.CompilerServices;
using LargeScale.Frameworks;
using LargeScale.Kernels;

namespace LargeScale.Constrained;

/// <summary>The residuals of the optimality conditions, as <see cref="ConstrainedResult"/> defines them.</summary>
/// <remarks>
/// At a solution every term of a condition may vanish. So each scale has a floor: a share of the largest that the solve has seen,
/// and never more than that share of 1.
/// </remarks>
internal sealed class Optimality(double[] lower, double[] upper, int variables, bool[] isLinear)
{
    /// <summary>A relative violation below this is rounding.</summary>
    public const double Exact = 1e-14;

    /// <summary>The floors' shares, for the gradient and for the gap.</summary>
    private const double ForceFloor = 1e-6, GapFloor = 1e-4;

    /// <summary>
    /// However small f is, the gap is relative to this share of its terms. The usual tolerance is then their rounding.
    /// </summary>
    private const double TermShare = 1e-9;

    private readonly double[] _pull = new double[variables], _largestRows = new double[lower.Length - variables];
    private double _largestForce, _largestTerms, _violationCost;

    /// <summary>The multipliers of the bounds, and then of the rows.</summary>
    public double[] Multipliers { get; } = new double[lower.Length];

    /// <summary>What each row's violation is relative to.</summary>
    public double[] RowScales { get; } = new double[lower.Length - variables];

    /// <summary>The norm of what is left of the Lagrangian's gradient.</summary>
    public double GradientNorm { get; private set; }

    /// <summary>
    /// The relative violation that is as bad as a gap of 1: by what it costs at the multipliers, or by the tolerance.
    /// </summary>
    public double ViolationPerGap { get; private set; } = 1;

    /// <summary>The bounds' multipliers must be in place.</summary>
    /// <param name="at">The point.</param>
    /// <param name="y">The rows' multipliers. Those that point to an infinite limit are taken as 0.</param>
    /// <param name="curvatures">The sizes of the Hessian's diagonal.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Residuals Measure(RowPoint at, ReadOnlySpan<double> y, ReadOnlySpan<double> curvatures)
    {
        (double primal, double linear, double gap) = MeasureRows(at, y);
        at.Rows.Transpose.Multiply(Multipliers.AsSpan(variables), _pull);
        ReadOnlySpan<double> x = at.Point.X, g = at.Point.Gradient;
        double left = 0, squares = 0, force = 0, terms = 0;
        for (int j = 0; j < x.Length; j++)
        {
            if (lower[j] == upper[j])
            {
                Multipliers[j] = g[j] - _pull[j];
                continue;
            }

            double residual = Math.Abs(g[j] - _pull[j] - Multipliers[j]);
            double size = Math.Abs(g[j]) + (curvatures[j] * Math.Abs(x[j]));
            (left, squares, force) = (Math.Max(left, residual), squares + (residual * residual), double.MaxNative(force, size));
            gap += Slackness(j, x[j]) + (residual * Math.Abs(x[j]));
            terms += size * Math.Abs(x[j]);
        }

        (_largestForce, _largestTerms) = (Math.Max(_largestForce, force), Math.Max(_largestTerms, terms));
        double scale = Math.Max(Math.Min(Math.Abs(at.Point.Value), terms), TermShare * terms);
        (GradientNorm, scale) = (Math.Sqrt(squares), Floored(scale, _largestTerms, GapFloor));
        ViolationPerGap = double.MinNumber(1 / scale, primal / _violationCost);
        double dual = left / Floored(force, _largestForce, ForceFloor);
        return new Residuals(at.Point.Value, primal, dual, gap / scale, scale) { Linear = linear };
    }

    private static double Floored(double scale, double largest, double share) =>
        largest > 0 ? Math.Max(scale, share * Math.Min(1, largest)) : 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Primal, double Linear, double Gap) MeasureRows(RowPoint at, ReadOnlySpan<double> y)
    {
        ReadOnlySpan<double> x = at.Point.X;
        CsrView jacobian = at.Rows.Jacobian.View;
        (double primal, double linear, double gap, double size) = (0, 0, 0, new Space(variables).LargestSize(x));
        _violationCost = 0;
        for (int row = 0, i = variables; row < y.Length; row++, i++)
        {
            double value = at.Rows.Values[row], terms = Math.Abs(value), steepest = 0;
            for (int k = jacobian.Starts[row]; k < jacobian.Starts[row + 1]; k++)
            {
                terms = double.MaxNative(terms, Math.Abs(jacobian.Values[k] * x[jacobian.Columns[k]]));
                steepest = double.MaxNative(steepest, Math.Abs(jacobian.Values[k]));
            }

            _largestRows[row] = double.MaxNative(_largestRows[row], steepest * size);
            RowScales[row] = Floored(terms, _largestRows[row], 1);
            double violation = Math.Max(0, double.MaxNative(lower[i] - value, value - upper[i]));
            (primal, _violationCost) =
                (Math.Max(primal, violation / RowScales[row]), _violationCost + Math.Abs(violation * y[row]));
            linear = isLinear[row] ? Math.Max(linear, violation / RowScales[row]) : linear;
            Multipliers[i] = double.IsFinite(y[row] > 0 ? lower[i] : upper[i]) ? y[row] : 0;
            gap += Slackness(i, value);
        }

        return (primal, linear, gap);
    }

    /// <summary>A multiplier times the distance to the limit that it belongs to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Slackness(int i, double value) =>
        Multipliers[i] == 0 ? 0 : Math.Abs(Multipliers[i] * (value - (Multipliers[i] > 0 ? lower[i] : upper[i])));
}
