using System.Runtime.CompilerServices;
using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Frameworks;

/// <summary>
/// How much each component of the gradient moves per relative change in x: an estimate of |H||x|, which turns pg into
/// Oettli and Prager's backward error. It comes from two small random displacements, so that neither cancels by chance.
/// </summary>
internal sealed class Sensitivity(SolveState state)
{
    private const int Probes = 2;

    /// <summary>A variable near zero is treated as having this share of the size of x, or of 1 if that is less.</summary>
    private const double LeastRelativeSize = 1e-3;

    /// <summary>No component's scale is below this share of the mean: its neighbours' rounding would hide it.</summary>
    private const double LeastRelativeScale = 1e-7;

    private readonly Scratch<double> _scales = new();
    private double _startSize;
    private double _leastStartSize;
    private double _leastSize;

    /// <summary>The size that a variable near zero is taken to have.</summary>
    public double SizeOfZero
    {
        get
        {
            double size = Math.Max(_startSize, state.Current.Arrival.Size);
            return LeastRelativeSize * (size > 0 ? Math.Min(1, size) : 1);
        }
    }

    public void Begin()
    {
        _scales.Resize(state.Dimension);
        (_startSize, _leastStartSize) = (state.Current.Arrival.Size, state.Current.LeastNonzeroSize());
    }

    /// <summary>
    /// The root mean square of pgᵢ / sᵢ at the current point, or null if the budget has run out. A further probe can only
    /// lower it, so none is made once it meets the goal.
    /// </summary>
    /// <param name="goal">The residual that is hoped for.</param>
    /// <param name="isStrict">Whether a tiny component of the start is taken to show tiny units, rather than to mean 0.</param>
    public double? MeasureResidual(double goal, bool isStrict)
    {
        // Displacing x by the goal itself takes no linearity on trust.
        double displacement = Math.Clamp(goal, 1e-10, 1e-3), residual = double.PositiveInfinity;
        _leastSize = isStrict ? Math.Min(SizeOfZero, _leastStartSize) : SizeOfZero;
        _scales.Span.Clear();
        for (int probe = 0; probe < Probes && residual > goal; probe++)
        {
            Displace(displacement, probe);
            if (!state.TryEvaluate(state.Spare))
            {
                return null;
            }

            residual = Residual(RecordScales(displacement));
        }

        return residual;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Size(in Box box, int i, double x) =>
        Math.Max(Math.Abs(x), Math.Min(_leastSize, LeastRelativeSize * (box.Upper[i] - box.Lower[i])));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Displace(double displacement, int probe)
    {
        ReadOnlySpan<double> x = state.Current.X, g = state.Current.Gradient;
        Span<double> y = state.Spare.X;
        Box box = state.Box;
        for (int i = 0; i < x.Length; i++)
        {
            double step = box.Binds(i, x[i], g[i]) ? 0 : displacement * Size(box, i, x[i]) * Jitter.At(i, probe);
            y[i] = Jitter.Nudge(box, i, x[i], step);
        }
    }

    /// <summary>Raises each scale to what the probe showed. Returns their mean, plain and in the units of f.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Plain, double Sized) RecordScales(double displacement)
    {
        ReadOnlySpan<double> x = state.Current.X, g = state.Current.Gradient, displaced = state.Spare.Gradient;
        Span<double> scales = _scales.Span;
        Box box = state.Box;
        double plain = 0, sized = 0;
        for (int i = 0; i < x.Length; i++)
        {
            double scale = Math.Abs(displaced[i] - g[i]) / displacement;
            scales[i] = double.IsFinite(scale) ? Math.Max(scales[i], scale) : scales[i];
            scale = box.Binds(i, x[i], g[i]) ? 0 : scales[i];
            (plain, sized) = (plain + scale, sized + (scale * Size(box, i, x[i])));
        }

        return (plain / x.Length, sized / x.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Residual((double Plain, double Sized) mean)
    {
        ReadOnlySpan<double> x = state.Current.X, g = state.Current.Gradient, scales = _scales.Span;
        Box box = state.Box;
        double squares = 0;
        int count = 0;
        for (int i = 0; i < x.Length; i++)
        {
            if (g[i] != 0 && !box.Binds(i, x[i], g[i]))
            {
                double leastScale = LeastRelativeScale * Math.Min(mean.Plain, mean.Sized / Size(box, i, x[i]));
                double ratio = g[i] / (scales[i] + leastScale);
                squares += ratio * ratio;
                count++;
            }
        }

        return Math.Sqrt(squares / Math.Max(1, count));
    }
}
