using System.Numerics;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace LargeScale.Kernels;

/// <summary>One vector's worth of positions, so that an operation is written once for the body and the tail.</summary>
internal interface ILanes
{
    Vector<double> this[ReadOnlySpan<double> values] { get; }

    void Store(Span<double> destination, Vector<double> values);
}

internal readonly struct FullLanes(nuint offset) : ILanes
{
    public Vector<double> this[ReadOnlySpan<double> values]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Unchecked.AssertWithin(values.Length, (nint)offset, Vector<double>.Count);
            return Vector.LoadUnsafe(ref values.DangerousGetReference(), offset);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(Span<double> destination, Vector<double> values)
    {
        Unchecked.AssertWithin(destination.Length, (nint)offset, Vector<double>.Count);
        values.StoreUnsafe(ref destination.DangerousGetReference(), offset);
    }
}

/// <summary>The last few positions. The missing lanes read as zero, which every operation must treat as neutral.</summary>
internal readonly struct TailLanes(int offset, int count) : ILanes
{
    public Vector<double> this[ReadOnlySpan<double> values]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Padded(values.Slice(offset, count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(Span<double> destination, Vector<double> values) => Unpad(values, destination.Slice(offset, count));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Vector<double> Padded(ReadOnlySpan<double> tail)
    {
        Vector<double> lanes = Vector<double>.Zero;
        for (int i = 0; i < tail.Length; i++)
        {
            lanes = Vector.ConditionalSelect(Vector.Equals(Vector<double>.Indices, new(i)), new Vector<double>(tail[i]), lanes);
        }

        return lanes;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Unpad(Vector<double> lanes, Span<double> tail)
    {
        for (int i = 0; i < tail.Length; i++)
        {
            tail[i] = lanes[i];
        }
    }
}
