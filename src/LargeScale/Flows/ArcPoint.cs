using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Flows;

/// <summary>Flows on a network that has curved costs, with the costs' derivatives there.</summary>
internal sealed class ArcPoint(FlowNetwork network)
{
    /// <summary>A search for an arc's own best flow lengthens its step by this factor, so many times at most.</summary>
    private const double Growth = 4, MostTrials = 40;

    private readonly bool _isOwnCode = HasUserFunction(network);

    public double[] X { get; } = LargeArray.Allocate<double>(network.Tails.Length);

    public double[] Slopes { get; } = LargeArray.Allocate<double>(network.Tails.Length);

    public double[] Curvatures { get; } = LargeArray.Copy(network.Quadratic);

    /// <summary>The cost. It is NaN if a slope is not finite.</summary>
    public double Value { get; private set; }

    /// <summary>Fills in what is known at <see cref="X"/>.</summary>
    public void Evaluate() =>
        Value = new Space(X.Length).Costs(network.Linear, network.Quadratic, X, Slopes) + SumOverCurved(Cost);

    /// <summary>
    /// A bound on what the curved arcs would save if each moved by itself. It takes their reduced costs, and leaves 0 there.
    /// </summary>
    public double TakeCurvedSavings(double[] reduced) => SumOverCurved((in curved) => Saving(curved, reduced));

    private delegate double ArcTerm(in CurvedArc curved);

    private static bool HasUserFunction(FlowNetwork network)
    {
        foreach (ref readonly CurvedArc curved in network.Curved)
        {
            if (curved.Cost.Function is not null)
            {
                return true;
            }
        }

        return false;
    }

    private double SumOverCurved(ArcTerm term)
    {
        using ThreadLimit limit = ThreadTeam.Limit(_isOwnCode ? 1 : null);
        var blocks = new Blocks(network.Curved.Length, 16L * network.Curved.Length);
        double[] sums = new double[blocks.Count];
        ThreadTeam.For(blocks.Count, (block, _) =>
        {
            double sum = 0;
            foreach (ref readonly CurvedArc curved in network.Curved[blocks.Start(block)..blocks.End(block)])
            {
                sum += term(curved);
            }

            sums[block] = sum;
        });
        return RowSweep.AddInOrder(sums);
    }

    /// <summary>A curvature that is negative or infinite is left to the damping. No slope of a fixed arc counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Cost(in CurvedArc curved)
    {
        int arc = curved.Arc;
        double value = curved.Cost.Evaluate(X[arc], out double slope, out double curvature);
        Slopes[arc] = network.Box.Lower[arc] < network.Box.Upper[arc] ? slope : 0;
        Curvatures[arc] = curvature is > 0 and < double.PositiveInfinity ? curvature : 0;
        return double.IsFinite(Slopes[arc]) ? value : double.NaN;
    }

    /// <summary>By convexity it is at most the reduced cost times the distance to a flow at which that changes sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Saving(in CurvedArc curved, double[] reduced)
    {
        int arc = curved.Arc;
        (double x, double r, double lower, double upper) = (X[arc], reduced[arc], network.Box.Lower[arc], network.Box.Upper[arc]);
        double step = -Math.CopySign(Curvatures[arc] > 0 ? 2 * r / Curvatures[arc] : 1e-8 * (1 + Math.Abs(x)), r), far = x;
        for (int trial = 0; trial < MostTrials && r != 0; trial++, step *= Growth)
        {
            far = Math.Clamp(x + step, lower, upper);
            curved.Cost.Evaluate(far, out double slope, out _);
            if (far == (r > 0 ? lower : upper) || (slope - Slopes[arc] + r) * r <= 0)
            {
                break;
            }
        }

        reduced[arc] = 0;
        return r * (x - far);
    }
}
