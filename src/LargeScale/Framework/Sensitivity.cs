using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Frameworks;

/// <summary>
/// How much each component of the gradient moves per relative change in x: an estimate of |H||x|, which turns pg into
/// Oettli and Prager's backward error. It comes from two small random displacements, so that neither cancels by chance.
/// </summary>
internal sealed class Sensitivity(SolveState state)
{
    private const int Probes = 2;
    private const double LeastDisplacement = 1e-6;

    /// <summary>A variable near zero is treated as having this share of the size of x, or of 1 if that is less.</summary>
    private const double LeastRelativeSize = 1e-3;

    /// <summary>No component's scale is below this share of the typical one: its neighbours' rounding would hide it.</summary>
    private const double LeastRelativeScale = 1e-7;

    private readonly Scratch<double> _scales = new();
    private double _startSize;
    private double _typicalScale;

    /// <summary>The iteration of the last measurement, or −1.</summary>
    public int MeasuredAt { get; private set; }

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
        (MeasuredAt, _startSize) = (-1, state.Current.Arrival.Size);
    }

    /// <summary>Measures at the current point, unless the budget has run out.</summary>
    public void Measure(double tolerance)
    {
        double displacement = Math.Clamp(tolerance, LeastDisplacement, 0.1);
        _scales.Span.Clear();
        MeasuredAt = -1;
        for (int probe = 0; probe < Probes; probe++)
        {
            Displace(displacement, probe);
            if (!state.TryEvaluate(state.Spare))
            {
                return;
            }

            Record(displacement);
        }

        MeasuredAt = state.Budget.Iterations;
    }

    /// <summary>The root mean square of pgᵢ / sᵢ at the current point, over the components of pg that are not zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Residual()
    {
        ReadOnlySpan<double> x = state.Current.X, g = state.Current.Gradient, scales = _scales.Span;
        Box box = state.Box;
        double floor = LeastRelativeScale * _typicalScale, squares = 0;
        int count = 0;
        for (int i = 0; i < x.Length; i++)
        {
            if (g[i] != 0 && !box.Binds(i, x[i], g[i]))
            {
                double ratio = g[i] / (scales[i] + floor);
                squares += ratio * ratio;
                count++;
            }
        }

        return Math.Sqrt(squares / Math.Max(1, count));
    }

    /// <summary>A repeatable number of either sign and of size ½ to 1.</summary>
    private static double Jitter(int index, int probe)
    {
        ulong bits = ((ulong)index + 1 + ((ulong)probe << 32)) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 29)) * 0xBF58476D1CE4E5B9;
        double unit = (long)bits / (double)long.MaxValue;
        return (unit + Math.Sign(unit)) / 2;
    }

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
            double step = box.Binds(i, x[i], g[i]) ? 0 : displacement * size * Jitter(i, probe);
            y[i] = Math.Clamp(x[i] + step >= lower && x[i] + step <= upper ? x[i] + step : x[i] - step, lower, upper);
        }
    }

    private void Record(double displacement)
    {
        ReadOnlySpan<double> x = state.Current.X, g = state.Current.Gradient, displaced = state.Spare.Gradient;
        Span<double> scales = _scales.Span;
        Box box = state.Box;
        double sum = 0;
        int count = 0;
        for (int i = 0; i < x.Length; i++)
        {
            double scale = Math.Abs(displaced[i] - g[i]) / displacement;
            scales[i] = double.IsFinite(scale) ? Math.Max(scales[i], scale) : scales[i];
            if (!box.Binds(i, x[i], g[i]))
            {
                sum += scales[i];
                count++;
            }
        }

        _typicalScale = sum / Math.Max(1, count);
    }
}
