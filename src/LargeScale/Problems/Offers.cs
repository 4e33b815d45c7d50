namespace LargeScale.Problems;

/// <summary>
/// What an objective offers beyond its values. Behaviour follows from these, and never from an objective's type.
/// </summary>
internal readonly record struct Offers
{
    /// <summary>A gradient of its own, rather than one by differences.</summary>
    public bool Gradient { get; init; }

    /// <summary>Hessian products of its own, rather than differences of gradients.</summary>
    public bool Products { get; init; }

    /// <summary>The Hessian's diagonal.</summary>
    public bool Diagonal { get; init; }

    /// <summary>The Hessian as AᵀWA plus a ridge, with the rows of a sparse A. It can be formed, at a cost.</summary>
    public bool Rows { get; init; }

    /// <summary>The Hessian as a sparse matrix: handed over, or formed from rows at little cost.</summary>
    public bool Matrix { get; init; }

    /// <summary>A constant Hessian, so that the change over a step is exactly the mean of the two end slopes.</summary>
    public bool Quadratic { get; init; }

    /// <summary>An L1 term, for which the solver sees each variable as two.</summary>
    public bool IsSplit { get; init; }

    /// <summary>Changes in f without cancellation.</summary>
    public bool ExactChange { get; init; }
}
