namespace LargeScale.Problems;

/// <summary>
/// A built-in objective with a constant Hessian. Its change over a step p is exactly the mean of the two end slopes,
/// and it is defined everywhere.
/// </summary>
internal interface IQuadratic : IHessianProduct, IHessianDiagonal
{
    int Dimension { get; }

    /// <summary>product = Hv. Returns vᵀHv from the same pass.</summary>
    double Curvature(ReadOnlySpan<double> vector, Span<double> product);
}
