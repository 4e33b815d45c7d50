using System.Numerics;
using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Interior;

/// <summary>The passes that bring a point into the interior of a box, and back onto its bounds.</summary>
internal static class PlacementKernels
{
    /// <summary>A bound that is further away than this is as good as none.</summary>
    private const double Horizon = 1e100;

    /// <summary>Moves x to a margin from the bounds, or to the middle where they are closer.</summary>
    public static void MoveInside(in Box box, double margin, Span<double> x) =>
        VectorSweep.Run(x.Length, new Start { Box = box, Margin = margin, X = x });

    /// <summary>
    /// Gives each finite bound of a variable that is not fixed its slack, and the price for this gap. Counts them.
    /// </summary>
    public static double StartSide(
        this Space space, ReadOnlySpan<double> bounds, ReadOnlySpan<double> x, double gap, in BoundPairs side) =>
        space.Reduce(new FirstPairs { Bounds = bounds, X = x, Gap = gap, Side = side }).A;

    /// <summary>See <see cref="InteriorPoint.Centre"/>. Counts the pairs.</summary>
    public static double Centre(
        this Space space, in Box box, double product, ReadOnlySpan<double> springs, ReadOnlySpan<double> gradient,
        in BoundPairs lower, in BoundPairs upper, Span<double> x) => space.Reduce(
            new Centring { Box = box, Product = product, Springs = springs, G = gradient, Lower = lower, Upper = upper, X = x })
                .A;

    /// <summary>Copies a diagonal, with infinity for the fixed variables.</summary>
    public static void HoldFixed(in Box box, ReadOnlySpan<double> diagonal, Span<double> result) =>
        VectorSweep.Run(result.Length, new Fixing { Box = box, Diagonal = diagonal, Result = result });

    /// <summary>See <see cref="InteriorPoint.TryLand"/>. The holds are infinite for the variables on bounds, else 0.</summary>
    public static void HoldActive(
        in Box box, ReadOnlySpan<double> step, in BoundPairs lower, in BoundPairs upper, Span<double> x, Span<double> holds) =>
        VectorSweep.Run(x.Length, new Holding { Box = box, Step = step, Lower = lower, Upper = upper, X = x, Holds = holds });

    /// <summary>The price of each bound that x touches is what the gradient presses on it. All others are 0.</summary>
    public static void PriceHeld(
        in Box box, ReadOnlySpan<double> x, ReadOnlySpan<double> gradient, Span<double> lower, Span<double> upper) =>
        VectorSweep.Run(x.Length, new Pricing { Box = box, X = x, G = gradient, Lower = lower, Upper = upper });

    /// <summary>y = P(x − scales∘g) where that is on a bound, and P(x) elsewhere.</summary>
    public static void Land(
        in Box box, ReadOnlySpan<double> x, ReadOnlySpan<double> g, ReadOnlySpan<double> scales, Span<double> y) =>
        VectorSweep.Run(x.Length, new Landing { Box = box, X = x, G = g, Scales = scales, Y = y });

    /// <summary>The values, but infinity for a fixed variable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> UnlessFixed<TLanes>(this Vector<double> values, TLanes at, in Box box)
        where TLanes : struct, ILanes =>
        Vector.ConditionalSelect(Vector.LessThan(at[box.Lower], at[box.Upper]), values, new(double.PositiveInfinity));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Pair<TLanes>(TLanes at, in BoundPairs side, Vector<double> slack, double product)
        where TLanes : struct, ILanes
    {
        Vector<long> isPair = slack.IsWithin(new(Horizon)) & Vector.GreaterThan(slack, default);
        at.Store(side.Slacks, Vector.ConditionalSelect(isPair, slack, Vector<double>.One));
        at.Store(side.Prices, (new Vector<double>(product) / slack).Where(isPair));
        return Vector<double>.One.Where(isPair);
    }

    private ref struct Start : IVectorOperation
    {
        public Box Box;
        public double Margin;
        public Span<double> X;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> lower = at[Box.Lower], upper = at[Box.Upper],
                margin = Vector.MinNative(new(Margin), 0.5 * (upper - lower));
            at.Store(X, Vector.MinNative(Vector.MaxNative(at[X], lower + margin), upper - margin));
        }
    }

    private ref struct FirstPairs : IVectorOperation
    {
        public double Gap;
        public ReadOnlySpan<double> Bounds, X;
        public BoundPairs Side;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            sums.A += Pair(at, Side, Side.Sign * (at[X] - at[Bounds]), Gap);
        }
    }

    private ref struct Centring : IVectorOperation
    {
        public Box Box;
        public double Product;
        public ReadOnlySpan<double> Springs, G;
        public BoundPairs Lower, Upper;
        public Span<double> X;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            // Only the nearer bound counts. Its slack s solves s(s − room) = product / spring.
            Vector<double> lower = at[Box.Lower], upper = at[Box.Upper], half = 0.5 * (upper - lower);
            Vector<double> free = at[X] - (at[G] / at[Springs]), square = new Vector<double>(Product) / at[Springs];
            Vector<long> isLow = Vector.LessThanOrEqual(free - lower, upper - free);
            Vector<double> room = Vector.MinNative(free - lower, upper - free);
            Vector<double> root = 0.5 * (Vector.Abs(room) + Vector.SquareRoot((room * room) + (4 * square))),
                push = square / root;
            Vector<long> isInside = Vector.GreaterThan(room, default);
            Vector<double> near = Vector.ConditionalSelect(isInside, root, push);
            near = Vector.ConditionalSelect(Vector.LessThan(near, half), near, half);

            // A far bound would lose the digits of x.
            Vector<double> sign = Vector.ConditionalSelect(isLow, Vector<double>.One, -Vector<double>.One);
            Vector<double> x = Vector.ConditionalSelect(
                isInside & Vector.LessThanOrEqual(root, half),
                free + (sign * push),
                Vector.ConditionalSelect(isLow, lower, upper) + (sign * near));
            at.Store(X, x);
            sums.A += Pair(at, Lower, Vector.ConditionalSelect(isLow, near, x - lower), Product)
                + Pair(at, Upper, Vector.ConditionalSelect(isLow, upper - x, near), Product);
        }
    }

    private ref struct Fixing : IVectorOperation
    {
        public Box Box;
        public ReadOnlySpan<double> Diagonal;
        public Span<double> Result;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            at.Store(Result, at[Diagonal].UnlessFixed(at, Box));
        }
    }

    private ref struct Holding : IVectorOperation
    {
        public Box Box;
        public ReadOnlySpan<double> Step;
        public BoundPairs Lower, Upper;
        public Span<double> X, Holds;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<long> isLow = IsActive(at, Lower), isHigh = IsActive(at, Upper);
            at.Store(X, Vector.ConditionalSelect(isLow, at[Box.Lower], Vector.ConditionalSelect(isHigh, at[Box.Upper], at[X])));
            at.Store(Holds, new Vector<double>(double.PositiveInfinity).Where(isLow | isHigh).UnlessFixed(at, Box));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly Vector<long> IsActive<TLanes>(TLanes at, in BoundPairs side)
            where TLanes : struct, ILanes =>
            Vector.LessThan(
                side.Sign * at[Step] * at[side.Prices], Vector.MinNative(at[side.Changes] * at[side.Slacks], default));
    }

    private ref struct Pricing : IVectorOperation
    {
        public Box Box;
        public ReadOnlySpan<double> X, G;
        public Span<double> Lower, Upper;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            at.Store(Lower, Vector.MaxNative(at[G], default).Where(Vector.LessThanOrEqual(at[X], at[Box.Lower])));
            at.Store(Upper, Vector.MaxNative(-at[G], default).Where(Vector.GreaterThanOrEqual(at[X], at[Box.Upper])));
        }
    }

    private ref struct Landing : IVectorOperation
    {
        public Box Box;
        public ReadOnlySpan<double> X, G, Scales;
        public Span<double> Y;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> x = at[X], reach = x - (at[Scales] * at[G]);
            at.Store(Y, Box.Project(at, Vector.ConditionalSelect(Box.IsInterior(at, reach), x, reach)));
        }
    }
}
