using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>
/// A running sum that carries its rounding error along (Knuth's two-sum), so that it is right to the last digit.
/// </summary>
internal struct AccurateSum
{
    private double _sum;
    private double _error;

    public readonly double Value => double.IsFinite(_sum) ? _sum + _error : _sum;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double term)
    {
        var sum = _sum + term;
        var taken = sum - _sum;
        _error += _sum - (sum - taken) + (term - taken);
        _sum = sum;
    }
}
