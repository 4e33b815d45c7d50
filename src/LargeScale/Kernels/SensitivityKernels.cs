using System.Numerics;
using System.Runtime.CompilerServices;

namespace LargeScale.Kernels;

/// <summary>pg against the responses s of the gradient to relative changes in x.</summary>
/// <param name="Residual">The root mean square of pgᵢ/sᵢ.</param>
/// <param name="Promise">About the largest decrease that moving one variable would bring.</param>
internal readonly record struct BackwardError(double Residual, double Promise);

/// <summary>The least response of a variable that may be zero, whose own size would give it none.</summary>
/// <param name="Size">The size up to which a variable may be zero.</param>
/// <param name="Response">A floor that is the same for all of them.</param>
/// <param name="Reach">A floor of this distance times the variable's curvature.</param>
internal readonly record struct ZeroFloors(double Size, double Response, double Reach);

/// <summary>The passes that measure each variable in its own units.</summary>
internal static class SensitivityKernels
{
    /// <summary>Raises each response to the change in the gradient over the relative change in x, where that is finite.</summary>
    public static void RecordResponses(
        ReadOnlySpan<double> g, ReadOnlySpan<double> nearG, double share, Span<double> responses) =>
        VectorSweep.Run(g.Length, new Response { G = g, NearG = nearG, Share = share, Responses = responses });

    public static BackwardError BackwardError(
        this Space space,
        in Box box,
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> g,
        ReadOnlySpan<double> responses,
        ReadOnlySpan<double> scales,
        in ZeroFloors floors)
    {
        Totals totals =
            space.Reduce(new Ratios { Box = box, X = x, G = g, Responses = responses, Scales = scales, Floors = floors });
        return new BackwardError(Math.Sqrt(totals.A / Math.Max(1, totals.B)), totals.Largest);
    }

    /// <summary>
    /// Turns the responses to moves of these sizes into scales 1/Hᵢᵢ, none so large that a step would exceed the size. Each size
    /// becomes the distance over which that curvature changes f by its value, between |xᵢ| and the peak.
    /// </summary>
    /// <returns>The largest factor by which a size changed.</returns>
    public static double Calibrate(
        this Space space,
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> g,
        double value,
        double peak,
        Span<double> sizes,
        Span<double> responses) =>
        space.Reduce(new Calibration { X = x, G = g, Value = value, Peak = peak, Sizes = sizes, Responses = responses }).Largest;

    /// <summary>The largest size of a component over the least that is not zero.</summary>
    public static double Unevenness(this Space space, ReadOnlySpan<double> x) =>
        space.LargestSize(x) * space.Reduce(new Reciprocal { X = x }).Largest;

    /// <summary>Raises each peak to the size of its variable.</summary>
    public static void RaisePeaks(ReadOnlySpan<double> x, Span<double> peaks) =>
        VectorSweep.Run(x.Length, new Peak { X = x, Peaks = peaks });

    /// <summary>
    /// y = x, with 0 for each variable that the box lets be 0, that is below a share of its peak, and that is within so many of
    /// its last steps of 0. Counts them.
    /// </summary>
    public static long ZeroDwindling(
        this Space space,
        in Box box,
        ReadOnlySpan<double> oldX,
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> peaks,
        (double Share, double Steps) limits,
        Span<double> y) =>
        (long)space.Reduce(
            new Dwindling { Box = box, OldX = oldX, X = x, Peaks = peaks, Share = limits.Share, Steps = limits.Steps, Y = y }).A;

    private ref struct Response : IVectorOperation
    {
        public double Share;
        public ReadOnlySpan<double> G, NearG;
        public Span<double> Responses;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> response = Vector.Abs(at[NearG] - at[G]) / Share;
            at.Store(Responses, Vector.MaxNative(at[Responses], response.Where(response.IsWithin(new(double.MaxValue)))));
        }
    }

    private ref struct Ratios : IVectorOperation
    {
        public Box Box;
        public ZeroFloors Floors;
        public ReadOnlySpan<double> X, G, Responses, Scales;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> x = at[X], g = Vector.Abs(at[G]), response = at[Responses];
            Vector<double> floor =
                Vector.MaxNative(new Vector<double>(Floors.Response), new Vector<double>(Floors.Reach) / at[Scales]);
            Vector<long> isIdle = Box.Blocks(at, x, -at[G]) | g.IsZero();
            Vector<double> ratio = (g / Vector.MaxNative(response, floor.Where(x.IsWithin(new(Floors.Size))))).Unless(isIdle);
            sums.A += ratio * ratio;
            sums.B += Vector<double>.One.Unless(isIdle);
            sums.Largest =
                Vector.MaxNative(sums.Largest, (g * Vector.Abs(x) * Vector.MinNative(ratio, Vector<double>.One)).Unless(isIdle));
        }
    }

    private ref struct Calibration : IVectorOperation
    {
        public double Value, Peak;
        public ReadOnlySpan<double> X, G;
        public Span<double> Sizes, Responses;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            // A variable that did not move, or to which nothing responded, gets the peak as its size.
            Vector<double> old = Vector.Abs(at[Sizes]), response = at[Responses], peak = new(Peak), x = Vector.Abs(at[X]);
            Vector<long> isBlank = old.IsZero() | response.IsZero();
            Vector<double> scale = Vector.ConditionalSelect(isBlank, peak * peak / Math.Max(Value, 1e-100), old / response);
            Vector<double> size = Vector.MaxNative(x, Vector.MinNative(Vector.SquareRoot(Value * scale), peak));
            scale = Vector.ConditionalSelect((scale * at[G]).IsWithin(size) | size.IsZero(), scale, size / Vector.Abs(at[G]));
            at.Store(Sizes, size);
            at.Store(Responses, Vector.ClampNative(scale, new Vector<double>(1e-300), new Vector<double>(1e300)));
            Vector<double> change = Vector.MaxNative(size / old, old / size);
            sums.Largest = Vector.MaxNative(sums.Largest, change.Unless(at[G].IsZero() | size.IsZero()));
        }
    }

    private ref struct Peak : IVectorOperation
    {
        public ReadOnlySpan<double> X;
        public Span<double> Peaks;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            at.Store(Peaks, Vector.MaxNative(Vector.Abs(at[Peaks]), Vector.Abs(at[X])));
        }
    }

    private ref struct Dwindling : IVectorOperation
    {
        public Box Box;
        public double Share, Steps;
        public ReadOnlySpan<double> OldX, X, Peaks;
        public Span<double> Y;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> x = at[X], limit = Vector.MinNative(Share * at[Peaks], Steps * Vector.Abs(x - at[OldX]));
            Vector<long> isDwindling = Vector.AndNot(x.IsWithin(limit) & Box.Project(at, default).IsZero(), x.IsZero());
            at.Store(Y, x.Unless(isDwindling));
            sums.A += Vector<double>.One.Where(isDwindling);
        }
    }

    private ref struct Reciprocal : IVectorOperation
    {
        public ReadOnlySpan<double> X;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            sums.Largest = Vector.MaxNative(sums.Largest, (Vector<double>.One / Vector.Abs(at[X])).Unless(at[X].IsZero()));
        }
    }
}
