using LargeScale.Frameworks;
using LargeScale.Problems;

namespace LargeScale.Tests.Endings;

/// <summary>The stopping rule by itself.</summary>
public class StoppingTests
{
    private static readonly Evidence Known = new() { Norm = 1, Scaled = double.NaN, IsExact = true, IsExplored = true };

    private static Goals GoalsAt(double? tolerance) =>
        Goals.For(ToleranceScale.Sensitivity, new() { Tolerance = tolerance }, new Offers { Gradient = true });

    [Fact]
    public void EachKindOfEvidenceHasItsVerdict()
    {
        Evidence settled = Known with { Pace = Pace.Settled, Residual = 1e-10 };
        Evidence stuck = Known with { Pace = Pace.Stuck, Residual = 1e-7 }, failed = stuck with { Residual = 1e-3 };
        (Verdict Expected, Evidence Seen)[] cases =
        [
            (Verdict.Converged, settled),
            (Verdict.Continue, settled with { Pace = Pace.Falling }),
            (Verdict.Converged, Known with { Residual = 1e-15 }),
            (Verdict.Continue, settled with { IsExact = false }),
            (Verdict.Measure, settled with { IsExact = false, IsMeasurementDue = true }),
            (Verdict.Explore, settled with { IsExplored = false }),
            (Verdict.Continue, settled with { Scaled = 0.1 }),
            (Verdict.TryZero, Known with { Residual = 1, IsDwindling = true }),
            (Verdict.Rescale, Known with { Residual = 1, HasStaleScales = true }),
            (Verdict.Continue, Known with { Pace = Pace.RunningOff }),
            (Verdict.Unbounded, Known with { Pace = Pace.RunningOff, LooksEndless = true }),
            (Verdict.Converged, stuck),
            (Verdict.PrecisionLimit, stuck with { IsPromising = true }),
            (Verdict.Unbounded, stuck with { IsUnbounded = true }),
            (Verdict.Rescale, failed with { MayRescale = true }),
            (Verdict.SearchFailed, failed with { HasMetFault = true }),
            (Verdict.PrecisionLimit, failed),
        ];
        Assert.All(cases, entry => Assert.Equal(entry.Expected, Stopping.Judge(entry.Seen, GoalsAt(null))));
    }

    [Fact]
    public void NoGoalLoosensAsTheToleranceTightens()
    {
        double[] tolerances = [.. Enumerable.Range(1, 18).Select(digits => Math.Pow(10, -digits))];
        Assert.All(Enum.GetValues<Pace>(), pace =>
        {
            double[] goals = [.. tolerances.Select(tolerance => GoalsAt(tolerance).At(pace))];
            Assert.Equal(goals.OrderDescending(), goals);
            Assert.All(goals.Zip(tolerances), pair => Assert.InRange(pair.First, 0, pair.Second));
            Assert.Equal(GoalsAt(1e-6).At(pace), GoalsAt(null).At(pace));
        });
    }
}
