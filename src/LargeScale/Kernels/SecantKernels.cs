using System.Numerics;
using System.Runtime.CompilerServices;

namespace LargeScale.Kernels;

/// <summary>A step s and its change in gradient y, summed over the variables that moved.</summary>
/// <param name="Scaled">The pair in the scales D.</param>
/// <param name="UnsignedCurvature">Σ|sᵢyᵢ|, which is sᵀy if f is convex and separable.</param>
/// <param name="RelativeChange">‖y‖ in the unit that was given.</param>
internal readonly record struct PairSums(Secant Scaled, double UnsignedCurvature, double RelativeChange);

/// <summary>The passes of L-BFGS. D is the positive diagonal from which its inverse Hessian starts.</summary>
internal static class SecantKernels
{
    /// <summary>Completes a pair with s = x − oldX and y = factor·(g − oldG).</summary>
    public static PairSums RecordPair(
        this Space space,
        ReadOnlySpan<double> oldX,
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> oldG,
        ReadOnlySpan<double> g,
        double factor,
        double unit,
        ReadOnlySpan<double> diagonal,
        in SecantPairs pairs)
    {
        Totals totals = space.Reduce(new Differences
        {
            OldX = oldX,
            X = x,
            OldG = oldG,
            G = g,
            Factor = factor,
            PerUnit = 1 / unit,
            Diagonal = diagonal,
            S = pairs.Step(pairs.Count - 1),
            Y = pairs.Change(pairs.Count - 1),
        });
        return new PairSums(new Secant(totals.A, totals.B, totals.C), totals.D, Math.Sqrt(totals.E));
    }

    /// <summary>
    /// 1/Dᵢ becomes (keep/Dᵢ)·√((prior + bᵢ)/(prior + aᵢ)) + uniform, where aᵢ and bᵢ are the variable's shares of sᵀD⁻¹s
    /// and yᵀDy. Shares are pure numbers, so nothing overflows whatever the units.
    /// </summary>
    public static void Balance(
        in Secant secant,
        ReadOnlySpan<double> s,
        ReadOnlySpan<double> y,
        double prior,
        double keep,
        double uniform,
        Span<double> diagonal) =>
        VectorSweep.Run(s.Length, new Balancing
        {
            Secant = secant,
            S = s,
            Y = y,
            Prior = prior,
            Keep = keep,
            Uniform = uniform,
            Diagonal = diagonal,
        });

    /// <summary>weights = D on the face and 0 off it, and d = 0.</summary>
    public static void Start(ReadOnlySpan<double> face, ReadOnlySpan<double> diagonal, Span<double> weights, Span<double> d) =>
        VectorSweep.Run(d.Length, new Restriction { Face = face, Diagonal = diagonal, Weights = weights, D = d });

    /// <summary>d = −(Sa + W(g + Yb)) on the face of the weights W, and stays as it is off it. Returns gᵀd.</summary>
    public static double ExpandPairs(
        this Space space,
        in SecantPairs pairs,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> g,
        Span<double> d) =>
        space.Reduce(new Expansion { Pairs = pairs, A = a, B = b, Weights = weights, G = g, D = d }).A;

    /// <summary>
    /// Ends d at the bound, and zeroes the weight, of each free variable that reach·d carries outside. Counts them.
    /// </summary>
    public static int Pin(
        this Space space, in Box box, ReadOnlySpan<double> x, double reach, Span<double> weights, Span<double> d) =>
        (int)space.Reduce(new Pinning { Box = box, X = x, Reach = reach, Weights = weights, D = d }).A;

    private ref struct Differences : IVectorOperation
    {
        public double Factor, PerUnit;
        public ReadOnlySpan<double> OldX, X, OldG, G, Diagonal;
        public Span<double> S, Y;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> s = at[X] - at[OldX], y = Factor * (at[G] - at[OldG]), diagonal = at[Diagonal];
            at.Store(S, s);
            at.Store(Y, y);
            Vector<long> isStill = Vector.Equals(s, Vector<double>.Zero);
            Vector<double> relative = (PerUnit * y).Unless(isStill);
            sums.A += (s / diagonal * s).Unless(isStill);
            sums.B += s * y;
            sums.C += (diagonal * y * y).Unless(isStill);
            sums.D += Vector.Abs(s * y);
            sums.E += relative * relative;
        }
    }

    private ref struct Balancing : IVectorOperation
    {
        public Secant Secant;
        public double Prior, Keep, Uniform;
        public ReadOnlySpan<double> S, Y;
        public Span<double> Diagonal;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> s = at[S], y = at[Y].Unless(Vector.Equals(s, Vector<double>.Zero));
            Vector<double> diagonal = at[Diagonal], stiffness = Vector<double>.One / diagonal, prior = new(Prior);
            Vector<double> stepShare = stiffness * s * s * (1 / Secant.StepSquared);
            Vector<double> changeShare = diagonal * y * y * (1 / Secant.ChangeSquared);
            Vector<double> growth = Vector.SquareRoot((prior + changeShare) / (prior + stepShare));
            at.Store(Diagonal, Vector<double>.One / ((Keep * stiffness * growth) + new Vector<double>(Uniform)));
        }
    }

    private ref struct Restriction : IVectorOperation
    {
        public ReadOnlySpan<double> Face, Diagonal;
        public Span<double> Weights, D;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            at.Store(Weights, at[Diagonal].OnFace(at[Face]));
            at.Store(D, Vector<double>.Zero);
        }
    }

    private ref struct Expansion : IVectorOperation
    {
        public SecantPairs Pairs;
        public ReadOnlySpan<double> A, B, Weights, G;
        public Span<double> D;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> g = at[G], weights = at[Weights], steps = Vector<double>.Zero, changes = g;
            for (int pair = 0; pair < A.Length; pair++)
            {
                steps += A[pair] * at[Pairs.Step(pair)];
                changes += B[pair] * at[Pairs.Change(pair)];
            }

            Vector<double> d = Vector.ConditionalSelect(
                Vector.GreaterThan(weights, Vector<double>.Zero), -(steps + (weights * changes)), at[D]);
            at.Store(D, d);
            sums.A += g * d;
        }
    }

    private ref struct Pinning : IVectorOperation
    {
        public Box Box;
        public double Reach;
        public ReadOnlySpan<double> X;
        public Span<double> Weights, D;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> x = at[X], d = at[D], weights = at[Weights], target = x + (Reach * d), end = Box.Project(at, target);
            Vector<long> isPinned = Vector.AndNot(Vector.GreaterThan(weights, Vector<double>.Zero), Vector.Equals(end, target));
            at.Store(D, Vector.ConditionalSelect(isPinned, end - x, d));
            at.Store(Weights, weights.Unless(isPinned));
            sums.A += Vector<double>.One.Where(isPinned);
        }
    }
}
