using LargeScale.Kernels;

namespace LargeScale.Frameworks;

/// <summary>A way to find an acceptable point along a direction.</summary>
internal interface ILineSearch
{
    /// <summary>Leaves an acceptable point in <see cref="SolveState.Trial"/>, or returns null.</summary>
    /// <param name="direction">A feasible descent direction d, scaled so that λ = 1 is the first guess.</param>
    /// <param name="whole">d's slope and length.</param>
    Move? Find(ReadOnlySpan<double> direction, in Step whole);
}
