using System.Numerics;
using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Interior;

/// <summary>The slacks and prices of the bounds on one side. A variable that has no such bound has the price 0.</summary>
/// <param name="sign">The rate at which a slack changes with x.</param>
/// <param name="slacks">The distances to the bounds.</param>
/// <param name="prices">The bounds' multipliers.</param>
/// <param name="changes">Each pair's target over its slack before a solve, and the change in its price after it.</param>
internal readonly ref struct BoundPairs(double sign, Span<double> slacks, Span<double> prices, Span<double> changes)
{
    public readonly double Sign = sign;
    public readonly Span<double> Slacks = slacks, Prices = prices, Changes = changes;
}

/// <summary>How far a step can go, and the sum of the slacks' and prices' products along it.</summary>
/// <param name="Speed">The fastest relative fall of a slack or a price.</param>
/// <param name="Constant">The sum's coefficient of 1.</param>
/// <param name="Linear">Its coefficient of the length.</param>
/// <param name="Square">Its coefficient of the length squared.</param>
internal readonly record struct Reach(double Speed, double Constant, double Linear, double Square)
{
    /// <summary>A share of the way to the nearest zero, or the whole step if that is less.</summary>
    public double Length(double share) => Math.Min(1, share / Speed);

    public double GapAt(double length) => Math.Max(0, Constant + (length * (Linear + (length * Square))));
}

/// <summary>The passes of an interior method.</summary>
internal static class InteriorKernels
{
    /// <summary>The point nearest 0 that keeps a margin from the bounds, or the middle where they are closer.</summary>
    public static void PlaceStart(in Box box, double margin, Span<double> x) =>
        VectorSweep.Run(x.Length, new Start { Box = box, Margin = margin, X = x });

    /// <summary>
    /// Gives each finite bound of a variable that is not fixed its slack, and the price for this gap. Counts them.
    /// </summary>
    public static double StartSide(
        this Space space, in Box box, ReadOnlySpan<double> bounds, ReadOnlySpan<double> x, double gap, in BoundPairs side) =>
        space.Reduce(new FirstPairs { Box = box, Bounds = bounds, X = x, Gap = gap, Side = side }).A;

    /// <summary>What the bounds add to the Hessian's diagonal. It is infinite for a fixed variable.</summary>
    public static void Barrier(in Box box, in BoundPairs lower, in BoundPairs upper, Span<double> result) =>
        VectorSweep.Run(result.Length, new Stiffness { Box = box, Lower = lower, Upper = upper, Result = result });

    /// <summary>
    /// The right-hand side of a Newton step towards products of this size. A corrector also makes up for the second-order
    /// term of the step that it overwrites.
    /// </summary>
    public static void RightSide(
        ReadOnlySpan<double> gradient, double target, bool isCorrector, in BoundPairs lower, in BoundPairs upper,
        Span<double> step) =>
        VectorSweep.Run(
            step.Length,
            new Aim { G = gradient, Target = target, IsCorrector = isCorrector, Lower = lower, Upper = upper, Step = step });

    /// <summary>Works out the prices' changes from the step in x.</summary>
    public static Reach CompleteStep(this Space space, ReadOnlySpan<double> step, in BoundPairs lower, in BoundPairs upper)
    {
        Totals totals = space.Reduce(new Completion { Step = step, Lower = lower, Upper = upper });
        return new Reach(totals.Largest, totals.A, totals.B, totals.C);
    }

    public static void Advance(
        double length, ReadOnlySpan<double> step, in BoundPairs lower, in BoundPairs upper, Span<double> x) =>
        VectorSweep.Run(x.Length, new Move { Length = length, Step = step, Lower = lower, Upper = upper, X = x });

    /// <summary>y = P(x − scales∘g) where that is on a bound, and P(x) elsewhere.</summary>
    public static void Land(
        in Box box, ReadOnlySpan<double> x, ReadOnlySpan<double> g, ReadOnlySpan<double> scales, Span<double> y) =>
        VectorSweep.Run(x.Length, new Landing { Box = box, X = x, G = g, Scales = scales, Y = y });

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
            at.Store(X, Vector.MinNative(Vector.MaxNative(default, lower + margin), upper - margin));
        }
    }

    private ref struct FirstPairs : IVectorOperation
    {
        public Box Box;
        public double Gap;
        public ReadOnlySpan<double> Bounds, X;
        public BoundPairs Side;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> slack = Side.Sign * (at[X] - at[Bounds]);
            Vector<long> isPair = slack.IsWithin(new(1e100)) & Vector.GreaterThan(slack, default);
            at.Store(Side.Slacks, Vector.ConditionalSelect(isPair, slack, Vector<double>.One));
            at.Store(Side.Prices, (new Vector<double>(Gap) / slack).Where(isPair));
            sums.A += Vector<double>.One.Where(isPair);
        }
    }

    private ref struct Stiffness : IVectorOperation
    {
        public Box Box;
        public BoundPairs Lower, Upper;
        public Span<double> Result;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> sum = (at[Lower.Prices] / at[Lower.Slacks]) + (at[Upper.Prices] / at[Upper.Slacks]);
            at.Store(Result, Vector.ConditionalSelect(
                Vector.LessThan(at[Box.Lower], at[Box.Upper]), sum, new Vector<double>(double.PositiveInfinity)));
        }
    }

    private ref struct Aim : IVectorOperation
    {
        public double Target;
        public bool IsCorrector;
        public ReadOnlySpan<double> G;
        public BoundPairs Lower, Upper;
        public Span<double> Step;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            at.Store(Step, Pull(at, Lower) - Pull(at, Upper) - at[G]);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly Vector<double> Pull<TLanes>(TLanes at, in BoundPairs side)
            where TLanes : struct, ILanes
        {
            Vector<double> target =
                IsCorrector ? new Vector<double>(Target) - (side.Sign * at[Step] * at[side.Changes]) : default;
            Vector<double> pull = (target / at[side.Slacks]).OnFace(at[side.Prices]);
            at.Store(side.Changes, pull);
            return pull;
        }
    }

    private ref struct Completion : IVectorOperation
    {
        public ReadOnlySpan<double> Step;
        public BoundPairs Lower, Upper;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Complete(at, Lower, ref sums);
            Complete(at, Upper, ref sums);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly void Complete<TLanes>(TLanes at, in BoundPairs side, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> slack = at[side.Slacks], price = at[side.Prices], move = side.Sign * at[Step];
            Vector<double> growth = (move / slack).OnFace(price), change = at[side.Changes] - price - (price * growth);
            at.Store(side.Changes, change);
            sums.A += slack * price;
            sums.B += (slack * change) + (move * price);
            sums.C += move * change;
            sums.Largest = Vector.MaxNative(sums.Largest, Vector.MaxNative(-growth, (-change / price).OnFace(price)));
        }
    }

    private ref struct Move : IVectorOperation
    {
        public double Length;
        public ReadOnlySpan<double> Step;
        public BoundPairs Lower, Upper;
        public Span<double> X;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> move = Length * at[Step], lower = at[Lower.Prices], upper = at[Upper.Prices];
            at.Store(X, at[X] + move);
            at.Store(Lower.Slacks, at[Lower.Slacks] + move.OnFace(lower));
            at.Store(Upper.Slacks, at[Upper.Slacks] - move.OnFace(upper));
            at.Store(Lower.Prices, lower + (Length * at[Lower.Changes]));
            at.Store(Upper.Prices, upper + (Length * at[Upper.Changes]));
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
