using LargeScale.Kernels;

namespace LargeScale.Problems;

/// <summary>A point of the box with what is known there.</summary>
internal sealed class Point
{
    private readonly Scratch<double> _x = new();
    private readonly Scratch<double> _gradient = new();

    public Span<double> X => _x.Span;

    public Span<double> Gradient => _gradient.Span;

    public double Value { get; set; }

    public Arrival Arrival { get; set; }

    /// <summary>Tells this evaluation from every other, so that what was worked out at the point can be kept.</summary>
    public long Stamp { get; set; }

    /// <summary>‖pg‖.</summary>
    public double ProjectedNorm => Arrival.Projected;

    public bool IsFinite => double.IsFinite(Value) && Arrival.IsFinite;

    /// <summary>Ends the point's use as an iterate: its gradient is overwritten.</summary>
    public ReadOnlyMemory<double> TurnGradientIntoMultipliers(in Box box)
    {
        FaceKernels.Multipliers(box, X, Gradient, Gradient);
        return _gradient.Memory;
    }

    public void CopyFrom(Point other)
    {
        VectorKernels.Copy(other.X, X);
        VectorKernels.Copy(other.Gradient, Gradient);
        (Value, Arrival, Stamp) = (other.Value, other.Arrival, other.Stamp);
    }

    public void Resize(int dimension)
    {
        _x.Resize(dimension);
        _gradient.Resize(dimension);
    }
}
