namespace LargeScale.Traffic;

/// <summary>The cost of all trips, and how much of it lies above their shortest paths.</summary>
/// <param name="TotalCost">At the present flows.</param>
/// <param name="Excess">The part above shortest paths.</param>
/// <param name="Resolution">One unit of the metric for each trip: about what rounding to whole numbers can hide.</param>
internal readonly record struct GapMeasure(double TotalCost, double Excess, double Resolution)
{
    private const double NegligibleGap = 1e-14;

    public double ShortestCost => Math.Max(TotalCost - Excess, 0);

    /// <summary>Where costs span so many digits that the search's own rounding matters, no smaller gap is claimed.</summary>
    public double RelativeGap
    {
        get
        {
            var excess = Math.Max(Excess, Resolution > NegligibleGap * TotalCost ? Resolution : 0);
            return excess > 0 && TotalCost > 0 ? excess / ShortestCost : 0;
        }
    }
}
