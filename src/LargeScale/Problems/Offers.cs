namespace LargeScale.Problems;

/// <summary>What an objective offers beyond its values. Behaviour follows from these, and never from an objective's type.</summary>
internal readonly record struct Offers
{
    /// <summary>A gradient of its own, rather than one by differences.</summary>
    public bool Gradient { get; init; }

    /// <summary>Hessian products of its own, rather than differences of gradients.</summary>
    public bool Products { get; init; }

    /// <summary>The Hessian's diagonal.</summary>
    public bool Diagonal { get; init; }

    /// <summary>The Hessian as a sparse matrix.</summary>
    public bool Matrix { get; init; }

    /// <summary>A constant Hessian, so that the change over a step is exactly the mean of the two end slopes.</summary>
    public bool Quadratic { get; init; }

    /// <summary>Changes in f without cancellation.</summary>
    public bool ExactChange { get; init; }
}
