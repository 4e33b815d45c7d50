namespace LargeScale.Problems;

/// <summary>Gives a function without a gradient one, by differences inside the box.</summary>
internal sealed class DifferencedObjective : IObjective
{
    private readonly ValueOnly _function;
    private readonly double[] _lower;
    private readonly double[] _upper;
    private readonly double[] _sample;

    public DifferencedObjective(ValueOnly function, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        (_function, _lower, _upper, _sample) = (function, lower.ToArray(), upper.ToArray(), new double[lower.Length]);
        Cost = 1 + (2L * _lower.Zip(_upper).Count(bounds => bounds.First < bounds.Second));
    }

    /// <summary>How many calls of the function one evaluation takes at most.</summary>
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

    private double Derivative(int i, double value)
    {
        double x = _sample[i];
        (double first, double second) = FiniteDifferences.SamplePoints(x, _lower[i], _upper[i], FiniteDifferences.RelativeStep);
        _sample[i] = first;
        double firstRise = Value(_sample) - value;
        _sample[i] = second;
        double secondRise = Value(_sample) - value;
        _sample[i] = x;
        return FiniteDifferences.Slope(first - x, firstRise, second - x, secondRise);
    }
}
