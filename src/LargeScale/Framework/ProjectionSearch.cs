using LargeScale.Kernels;

namespace LargeScale.Frameworks;

/// <summary>
/// The safeguarded backtracking search of section 5. It backtracks along y(λ) = P(x + λd), with p = y − x, until
/// (a) f(y) ≤ f(x) + γgᵀp and (b) θ(λ) ≥ θ/N, where 90° − θ(λ) is the angle between p and −g, and 90° − θ that
/// between d and −g. Without (b) it is Bertsekas's modified Armijo rule.
/// </summary>
internal sealed class ProjectionSearch(SolveState state, ChangeGauge gauge, bool isSafeguarded) : ILineSearch
{
    /// <summary>N of condition (b). Any N above 1 gives convergence; a large one seldom spoils a good step.</summary>
    public const double AngleAllowance = 1000;

    private const int MostTrials = 200;

    /// <summary>Whether to backtrack only, and never to lengthen a first guess.</summary>
    public bool KeepsFirstGuess { get; init; }

    public Move? Find(ReadOnlySpan<double> direction, in Step whole)
    {
        double leastAngle = isSafeguarded ? Angle(whole) / AngleAllowance : 0;
        (double lambda, Step step) = FirstGuess(direction, whole);
        double rejectedLength = double.PositiveInfinity;
        for (int trial = 0; trial < MostTrials && step.Length > 0; trial++)
        {
            // (b) costs no evaluation, so it comes first. Nor is a point worth one if the box has kept it from moving.
            if (IsSafe(step, leastAngle) && step.Length < 0.9 * rejectedLength)
            {
                if (gauge.Measure(lambda, step) is not Move move)
                {
                    return null;
                }

                if (move.DecreasesEnough && !(move.EndsOnPlateau && state.Budget.Iterations == 0))
                {
                    return trial == 0 && !KeepsFirstGuess ? Lengthen(move, direction, leastAngle) : move;
                }

                // One far point says little about f near x, unless a Hessian guided the step. Later ones are believed more.
                bool isTentative = double.IsInfinity(rejectedLength) && state.Objective is not IHessianProduct;
                lambda *= Math.Max(move.ShorterFraction(), isTentative ? 0.1 : 0);
                rejectedLength = step.Length;
            }
            else
            {
                lambda *= step.Length < 1e-3 * lambda * whole.Length ? 0.1 : 0.5;
            }

            step = state.PlaceTrial(lambda, direction);
        }

        return null;
    }

    /// <summary>λ = 1, unless that step is too short to register in x.</summary>
    private (double Lambda, Step Step) FirstGuess(ReadOnlySpan<double> direction, in Step whole)
    {
        double lambda = 1;
        Step step = state.PlaceTrial(lambda, direction);
        while (step.Cut == 0 && step.Slope > 0.1 * lambda * whole.Slope && lambda < 1e100)
        {
            lambda *= step.Length == 0 ? 256 : 4;
            step = state.PlaceTrial(lambda, direction);
        }

        return (lambda, step);
    }

    /// <summary>
    /// The paper leaves the first guess λ₀ open. One that is accepted at once but fails GA2 was too timid, so guess
    /// again, ever more boldly, and keep the best.
    /// </summary>
    private Move Lengthen(Move best, ReadOnlySpan<double> direction, double leastAngle)
    {
        for (double boldness = 4; !best.FlattensEnough && !DriftMonitor.HasRunAway(state.Trial); boldness *= 4)
        {
            state.SwapTrialWithSpare();
            double lambda = best.Lambda * Math.Min(best.LongerMultiple(), boldness);
            Step step = state.PlaceTrial(lambda, direction);
            if (step.Slope < 1.1 * best.Step.Slope
                && IsSafe(step, leastAngle)
                && gauge.Measure(lambda, step) is { DecreasesEnough: true } longer
                && longer.Change < best.Change)
            {
                best = longer;
                continue;
            }

            state.SwapTrialWithSpare();
            break;
        }

        return best;
    }

    /// <summary>Condition (b). The paper's further 90° &gt; θ(λ) is read as ≥, or no steepest-descent step would pass.</summary>
    private bool IsSafe(in Step step, double leastAngle) => step.Slope < 0 && Angle(step) >= leastAngle;

    /// <summary>θ, measured against pg: multipliers play no part in a feasible step.</summary>
    private double Angle(in Step step) => Math.Asin(Math.Clamp(-step.Slope / state.Current.ProjectedNorm / step.Length, -1, 1));
}
