using System.Numerics;
using System.Runtime.CompilerServices;

namespace LargeScale.Kernels;

/// <summary>The last step s and its change in gradient y over a face with weights W.</summary>
/// <param name="StepSquared">sᵀW⁻¹s.</param>
/// <param name="Curvature">sᵀy.</param>
/// <param name="ChangeSquared">yᵀWy.</param>
internal readonly record struct Secant(double StepSquared, double Curvature, double ChangeSquared);

/// <summary>
/// Passes over a face of the box. A face is a vector of weights: 0 for a variable that is held, and the variable's
/// scale, an estimate of 1/Hᵢᵢ, for one that is free.
/// </summary>
internal static class FaceKernels
{
    /// <summary>
    /// Frees the variables that touch no bound, and those whose gradient pulls them off their bound by at least
    /// <paramref name="leastPull"/>. Returns how many are free.
    /// </summary>
    public static long SelectFace(
        this Space space,
        in Box box,
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> g,
        ReadOnlySpan<double> scales,
        double leastPull,
        Span<double> weights) =>
        (long)space.Reduce(
            new Selection { Box = box, X = x, G = g, Scales = scales, LeastPull = leastPull, Weights = weights }).A;

    /// <summary>The largest component of P(x − αWg) − x.</summary>
    public static double LongestGradientMove(
        this Space space, in Box box, ReadOnlySpan<double> x, ReadOnlySpan<double> g, double alpha,
        ReadOnlySpan<double> weights) =>
        space.Reduce(new GradientMove { Box = box, X = x, G = g, Alpha = alpha, Weights = weights }).Largest;

    /// <summary>Holds the free variables that the gradient presses towards a bound within ε. Counts them.</summary>
    public static long HoldNearBounds(
        this Space space, in Box box, ReadOnlySpan<double> x, ReadOnlySpan<double> g, double epsilon, Span<double> weights) =>
        (long)space.Reduce(new Nearness { Box = box, X = x, G = g, Epsilon = epsilon, Weights = weights }).A;

    /// <summary>The face as one flag for each variable.</summary>
    public static void Flags(ReadOnlySpan<double> weights, Span<bool> free)
    {
        var blocks = new Blocks(weights.Length, weights.Length);
        ThreadTeam.For(blocks.Count, new FlagLoop { Blocks = blocks, Weights = weights, Free = free });
    }

    /// <summary>The size of the most negative multiplier estimate, or 0 if none is negative.</summary>
    public static double StrongestPull(this Space space, in Box box, ReadOnlySpan<double> x, ReadOnlySpan<double> g) =>
        space.Reduce(new Pull { Box = box, X = x, G = g }).Largest;

    /// <summary>The gradient where it presses x against a bound, and 0 elsewhere.</summary>
    public static void Multipliers(in Box box, ReadOnlySpan<double> x, ReadOnlySpan<double> g, Span<double> multipliers) =>
        VectorSweep.Run(x.Length, new Pressure { Box = box, X = x, G = g, Result = multipliers });

    public static Secant MeasureSecant(
        this Space space,
        ReadOnlySpan<double> oldX,
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> oldG,
        ReadOnlySpan<double> g,
        ReadOnlySpan<double> weights)
    {
        Totals totals = space.Reduce(new SecantSums { OldX = oldX, X = x, OldG = oldG, G = g, Weights = weights });
        return new Secant(totals.A, totals.B, totals.C);
    }

    /// <summary>result = ax + by on the face, and 0 off it. Returns resultᵀz.</summary>
    public static double CombineOnFace(
        this Space space,
        ReadOnlySpan<double> weights,
        double a,
        ReadOnlySpan<double> x,
        double b,
        ReadOnlySpan<double> y,
        Span<double> result,
        ReadOnlySpan<double> z) =>
        space.Reduce(new Combination { Weights = weights, A = a, X = x, B = b, Y = y, Result = result, Z = z }).A;

    private ref struct Selection : IVectorOperation
    {
        public Box Box;
        public double LeastPull;
        public ReadOnlySpan<double> X, G, Scales;
        public Span<double> Weights;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> x = at[X], g = at[G];
            Vector<long> isStrong = Vector.GreaterThanOrEqual(Vector.Abs(g), new Vector<double>(LeastPull));
            Vector<long> isFree = Box.IsInterior(at, x) | Vector.AndNot(isStrong, Box.Blocks(at, x, -g));
            at.Store(Weights, at[Scales].Where(isFree));
            sums.A += Vector<double>.One.Where(isFree);
        }
    }

    private ref struct GradientMove : IVectorOperation
    {
        public Box Box;
        public double Alpha;
        public ReadOnlySpan<double> X, G, Weights;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> x = at[X], end = Box.Project(at, x - (Alpha * at[Weights] * at[G]));
            sums.Largest = Vector.MaxNative(sums.Largest, Vector.Abs(end - x));
        }
    }

    private ref struct Nearness : IVectorOperation
    {
        public Box Box;
        public double Epsilon;
        public ReadOnlySpan<double> X, G;
        public Span<double> Weights;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> g = at[G], weights = at[Weights];
            Vector<double> bound = Vector.ConditionalSelect(Vector.GreaterThan(g, default), at[Box.Lower], at[Box.Upper]);
            Vector<long> isNear = Vector.AndNot((bound - at[X]).IsWithin(new(Epsilon)), g.IsZero() | weights.IsZero());
            at.Store(Weights, weights.Unless(isNear));
            sums.A += Vector<double>.One.Where(isNear);
        }
    }

    private ref struct Pull : IVectorOperation
    {
        public Box Box;
        public ReadOnlySpan<double> X, G;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> x = at[X], g = at[G];
            sums.Largest = Vector.MaxNative(sums.Largest, Vector.Abs(g).Unless(Box.IsInterior(at, x) | Box.Blocks(at, x, -g)));
        }
    }

    private ref struct Pressure : IVectorOperation
    {
        public Box Box;
        public ReadOnlySpan<double> X, G;
        public Span<double> Result;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> g = at[G];
            at.Store(Result, g.Where(Box.Blocks(at, at[X], -g)));
        }
    }

    private ref struct SecantSums : IVectorOperation
    {
        public ReadOnlySpan<double> OldX, X, OldG, G, Weights;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> weights = at[Weights], s = at[X] - at[OldX], y = at[G] - at[OldG];
            sums.A += (s * s / weights).OnFace(weights);
            sums.B += (s * y).OnFace(weights);
            sums.C += weights * y * y;
        }
    }

    private ref struct Combination : IVectorOperation
    {
        public double A, B;
        public ReadOnlySpan<double> Weights, X, Y, Z;
        public Span<double> Result;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> result = ((A * at[X]) + (B * at[Y])).OnFace(at[Weights]);
            at.Store(Result, result);
            sums.A += result * at[Z];
        }
    }

    private ref struct FlagLoop : IParallelLoop
    {
        public Blocks Blocks;
        public ReadOnlySpan<double> Weights;
        public Span<bool> Free;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int index, int worker)
        {
            ReadOnlySpan<double> weights = Weights[Blocks.Start(index)..Blocks.End(index)];
            Span<bool> free = Free.Slice(Blocks.Start(index), weights.Length);
            for (int i = 0; i < weights.Length; i++)
            {
                free[i] = weights[i] > 0;
            }
        }
    }
}
