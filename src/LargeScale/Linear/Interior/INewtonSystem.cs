namespace LargeScale.Interior;

/// <summary>
/// The linear algebra of an interior method, which is all that differs between a box and further linear rows. A system with
/// rows Ex = e keeps their multipliers y itself: it adds Eᵀy to the gradient, and its steps restore the rows.
/// </summary>
internal interface INewtonSystem
{
    /// <summary>The gradient of the model, or of its Lagrangian, at x.</summary>
    void GetGradient(ReadOnlySpan<double> x, Span<double> gradient);

    /// <summary>Prepares for solves with H + diag(barrier). An infinite entry holds its variable.</summary>
    /// <returns>False if that matrix is not positive semidefinite, or the work may not go on.</returns>
    bool TryFactor(ReadOnlySpan<double> barrier);

    /// <summary>Replaces a right-hand side by the step in x.</summary>
    void Solve(Span<double> vector);

    /// <summary>Moves the system's own multipliers by this share of the last step that it solved for.</summary>
    void Advance(double length)
    {
        // A box has none.
    }
}
