using LargeScale.Kernels;
using LargeScale.Problems;
using static LargeScale.Frameworks.SearchConstants;

namespace LargeScale.Frameworks;

/// <summary>
/// Definition 3.2: a point on the straight line that satisfies GA1 and GA2, or the point where the line meets the
/// nearest bound if that satisfies GA1.
/// </summary>
internal sealed class GoldsteinArmijoSearch(Problem problem, Iterates iterates, ChangeGauge gauge)
{
    /// <inheritdoc cref="ProjectionSearch.Find" path="/summary"/>
    public Move? Find(ReadOnlySpan<double> direction)
    {
        double nearestBound = problem.Space.StepToNearestBound(problem.Box, iterates.Current.X, direction);
        double lambda = Math.Min(1, nearestBound), boldness = 1;
        double tooShort = 0, tooLong = double.PositiveInfinity;
        for (int trial = 0; trial < MostTrials && tooShort < tooLong * (1 - NarrowestBracket); trial++)
        {
            Step step = iterates.PlaceTrial(lambda, direction);
            Move? measured = step.Slope < 0 ? gauge.Measure(lambda, step) : null;
            if (measured is { DecreasesEnough: true } move)
            {
                if (move.FlattensEnough || lambda == nearestBound || iterates.Trial.Arrival.Size > Runaway)
                {
                    return move with { IsShort = !move.FlattensEnough };
                }
            }
            else if (measured is null && (step.Slope < 0 || lambda == nearestBound))
            {
                return null;
            }

            if (measured is { DecreasesEnough: false } rejected)
            {
                tooLong = lambda;
                lambda = tooShort > 0 ? (tooShort + tooLong) / 2 : lambda * rejected.ShorterFraction();
            }
            else
            {
                (tooShort, boldness) = (lambda, Growth * boldness);
                double longer = lambda * Math.Min(measured?.LongerMultiple() ?? boldness, boldness);
                lambda = double.IsFinite(tooLong) ? (tooShort + tooLong) / 2 : Math.Min(longer, nearestBound);
            }
        }

        return null;
    }
}
