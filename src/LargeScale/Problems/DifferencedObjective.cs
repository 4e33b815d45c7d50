namespace LargeScale.Problems;

/// <summary>Gives a function without a gradient one, by differences inside the box.</summary>
internal sealed class DifferencedObjective : IObjective
{
    /// <summary>The cube root of the machine epsilon, which balances truncation against rounding.</summary>
    private const double RelativeStep = 6e-6;

    private const int MostRetries = 3;

    private readonly long _mostCalls;
    private readonly ValueOnly _function;
    private readonly double[] _lower;
    private readonly double[] _upper;
    private readonly double[] _sample;

    public DifferencedObjective(ValueOnly function, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, long mostCalls)
    {
        _mostCalls = mostCalls;
        (_function, _lower, _upper, _sample) = (function, lower.ToArray(), upper.ToArray(), new double[lower.Length]);
        Cost = 1 + (2L * _lower.Zip(_upper).Count(bounds => bounds.First < bounds.Second));
    }

    /// <summary>How many calls of the function one evaluation takes, retries apart.</summary>
    public long Cost { get; }

    /// <summary>How many calls of the function there have been.</summary>
    public long Calls { get; private set; }

    public double Value(ReadOnlySpan<double> x)
    {
        Calls++;
        return _function(x);
    }

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double value = Value(x);
        x.CopyTo(_sample);
        for (int i = 0; i < x.Length; i++)
        {
            gradient[i] = _lower[i] < _upper[i] && double.IsFinite(value) ? Derivative(i, value) : 0;
        }

        return value;
    }

    /// <summary>Takes the variable to be of size 1 at least, and changes the step if the samples say otherwise.</summary>
    private double Derivative(int i, double value)
    {
        double size = Math.Abs(_sample[i]), step = RelativeStep * Math.Max(size, Math.Min(1, _upper[i] - _lower[i]));
        double rounding = 1e-16 * Math.Abs(value);
        Parabola fit = Fit(i, step, value);
        for (int retry = 0; retry < MostRetries && AffordsRetry(i); retry++)
        {
            // A large constant in f hides a short step. A small variable on which f bends sharply needs a shorter one.
            bool isHidden = fit.Rise < 1e3 * rounding && retry < 2;
            bool isCoarse = size > 0 && step > 30 * RelativeStep * size && fit.Bend > 1e8 * rounding;
            if (!isHidden && !isCoarse)
            {
                break;
            }

            step = isHidden ? 30 * step : Math.Max(RelativeStep * size, 1e-3 * step);
            Parabola other = Fit(i, step, value);
            if (!double.IsFinite(other.Slope) || (!isHidden && (other.Rise == 0 || fit.Confirms(other))))
            {
                break;
            }

            fit = other;
        }

        return fit.Slope;
    }

    private bool AffordsRetry(int i) => _mostCalls - Calls >= 2L * (_sample.Length - i);

    /// <summary>Samples on both sides where there is room, otherwise twice on the roomier side.</summary>
    private Parabola Fit(int i, double step, double value)
    {
        double x = _sample[i], lower = _lower[i], upper = _upper[i];
        double far = upper - x >= x - lower ? Math.Min(x + (2 * step), upper) : Math.Max(x - (2 * step), lower);
        (double first, double second) =
            x - step >= lower && x + step <= upper ? (x + step, x - step) : (x + ((far - x) / 2), far);
        _sample[i] = first;
        double firstRise = Value(_sample) - value;
        _sample[i] = second;
        double secondRise = Value(_sample) - value;
        _sample[i] = x;
        return new Parabola(first - x, firstRise, second - x, secondRise);
    }
}
