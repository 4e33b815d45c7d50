namespace LargeScale.Traffic;

/// <summary>How hard the next iteration should work. The gap is taken to fall again as it last did.</summary>
internal sealed class Targets(double wantedGap)
{
    // Balancing the known routes pays only down to a share of the excess that unknown routes will bring next time.
    private const double ShareOfNextExcess = 0.2;
    private const double TightestShare = 0.02;
    private const double LoosestShare = 0.1;

    // Both kinds of excess that are left on purpose must together stay well below the wanted gap.
    private const double ShareOfWantedGapInFlows = 0.3;
    private const double ShareOfWantedGapInRoutes = 0.1;

    // A route must save this many times the gap that is left among known routes, or it only makes the box larger.
    private const double SavingOverGapLeft = 3;

    private const double RoundingUnit = 1e-16;

    private double _lastExcess;
    private double _gapLeft;

    /// <summary>The cost above the best known routes at which to stop shifting flow.</summary>
    public double WantedExcess { get; private set; }

    /// <summary>The share of its cost that a shortest path must save to be added.</summary>
    public double LeastSaving =>
        Math.Max(Math.Max(ShareOfWantedGapInRoutes * wantedGap, RoundingUnit), SavingOverGapLeft * _gapLeft);

    public void Follow(GapMeasure gap)
    {
        var fall = _lastExcess > 0 ? gap.Excess.OfBestRoutes / _lastExcess : 1;
        var share = Math.Clamp(ShareOfNextExcess * fall, TightestShare, LoosestShare);
        WantedExcess = Math.Max(share * gap.Excess.Total, ShareOfWantedGapInFlows * wantedGap * gap.ShortestCost);
        (_lastExcess, _gapLeft) = (gap.Excess.Total, share * Math.Min(gap.RelativeGap, 1));
    }
}
