using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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
            return Vector.LoadUnsafe(ref MemoryMarshal.GetReference(values), offset);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(Span<double> destination, Vector<double> values)
    {
        Unchecked.AssertWithin(destination.Length, (nint)offset, Vector<double>.Count);
        values.StoreUnsafe(ref MemoryMarshal.GetReference(destination), offset);
    }
}

/// <summary>The last few positions. The missing lanes read as zero, which every operation must treat as neutral.</summary>
internal readonly struct TailLanes(int offset, int count) : ILanes
{
    public Vector<double> this[ReadOnlySpan<double> values]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Vector<double> lanes = default;
            Copy(values, offset, count, ref Unsafe.As<Vector<double>, double>(ref lanes));
            return lanes;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(Span<double> destination, Vector<double> values) =>
        Copy(ref Unsafe.As<Vector<double>, double>(ref values), count, destination, offset);

    // These take no vector, because a method that passes one to another cannot be precompiled.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Copy(ReadOnlySpan<double> source, int offset, int count, ref double lanes) =>
        source.Slice(offset, count).CopyTo(MemoryMarshal.CreateSpan(ref lanes, count));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Copy(ref double lanes, int count, Span<double> destination, int offset) =>
        MemoryMarshal.CreateSpan(ref lanes, count).CopyTo(destination[offset..]);
}
