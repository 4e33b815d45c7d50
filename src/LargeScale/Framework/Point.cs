using LargeScale.Kernels;

namespace LargeScale.Frameworks;

/// <summary>A point of the box with what is known there.</summary>
internal sealed class Point
{
    private readonly Scratch<double> _x = new();
    private readonly Scratch<double> _gradient = new();

    public Span<double> X => _x.Span;

    public Span<double> Gradient => _gradient.Span;

    public double Value { get; set; }

    public Arrival Arrival { get; set; }

    /// <summary>‖pg‖.</summary>
    public double ProjectedNorm => Arrival.Projected;

    public bool IsFinite => double.IsFinite(Value) && Arrival.IsFinite;

    /// <summary>The least size of a component that is not zero, or ∞.</summary>
    public double LeastNonzeroSize()
    {
        double least = double.PositiveInfinity;
        foreach (double x in X)
        {
            least = x != 0 && Math.Abs(x) < least ? Math.Abs(x) : least;
        }

        return least;
    }

    /// <summary>Ends the point's use as an iterate: its gradient is overwritten.</summary>
    public ReadOnlyMemory<double> TurnGradientIntoMultipliers(in Box box)
    {
        FaceKernels.Multipliers(box, X, Gradient, Gradient);
        return _gradient.Memory;
    }

    public void Resize(int dimension)
    {
        _x.Resize(dimension);
        _gradient.Resize(dimension);
    }
}
