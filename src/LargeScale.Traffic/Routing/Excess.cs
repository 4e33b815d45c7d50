namespace LargeScale.Traffic;

/// <summary>What trips pay above their shortest paths. No term of these sums is negative, so they do not cancel.</summary>
/// <param name="Total">At the present route flows.</param>
/// <param name="OfBestRoutes">If each pair took its best known route: the part that only new routes can remove.</param>
/// <param name="Resolution">One unit of the metric for each trip: about what rounding to whole numbers can hide.</param>
internal readonly record struct Excess(double Total, double OfBestRoutes, double Resolution)
{
    public static Excess operator +(Excess left, Excess right) =>
        new(left.Total + right.Total, left.OfBestRoutes + right.OfBestRoutes, left.Resolution + right.Resolution);
}
