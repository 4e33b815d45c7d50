using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Sweeps;

/// <summary>
/// One variable's over-relaxed step on Hd = −g that keeps x + d in the box. Returns the square of the pg that it met.
/// </summary>
internal ref struct OverrelaxedUpdate : IRowOperation
{
    public double Omega;

    /// <summary>1/Hᵢᵢ, or 0 for a variable that is held.</summary>
    public ReadOnlySpan<double> Weights;
    public ReadOnlySpan<double> Gradient, X;
    public Box Box;
    public Span<double> Step;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Apply(in CsrView matrix, int row)
    {
        double length = Omega * Weights.At(row);
        if (!(length > 0))
        {
            return 0;
        }

        double old = Step.At(row), target = old - (length * (Gradient.At(row) + matrix.RowProduct(row, Step)));
        double next = double.MinNative(double.MaxNative(target, Box.Lower.At(row) - X.At(row)), Box.Upper.At(row) - X.At(row));
        double pull = (next - old) / length;
        Step.At(row) = next;
        return pull * pull;
    }
}
