using System.Numerics;
using System.Runtime.CompilerServices;

namespace LargeScale.Kernels;

/// <summary>Plain vector arithmetic. A result may be written over an input.</summary>
internal static class VectorKernels
{
    public static double Dot(this Space space, ReadOnlySpan<double> x, ReadOnlySpan<double> y) =>
        space.Reduce(new DotProduct { X = x, Y = y }).A;

    /// <summary>Σ|xᵢyᵢ|, which sets the rounding of a dot product.</summary>
    public static double SizeOfDot(this Space space, ReadOnlySpan<double> x, ReadOnlySpan<double> y) =>
        space.Reduce(new TermSizes { X = x, Y = y }).A;

    /// <summary>‖x‖∞.</summary>
    public static double LargestSize(this Space space, ReadOnlySpan<double> x) => space.Reduce(new Size { X = x }).Largest;

    public static void Fill(double value, Span<double> result) =>
        VectorSweep.Run(result.Length, new Constant { Value = value, Result = result });

    public static void Copy(ReadOnlySpan<double> source, Span<double> result) =>
        VectorSweep.Run(source.Length, new Duplicate { Source = source, Result = result[..source.Length] });

    /// <summary>result = ax + by.</summary>
    public static void Combine(double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y, Span<double> result) =>
        VectorSweep.Run(x.Length, new Combination { A = a, X = x, B = b, Y = y, Result = result });

    /// <summary>result = ax.</summary>
    public static void Scale(double a, ReadOnlySpan<double> x, Span<double> result) =>
        VectorSweep.Run(x.Length, new Multiple { A = a, X = x, Result = result });

    /// <summary>result = a·x∘y.</summary>
    public static void Multiply(double a, ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> result) =>
        VectorSweep.Run(x.Length, new Product { A = a, X = x, Y = y, Result = result });

    /// <summary>Replaces each entry by the reciprocal of its size. The mean size stands in for a zero or a NaN.</summary>
    /// <returns>That mean.</returns>
    public static double InvertSizes(this Space space, Span<double> values)
    {
        Totals usable = space.Reduce(new UsableSizes { Values = values });
        double mean = double.IsNormal(usable.A / usable.B) ? usable.A / usable.B : 1;
        VectorSweep.Run(values.Length, new Inversion { Values = values, Fallback = mean });
        return mean;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<long> IsUsable(Vector<double> size) =>
        Vector.GreaterThan(size, new Vector<double>(1e-300)) & Vector.LessThan(size, new Vector<double>(1e300));

    private ref struct DotProduct : IVectorOperation
    {
        public ReadOnlySpan<double> X, Y;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            sums.A += at[X] * at[Y];
        }
    }

    private ref struct TermSizes : IVectorOperation
    {
        public ReadOnlySpan<double> X, Y;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            sums.A += Vector.Abs(at[X] * at[Y]);
        }
    }

    private ref struct Combination : IVectorOperation
    {
        public double A, B;
        public ReadOnlySpan<double> X, Y;
        public Span<double> Result;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            at.Store(Result, (A * at[X]) + (B * at[Y]));
        }
    }

    private ref struct Multiple : IVectorOperation
    {
        public double A;
        public ReadOnlySpan<double> X;
        public Span<double> Result;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            at.Store(Result, A * at[X]);
        }
    }

    private ref struct Product : IVectorOperation
    {
        public double A;
        public ReadOnlySpan<double> X, Y;
        public Span<double> Result;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            at.Store(Result, A * (at[X] * at[Y]));
        }
    }

    private ref struct UsableSizes : IVectorOperation
    {
        public ReadOnlySpan<double> Values;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> size = Vector.Abs(at[Values]);
            sums.A += size.Where(IsUsable(size));
            sums.B += Vector<double>.One.Where(IsUsable(size));
        }
    }

    private ref struct Inversion : IVectorOperation
    {
        public double Fallback;
        public Span<double> Values;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> size = Vector.Abs(at[Values]);
            at.Store(Values, Vector<double>.One / Vector.ConditionalSelect(IsUsable(size), size, new Vector<double>(Fallback)));
        }
    }

    private ref struct Constant : IVectorOperation
    {
        public double Value;
        public Span<double> Result;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            at.Store(Result, new Vector<double>(Value));
        }
    }

    private ref struct Duplicate : IVectorOperation
    {
        public ReadOnlySpan<double> Source;
        public Span<double> Result;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            at.Store(Result, at[Source]);
        }
    }

    private ref struct Size : IVectorOperation
    {
        public ReadOnlySpan<double> X;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            sums.Largest = Vector.MaxNative(sums.Largest, Vector.Abs(at[X]));
        }
    }
}
