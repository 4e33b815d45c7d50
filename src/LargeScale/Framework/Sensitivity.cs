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

    /// <summary>The least size that any variable is taken to have.</summary>
    public double LeastSize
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
        _startSize = state.Current.Arrival.Size;
    }

    /// <summary>
    /// The root mean square of pgᵢ / sᵢ at the current point, or null if the budget has run out. A further probe can only
    /// lower it, so none is made once it meets the goal.
    /// </summary>
    public double? MeasureResidual(double goal)
    {
        // Displacing x by the goal itself takes no linearity on trust.
        double displacement = Math.Clamp(goal, 1e-10, 1e-3), residual = double.PositiveInfinity;
        _scales.Span.Clear();
        for (int probe = 0; probe < Probes && residual > goal; probe++)
        {
            Displace(displacement, probe);
            if (!state.TryEvaluate(state.Spare))
            {
                return null;
            }

            residual = Residual(LeastRelativeScale * RecordScales(displacement));
        }

        return residual;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Displace(double displacement, int probe)
    {
        ReadOnlySpan<double> x = state.Current.X, g = state.Current.Gradient;
        Span<double> y = state.Spare.X;
        Box box = state.Box;
        double leastSize = LeastSize;
        for (int i = 0; i < x.Length; i++)
        {
            double lower = box.Lower[i], upper = box.Upper[i];
            double size = Math.Max(Math.Abs(x[i]), Math.Min(leastSize, LeastRelativeSize * (upper - lower)));
            double step = box.Binds(i, x[i], g[i]) ? 0 : displacement * size * Jitter.At(i, probe);
            y[i] = Math.Clamp(x[i] + step >= lower && x[i] + step <= upper ? x[i] + step : x[i] - step, lower, upper);
        }
    }

    /// <summary>Raises each scale to what the probe showed. Returns their mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double RecordScales(double displacement)
    {
        ReadOnlySpan<double> x = state.Current.X, g = state.Current.Gradient, displaced = state.Spare.Gradient;
        Span<double> scales = _scales.Span;
        Box box = state.Box;
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            double scale = Math.Abs(displaced[i] - g[i]) / displacement;
            scales[i] = double.IsFinite(scale) ? Math.Max(scales[i], scale) : scales[i];
            sum += box.Binds(i, x[i], g[i]) ? 0 : scales[i];
        }

        return sum / x.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Residual(double leastScale)
    {
        ReadOnlySpan<double> x = state.Current.X, g = state.Current.Gradient, scales = _scales.Span;
        Box box = state.Box;
        double squares = 0;
        int count = 0;
        for (int i = 0; i < x.Length; i++)
        {
            if (g[i] != 0 && !box.Binds(i, x[i], g[i]))
            {
                double ratio = g[i] / (scales[i] + leastScale);
                squares += ratio * ratio;
                count++;
            }
        }

        return Math.Sqrt(squares / Math.Max(1, count));
    }
}
