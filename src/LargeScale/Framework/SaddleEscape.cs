using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Frameworks;

/// <summary>
/// A start with no gradient at all is more often a centre of symmetry than an answer. This looks around it for a direction
/// of negative curvature.
/// </summary>
internal static class SaddleEscape
{
    private const int MostProbes = 12;
    private const double RelativeRadius = 1e-3;

    /// <summary>Restarts the solve from a lower point nearby, if a few evaluations find one.</summary>
    public static void Try(SolveState state)
    {
        Span<double> v = state.Trial.X, g = state.Current.Gradient;
        for (int i = 0; i < v.Length; i++)
        {
            v[i] = g[i] == 0 ? Jitter.At(i, 0) : 0;
        }

        long probes = Math.Min(MostProbes, 2L * v.Length);
        for (int probe = 0; probe < probes && state.Budget.Affords(state.EvaluationCost); probe++)
        {
            Point near = state.Spare;
            if (!TryDisplace(state, v) || !state.TryEvaluate(near) || !near.IsFinite)
            {
                return;
            }

            if (near.Value < state.Current.Value && near.Arrival.Slope < 0)
            {
                state.RestartAtSpare();
                return;
            }

            // A minimal-residual step on Hv = 0 damps v's share of positive curvature and magnifies the rest. Reversing v
            // also finds the way down from a point of inflection.
            Span<double> product = near.Gradient;
            for (int i = 0; i < v.Length; i++)
            {
                (v[i], product[i]) = (near.X[i] - state.Current.X[i], g[i] == 0 ? product[i] : 0);
            }

            double length = 0.9 * near.Arrival.Slope / VectorKernels.Dot(product, product);
            VectorKernels.Combine(-1, v, double.IsFinite(length) ? length : 0, product, v);
        }
    }

    /// <summary>Puts the spare point a short way along v, reflected at the bounds. False if nothing can move.</summary>
    private static bool TryDisplace(SolveState state, ReadOnlySpan<double> v)
    {
        ReadOnlySpan<double> x = state.Current.X;
        Span<double> y = state.Spare.X;
        Box box = state.Box;
        double size = state.Current.Arrival.Size, norm = Math.Sqrt(VectorKernels.Dot(v, v));
        for (int i = 0; i < x.Length; i++)
        {
            y[i] = Jitter.Nudge(box, i, x[i], norm > 0 ? RelativeRadius * (size > 0 ? size : 1) * v[i] / norm : 0);
        }

        return !y.SequenceEqual(x);
    }
}
