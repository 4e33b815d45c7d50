using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace LargeScale.Kernels;

/// <summary>
/// 256-bit vectors, none of which straddles a cache line. The collector leaves a large array where it is; a small one that it
/// moves only loses some speed. The contents are undefined at first.
/// </summary>
internal readonly struct AlignedVectors
{
    private readonly double[] _array;
    private readonly int _offset;

    public unsafe AlignedVectors(long count)
    {
        _array = LargeArray.Allocate<double>(checked((int)((4 * count) + 3)));
        fixed (double* first = _array)
        {
            _offset = (int)(-(long)first & 31) / sizeof(double);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vector256<double>> Slice(int start, int length) =>
        MemoryMarshal.Cast<double, Vector256<double>>(_array.AsSpan(_offset + (4 * start), 4 * length));
}
