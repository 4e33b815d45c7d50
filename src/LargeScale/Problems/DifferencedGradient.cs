using LargeScale.Kernels;

namespace LargeScale.Problems;

/// <summary>Gives a function without a gradient one, by differences inside the box whose step suits its noise.</summary>
internal sealed class DifferencedGradient(Problem problem)
{
    /// <summary>The relative rounding of a function that is computed in doubles.</summary>
    private const double LeastNoise = 2e-16;

    /// <summary>A rise of fewer times the rounding leaves a slope with under three digits.</summary>
    private const double LeastRise = 1e3;

    /// <summary>No step is below this share of the usual one for x's size: f may be noisier than its own size suggests.</summary>
    private const double ShortestShare = 1e-3;

    /// <summary>A step is out of proportion, and is changed, by this factor.</summary>
    private const double StepFactor = 30;

    /// <summary>Enough to lengthen a step twice, or to shorten it to suit a variable in units of 1e-40.</summary>
    private const int MostLengthenings = 2, MostRetries = 14;

    private readonly Scratch<double> _sample = new();
    private ValueOnly? _function;
    private double _noise;

    /// <summary>The relative noise that was measured at the start, or 0.</summary>
    public double Noise => double.IsNaN(_noise) ? 0 : _noise;

    /// <summary>The cube root of the noise, which balances truncation against it.</summary>
    private double RelativeStep => Math.Cbrt(_noise);

    public void Begin(ValueOnly? function)
    {
        (_function, _noise) = (function, double.NaN);
        _sample.Resize(function is null ? 0 : problem.Space.Length);
    }

    /// <summary>Writes the point's value, and its gradient unless the budget runs out on the way.</summary>
    public bool TryEvaluate(Point point)
    {
        point.X.CopyTo(_sample.Span);
        double value = point.Value = Call();
        if (double.IsNaN(_noise) && double.IsFinite(value))
        {
            _noise = Math.Max(MeasureNoise(point), LeastNoise);
        }

        Box box = problem.Box;
        for (int i = 0; i < point.X.Length && problem.Budget.Ending is null; i++)
        {
            point.Gradient[i] = box.Lower[i] < box.Upper[i] && double.IsFinite(value) ? Derivative(box, i, value) : 0;
        }

        return problem.Budget.Ending is null;
    }

    /// <summary>Samples f along a short line from the point.</summary>
    private double MeasureNoise(Point point)
    {
        const int Samples = NoiseEstimate.Samples;
        Span<double> values = stackalloc double[Samples];
        ReadOnlySpan<double> x = point.X;
        Box box = problem.Box;
        values[0] = point.Value;
        for (int k = 1; k < Samples; k++)
        {
            for (int i = 0; i < x.Length; i++)
            {
                double size = Math.Min(x[i] == 0 ? 1 : Math.Abs(x[i]), box.Upper[i] - box.Lower[i]);
                double end = Jitter.Nudge(box, i, x[i], Samples * NoiseEstimate.Spacing * size * Jitter.At(i, 0));
                _sample.Span[i] = x[i] + ((end - x[i]) * k / Samples);
            }

            values[k] = CallIfAllowed();
        }

        x.CopyTo(_sample.Span);
        return NoiseEstimate.From(values);
    }

    /// <summary>Takes the variable to be of size 1 at least, and changes the step if the samples say otherwise.</summary>
    private double Derivative(in Box box, int i, double value)
    {
        double size = Math.Abs(_sample.Span[i]), step = RelativeStep * Math.Max(size, Math.Min(1, box.Upper[i] - box.Lower[i]));
        double rounding = _noise / 2 * Math.Abs(value);
        Parabola fit = Fit(box, i, step, value);
        for (int retry = 0; retry < MostRetries; retry++)
        {
            // A large constant in f hides a short step. Where f bends sharply, the size that counts is the distance over
            // which the bend would equal f.
            double shorter = RelativeStep * Math.Max(ShortestShare * size, step * Math.Sqrt(Math.Abs(value) / fit.Bend));
            bool isHidden = fit.Rise < LeastRise * rounding && retry < MostLengthenings && _noise < LeastRise * LeastNoise;
            if (!isHidden && !(step > StepFactor * shorter))
            {
                break;
            }

            step = isHidden ? StepFactor * step : Math.Max(shorter, step / (StepFactor * StepFactor));
            Parabola other = Fit(box, i, step, value);
            if (!double.IsFinite(other.Slope) || (!isHidden && (other.Rise == 0 || fit.Confirms(other))))
            {
                break;
            }

            fit = other;
        }

        return fit.Slope;
    }

    /// <summary>Samples on both sides where there is room, otherwise twice on the roomier side.</summary>
    private Parabola Fit(in Box box, int i, double step, double value)
    {
        ref double sample = ref _sample.Span[i];
        double x = sample, lower = box.Lower[i], upper = box.Upper[i];
        double far = upper - x >= x - lower ? Math.Min(x + (2 * step), upper) : Math.Max(x - (2 * step), lower);
        (double first, double second) =
            x - step >= lower && x + step <= upper ? (x + step, x - step) : (x + ((far - x) / 2), far);

        sample = first;
        double firstRise = CallIfAllowed() - value;
        sample = second;
        double secondRise = CallIfAllowed() - value;
        sample = x;
        return new Parabola(first - x, firstRise, second - x, secondRise);
    }

    private double CallIfAllowed() => problem.Budget.AllowsEvaluation() ? Call() : double.NaN;

    private double Call()
    {
        problem.Budget.Evaluations++;
        return _function?.Invoke(_sample.Span) ?? double.NaN;
    }
}
