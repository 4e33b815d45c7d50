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
/// <param name="SlackSpeed">The fastest relative fall of a slack.</param>
/// <param name="PriceSpeed">That of a price.</param>
/// <param name="Constant">The sum's coefficient of 1.</param>
/// <param name="Primal">Its coefficient of the length in x.</param>
/// <param name="Dual">Its coefficient of the length in the prices.</param>
/// <param name="Both">Its coefficient of their product.</param>
internal readonly record struct Reach(
    double SlackSpeed, double PriceSpeed, double Constant, double Primal, double Dual, double Both)
{
    public bool IsFinite => double.IsFinite(Constant + Primal + Dual + Both);

    /// <summary>Where the gap stops falling, or 1 if it does not fall and then rise.</summary>
    public double LengthOfLeastGap => Primal + Dual < 0 && Both > 0 ? -(Primal + Dual) / (2 * Both) : 1;

    public double GapAt((double Primal, double Dual) lengths) =>
        Math.Max(0, Constant + (lengths.Primal * Primal) + (lengths.Dual * (Dual + (lengths.Primal * Both))));
}

/// <summary>The passes of an interior method's step.</summary>
internal static class InteriorKernels
{
    /// <summary>What the bounds add to the Hessian's diagonal. It is infinite for a fixed variable.</summary>
    public static void Barrier(in Box box, in BoundPairs lower, in BoundPairs upper, Span<double> result) =>
        VectorSweep.Run(result.Length, new Stiffness { Box = box, Lower = lower, Upper = upper, Result = result });

    /// <summary>
    /// The right-hand side of a Newton step towards products of this size. It also makes up for a share of the second-order term
    /// of the predictor that it overwrites.
    /// </summary>
    public static void RightSide(
        ReadOnlySpan<double> gradient, double target, double trust, in BoundPairs lower, in BoundPairs upper,
            Span<double> step) =>
        VectorSweep.Run(
            step.Length, new Aim { G = gradient, Target = target, Trust = trust, Lower = lower, Upper = upper, Step = step });

    /// <summary>
    /// The right-hand side of a step like a completed one, but whose products at these lengths are near the target.
    /// </summary>
    public static void Recentre(
        ReadOnlySpan<double> gradient, double target, (double Primal, double Dual) lengths, ReadOnlySpan<double> step,
        in BoundPairs lower, in BoundPairs upper, Span<double> result, Span<double> lowerPulls, Span<double> upperPulls) =>
        VectorSweep.Run(step.Length, new Correction
        {
            G = gradient,
            Target = target,
            Primal = lengths.Primal,
            Dual = lengths.Dual,
            Step = step,
            Lower = lower,
            Upper = upper,
            Result = result,
            LowerPulls = lowerPulls,
            UpperPulls = upperPulls,
        });

    /// <summary>Works out the prices' changes from the step in x. A predictor has no targets.</summary>
    public static Reach CompleteStep(
        this Space space, ReadOnlySpan<double> step, bool isPredictor, in BoundPairs lower, in BoundPairs upper)
    {
        Totals totals = space.Reduce(new Completion { Step = step, IsPredictor = isPredictor, Lower = lower, Upper = upper });
        return new Reach(totals.Largest, totals.OtherLargest, totals.A, totals.B, totals.C, totals.D);
    }

    public static void Advance(
        (double Primal, double Dual) lengths, ReadOnlySpan<double> step, in BoundPairs lower, in BoundPairs upper,
        Span<double> x) => VectorSweep.Run(
            x.Length,
            new Move { Primal = lengths.Primal, Dual = lengths.Dual, Step = step, Lower = lower, Upper = upper, X = x });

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
            at.Store(Result, sum.UnlessFixed(at, Box));
        }
    }

    private ref struct Aim : IVectorOperation
    {
        public double Target, Trust;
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
            Vector<double> target = new Vector<double>(Target) - (Trust * side.Sign * at[Step] * at[side.Changes]);
            Vector<double> pull = (target / at[side.Slacks]).OnFace(at[side.Prices]);
            at.Store(side.Changes, pull);
            return pull;
        }
    }

    private ref struct Correction : IVectorOperation
    {
        /// <summary>A product within this factor of the target is left alone.</summary>
        private const double Range = 10;

        public double Target, Primal, Dual;
        public ReadOnlySpan<double> G, Step;
        public BoundPairs Lower, Upper;
        public Span<double> Result, LowerPulls, UpperPulls;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            at.Store(Result, Pull(at, Lower, LowerPulls) - Pull(at, Upper, UpperPulls) - at[G]);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly Vector<double> Pull<TLanes>(TLanes at, in BoundPairs side, Span<double> pulls)
            where TLanes : struct, ILanes
        {
            Vector<double> slack = at[side.Slacks], price = at[side.Prices], change = at[side.Changes],
                move = side.Sign * at[Step];
            Vector<double> product = (slack + (Primal * move)) * (price + (Dual * change)), most = new(Range * Target);
            Vector<double> wanted = Vector.MinNative(Vector.MaxNative(product, new(Target / Range)), most);
            Vector<double> pull =
                (price + change + (((price * move) + Vector.MaxNative(wanted - product, -most)) / slack)).OnFace(price);
            at.Store(pulls, pull);
            return pull;
        }
    }

    private ref struct Completion : IVectorOperation
    {
        public bool IsPredictor;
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
            Vector<double> growth = (move / slack).OnFace(price);
            Vector<double> change = (IsPredictor ? default : at[side.Changes]) - price - (price * growth);
            at.Store(side.Changes, change);
            sums.A += slack * price;
            sums.B += move * price;
            sums.C += slack * change;
            sums.D += move * change;
            sums.Largest = Vector.MaxNative(sums.Largest, -growth);
            sums.OtherLargest = Vector.MaxNative(sums.OtherLargest, (-change / price).OnFace(price));
        }
    }

    private ref struct Move : IVectorOperation
    {
        public double Primal, Dual;
        public ReadOnlySpan<double> Step;
        public BoundPairs Lower, Upper;
        public Span<double> X;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> move = Primal * at[Step], lower = at[Lower.Prices], upper = at[Upper.Prices];
            at.Store(X, at[X] + move);
            at.Store(Lower.Slacks, at[Lower.Slacks] + move.OnFace(lower));
            at.Store(Upper.Slacks, at[Upper.Slacks] - move.OnFace(upper));
            at.Store(Lower.Prices, lower + (Dual * at[Lower.Changes]));
            at.Store(Upper.Prices, upper + (Dual * at[Upper.Changes]));
        }
    }
}
