namespace LargeScale.Traffic;

/// <summary>The cost of all trips, and how much of it lies above their shortest paths.</summary>
internal readonly record struct GapMeasure(double TotalCost, Excess Excess)
{
    private const double NegligibleGap = 1e-14;

    public double ShortestCost => Math.Max(TotalCost - Excess.Total, 0);

    /// <summary>Where costs span so many digits that the search's own rounding matters, no smaller gap is claimed.</summary>
    public double RelativeGap
    {
        get
        {
            var excess = Math.Max(Excess.Total, Excess.Resolution > NegligibleGap * TotalCost ? Excess.Resolution : 0);
            return excess > 0 && TotalCost > 0 ? excess / ShortestCost : 0;
        }
    }
}
