using LargeScale.Kernels;
using LargeScale.Problems;
using static LargeScale.Frameworks.SearchConstants;

namespace LargeScale.Frameworks;

/// <summary>
/// The safeguarded backtracking search of section 5. It backtracks along y(λ) = P(x + λd), with p = y − x, until
/// (a) f(y) ≤ f(x) + γgᵀp and (b) θ(λ) ≥ θ/N, where 90° − θ(λ) is the angle between p and −g, and 90° − θ that
/// between d and −g. Without (b) it is Bertsekas's modified Armijo rule.
/// </summary>
internal sealed class ProjectionSearch(Problem problem, Iterates iterates, ChangeGauge gauge)
{
    /// <summary>The best trial so far, while a longer one is tried.</summary>
    private Point _kept = new();

    public void Begin() => _kept.Resize(problem.Space.Length);

    /// <summary>Leaves an acceptable point in <see cref="Iterates.Trial"/>, or returns null.</summary>
    /// <param name="direction">A feasible descent direction d, scaled so that λ = 1 is the first guess.</param>
    /// <param name="whole">d's slope and length.</param>
    /// <param name="isSafeguarded">Whether to ask for (b).</param>
    /// <param name="mayLengthen">Whether a first guess that was too timid is lengthened.</param>
    public Move? Find(ReadOnlySpan<double> direction, in Step whole, bool isSafeguarded, bool mayLengthen)
    {
        double leastAngle = isSafeguarded ? Angle(whole) / AngleAllowance : 0;
        (double lambda, Step step) = FirstGuess(direction, whole);
        double rejectedLength = double.PositiveInfinity;
        for (int trial = 0; trial < MostTrials && step.Length > 0; trial++)
        {
            // (b) costs no evaluation, so it comes first. Nor is a point worth one if the box has kept it from moving.
            if (IsSafe(step, leastAngle) && step.Length < WorthRetrying * rejectedLength)
            {
                if (gauge.Measure(lambda, step) is not Move move)
                {
                    return null;
                }

                if (move.DecreasesEnough)
                {
                    move = trial == 0 && mayLengthen ? Lengthen(move, direction, leastAngle) : move;
                    return problem.Offers.Quadratic ? move : Retreat(move, direction, leastAngle);
                }

                bool isTentative = double.IsInfinity(rejectedLength) && !problem.Offers.Products;
                lambda *= Math.Max(move.ShorterFraction(), isTentative ? FirstFraction : 0);
                rejectedLength = step.Length;
            }
            else
            {
                lambda *= step.Length < MostlyCut * lambda * whole.Length ? Decimation : Halving;
            }

            step = iterates.PlaceTrial(lambda, direction);
        }

        return null;
    }

    /// <summary>λ = 1, unless that step is too short to register in x.</summary>
    private (double Lambda, Step Step) FirstGuess(ReadOnlySpan<double> direction, in Step whole)
    {
        double lambda = 1;
        Step step = iterates.PlaceTrial(lambda, direction);
        while (step.Cut == 0 && step.Slope > Registered * lambda * whole.Slope && lambda < Runaway)
        {
            lambda *= step.Length == 0 ? BlindGrowth : Growth;
            step = iterates.PlaceTrial(lambda, direction);
        }

        return (lambda, step);
    }

    /// <summary>
    /// The paper leaves the first guess λ₀ open. One that is accepted at once but fails GA2 was too timid, so guess
    /// again, ever more boldly, and keep the best.
    /// </summary>
    private Move Lengthen(Move best, ReadOnlySpan<double> direction, double leastAngle)
    {
        for (double boldness = Growth; !best.FlattensEnough && iterates.Trial.Arrival.Size <= Runaway; boldness *= Growth)
        {
            iterates.SwapTrial(ref _kept);
            double lambda = best.Lambda * Math.Min(best.LongerMultiple(), boldness);
            Step step = iterates.PlaceTrial(lambda, direction);
            if (step.Slope < WorthLengthening * best.Step.Slope
                && IsSafe(step, leastAngle)
                && gauge.Measure(lambda, step) is { DecreasesEnough: true } longer
                && longer.Change < best.Change)
            {
                best = longer;
                continue;
            }

            iterates.SwapTrial(ref _kept);
            break;
        }

        return best;
    }

    /// <summary>Halves a step that ends on a plateau, for as long as that loses nothing.</summary>
    private Move Retreat(Move best, ReadOnlySpan<double> direction, double leastAngle)
    {
        while (best.EndsOnPlateau)
        {
            iterates.SwapTrial(ref _kept);
            double lambda = Halving * best.Lambda;
            Step step = iterates.PlaceTrial(lambda, direction);
            if (IsSafe(step, leastAngle)
                && gauge.Measure(lambda, step) is { DecreasesEnough: true } shorter
                && iterates.Trial.Value <= _kept.Value)
            {
                best = shorter;
                continue;
            }

            iterates.SwapTrial(ref _kept);
            break;
        }

        return best;
    }

    /// <summary>Condition (b). The paper's further 90° &gt; θ(λ) is read as ≥, or no steepest-descent step would pass.</summary>
    private bool IsSafe(in Step step, double leastAngle) => step.Slope < 0 && Angle(step) >= leastAngle;

    /// <summary>θ, measured against pg: multipliers play no part in a feasible step.</summary>
    private double Angle(in Step step) =>
        Math.Asin(Math.Clamp(-step.Slope / iterates.Current.ProjectedNorm / step.Length, -1, 1));
}
