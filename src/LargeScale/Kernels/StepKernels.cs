using System.Numerics;
using System.Runtime.CompilerServices;

namespace LargeScale.Kernels;

/// <summary>A step p from x, as the acceptance tests see it.</summary>
/// <param name="Slope">g(x)ᵀp.</param>
/// <param name="Length">‖p‖.</param>
/// <param name="Cut">How many components the box cut short.</param>
internal readonly record struct Step(double Slope, double Length, int Cut);

/// <summary>What the gradient at the end y of a step p says.</summary>
/// <param name="Slope">g(y)ᵀp.</param>
/// <param name="Projected">‖pg(y)‖.</param>
/// <param name="Reduced">The norm of the gradient over the variables that touch no bound.</param>
/// <param name="Size">The largest component of y in size.</param>
/// <param name="IsFinite">Whether every component of the gradient is finite.</param>
internal readonly record struct Arrival(double Slope, double Projected, double Reduced, double Size, bool IsFinite);

/// <summary>The passes of a projection search.</summary>
internal static class StepKernels
{
    /// <summary>y = P(x).</summary>
    public static void Project(in Box box, ReadOnlySpan<double> x, Span<double> y) =>
        VectorSweep.Run(x.Length, new Clamp { Box = box, X = x, Y = y });

    /// <summary>Whether x = P(0).</summary>
    public static bool IsNearestOrigin(this Space space, in Box box, ReadOnlySpan<double> x) =>
        space.Reduce(new DistanceFromOrigin { Box = box, X = x }).Largest == 0;

    /// <summary>Zeroes the components of d that leave the box at once, and measures what remains.</summary>
    public static Step MakeFeasible(this Space space, in Box box, ReadOnlySpan<double> x, ReadOnlySpan<double> g, Span<double> d)
    {
        Totals totals = space.Reduce(new Feasible { Box = box, X = x, G = g, D = d });
        return new Step(totals.A, Math.Sqrt(totals.B), Cut: 0);
    }

    /// <summary>y = P(x + λd), and the step p = y − x.</summary>
    public static Step Move(
        this Space space, in Box box, ReadOnlySpan<double> x, ReadOnlySpan<double> g, double lambda, ReadOnlySpan<double> d,
        Span<double> y)
    {
        Totals totals = space.Reduce(new Projection { Box = box, X = x, G = g, Lambda = lambda, D = d, Y = y });
        return new Step(totals.A, Math.Sqrt(totals.B), (int)totals.C);
    }

    /// <summary>Measures the gradient at y, which was reached from x.</summary>
    public static Arrival Arrive(
        this Space space, in Box box, ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> gradient)
    {
        var operation = new Measurement { Box = box, X = x, Y = y, G = gradient, Scale = 1 };
        Totals totals = space.Reduce(operation);
        if (totals.B is < 1e-280 or > 1e280)
        {
            // The squares left the range of a double. An underflow would pass for convergence.
            operation.Scale = Math.ScaleB(1, totals.B < 1 ? 600 : -600);
            totals = space.Reduce(operation);
        }

        (double projected, double reduced) = (Math.Sqrt(totals.B) / operation.Scale, Math.Sqrt(totals.C) / operation.Scale);
        return new Arrival(totals.A, projected, reduced, totals.Largest, IsFinite: totals.D == 0);
    }

    /// <summary>The largest λ for which x + λd is in the box: ᾱ of Definition 3.2. d must be feasible.</summary>
    public static double StepToNearestBound(this Space space, in Box box, ReadOnlySpan<double> x, ReadOnlySpan<double> d) =>
        1 / space.Reduce(new Approach { Box = box, X = x, D = d }).Largest;

    /// <summary>The share of ‖d‖² that lies beyond the box, in the norm that the weights scale.</summary>
    public static double Overshoot(
        this Space space, in Box box, ReadOnlySpan<double> x, ReadOnlySpan<double> d, ReadOnlySpan<double> weights)
    {
        Totals totals = space.Reduce(new Excess { Box = box, X = x, D = d, Weights = weights });
        return totals.A / totals.B;
    }

    private ref struct Feasible : IVectorOperation
    {
        public Box Box;
        public ReadOnlySpan<double> X, G;
        public Span<double> D;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> d = at[D];
            d = d.Unless(Box.Blocks(at, at[X], d));
            at.Store(D, d);
            sums.A += at[G] * d;
            sums.B += d * d;
        }
    }

    private ref struct Projection : IVectorOperation
    {
        public Box Box;
        public double Lambda;
        public ReadOnlySpan<double> X, G, D;
        public Span<double> Y;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            // x + (u − x) can round to just below u. A step that reaches a bound but for rounding lands on it.
            Vector<double> x = at[X], step = Lambda * at[D], target = x + step, beyond = x + ((1 + 1e-15) * step);
            Vector<double> y = Vector.ConditionalSelect(Box.IsInterior(at, beyond), target, Box.Project(at, beyond)), p = y - x;
            at.Store(Y, y);
            sums.A += at[G] * p;
            sums.B += p * p;
            sums.C += Vector<double>.One.Unless(Vector.Equals(y, target));
        }
    }

    private ref struct Measurement : IVectorOperation
    {
        public Box Box;
        public double Scale;
        public ReadOnlySpan<double> X, Y, G;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> y = at[Y], g = at[G], scaled = Scale * g, square = scaled * scaled;
            sums.A += g * (y - at[X]);
            sums.B += square.Unless(Box.Blocks(at, y, -g));
            sums.C += square.Where(Box.IsInterior(at, y));
            sums.D += g * Vector<double>.Zero;
            sums.Largest = Vector.MaxNative(sums.Largest, Vector.Abs(y));
        }
    }

    private ref struct Approach : IVectorOperation
    {
        public Box Box;
        public ReadOnlySpan<double> X, D;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> d = at[D], zero = Vector<double>.Zero;
            Vector<double> room = Vector.ConditionalSelect(Vector.LessThan(d, zero), at[Box.Lower], at[Box.Upper]) - at[X];
            sums.Largest = Vector.MaxNative(sums.Largest, (d / room).Unless(Vector.Equals(d, zero)));
        }
    }

    private ref struct Excess : IVectorOperation
    {
        public Box Box;
        public ReadOnlySpan<double> X, D, Weights;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> d = at[D], target = at[X] + d, beyond = target - Box.Project(at, target), weights = at[Weights];
            Vector<double> stiffness = (Vector<double>.One / weights).OnFace(weights);
            sums.A += stiffness * beyond * beyond;
            sums.B += stiffness * d * d;
        }
    }

    private ref struct Clamp : IVectorOperation
    {
        public Box Box;
        public ReadOnlySpan<double> X;
        public Span<double> Y;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            at.Store(Y, Box.Project(at, at[X]));
        }
    }

    private ref struct DistanceFromOrigin : IVectorOperation
    {
        public Box Box;
        public ReadOnlySpan<double> X;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            sums.Largest = Vector.MaxNative(sums.Largest, Vector.Abs(at[X] - Box.Project(at, Vector<double>.Zero)));
        }
    }
}
