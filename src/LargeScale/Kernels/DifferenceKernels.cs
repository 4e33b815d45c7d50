using System.Numerics;
using System.Runtime.CompilerServices;

namespace LargeScale.Kernels;

/// <summary>The passes that place the samples of a difference along v inside the box.</summary>
internal static class DifferenceKernels
{
    /// <summary>The largest h for which hv moves no variable by more than a share of its size, or half its box.</summary>
    public static double DifferenceStep(
        this Space space, in Box box, ReadOnlySpan<double> x, ReadOnlySpan<double> v, double share, double leastSize) =>
        1 / space.Reduce(new Speed { Box = box, X = x, V = v, Share = share, LeastSize = leastSize }).Largest;

    /// <summary>y = x + hv where that is in the box, or P(x − hv) where it is not, and x elsewhere. Counts the latter.</summary>
    public static long Displace(
        this Space space, in Box box, ReadOnlySpan<double> x, double h, ReadOnlySpan<double> v, bool isForward, Span<double> y) =>
        (long)space.Reduce(new Displacement { Box = box, X = x, H = h, V = v, IsForward = isForward, Y = y }).A;

    private ref struct Speed : IVectorOperation
    {
        public Box Box;
        public double Share, LeastSize;
        public ReadOnlySpan<double> X, V;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> v = at[V], size = Vector.MaxNative(Vector.Abs(at[X]), new Vector<double>(LeastSize));
            Vector<double> reach = Vector.MinNative(Share * size, 0.5 * (at[Box.Upper] - at[Box.Lower]));
            sums.Largest = Vector.MaxNative(sums.Largest, (Vector.Abs(v) / reach).Unless(v.IsZero()));
        }
    }

    private ref struct Displacement : IVectorOperation
    {
        public Box Box;
        public double H;
        public bool IsForward;
        public ReadOnlySpan<double> X, V;
        public Span<double> Y;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> x = at[X], step = H * at[V], ahead = x + step;
            Vector<long> hasRoom = Vector.Equals(Box.Project(at, ahead), ahead);
            at.Store(Y, Vector.ConditionalSelect(hasRoom, IsForward ? ahead : x, IsForward ? x : Box.Project(at, x - step)));
            sums.A += Vector<double>.One.Unless(hasRoom);
        }
    }
}
