using System.Numerics;
using System.Runtime.CompilerServices;

namespace LargeScale.Kernels;

/// <summary>Sizes in a diagonal metric, which holds 1 over the square of each variable's unit.</summary>
internal static class MetricKernels
{
    /// <summary>The largest component of a move, in units.</summary>
    public static double LargestMove(this Space space, ReadOnlySpan<double> v, ReadOnlySpan<double> metric) =>
        Math.Sqrt(space.Reduce(new Size { V = v, Metric = metric }).Largest);

    /// <summary>The largest component of a gradient, for each unit.</summary>
    public static double LargestForce(this Space space, ReadOnlySpan<double> v, ReadOnlySpan<double> metric) =>
        Math.Sqrt(space.Reduce(new Size { V = v, Metric = metric, Divisions = 1 }).Largest);

    /// <summary>The largest entry of a Hessian's diagonal, for each unit squared.</summary>
    public static double LargestCurvature(this Space space, ReadOnlySpan<double> v, ReadOnlySpan<double> metric) =>
        Math.Sqrt(space.Reduce(new Size { V = v, Metric = metric, Divisions = 2 }).Largest);

    /// <summary>How far x is outside the box at most, and the root mean square of x, in units.</summary>
    public static (double Outside, double Typical) Extent(
        this Space space, in Box box, ReadOnlySpan<double> x, ReadOnlySpan<double> metric)
    {
        Totals totals = space.Reduce(new Spread { Box = box, X = x, Metric = metric });
        return (Math.Sqrt(totals.Largest), Math.Sqrt(totals.A / space.Dimension));
    }

    private ref struct Size : IVectorOperation
    {
        public int Divisions;
        public ReadOnlySpan<double> V, Metric;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> v = at[V], metric = at[Metric], scaled = Divisions == 0 ? v * metric : v / metric;
            sums.Largest = Vector.MaxNative(sums.Largest, (scaled * (Divisions == 2 ? scaled : v)).OnFace(metric));
        }
    }

    private ref struct Spread : IVectorOperation
    {
        public Box Box;
        public ReadOnlySpan<double> X, Metric;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> x = at[X], beyond = x - Box.Project(at, x);
            sums.A += x * x * at[Metric];
            sums.Largest = Vector.MaxNative(sums.Largest, beyond * beyond * at[Metric]);
        }
    }
}
