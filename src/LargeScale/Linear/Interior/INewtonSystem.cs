namespace LargeScale.Interior;

/// <summary>
/// The linear algebra of an interior method, which is all that differs between a box, general rows and a network. Rows Ex = e
/// have multipliers y. The gradient of the Lagrangian has the term −Eᵀy, and a whole step restores the rows.
/// </summary>
internal interface INewtonSystem
{
    int Rows => 0;

    /// <summary>How many more solves are worth trying, to get a longer step from one factorisation.</summary>
    int Correctors => 0;

    /// <summary>The gradient of the model's Lagrangian. The steps that follow start from this point.</summary>
    void GetGradient(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> gradient);

    /// <summary>
    /// Tells the gap before a step, and over how many pairs it is spread. Accuracy need be no more than it calls for.
    /// </summary>
    void NoteGap(double gap, double pairs)
    {
        // A box's solves are exact.
    }

    /// <summary>Prepares for solves with H + diag(barrier). An infinite entry holds its variable.</summary>
    /// <returns>False if that matrix is not positive semidefinite along the rows, or the work may not go on.</returns>
    bool TryFactor(ReadOnlySpan<double> barrier);

    /// <summary>
    /// Replaces a right-hand side by the step in x, and writes the step in y. It fails as a factorisation does.
    /// </summary>
    /// <param name="step">The right-hand side, and then the step.</param>
    /// <param name="multiplierStep">A guess, and then the step.</param>
    /// <param name="isRough">Whether the step only guides the next solve, and so needs few digits.</param>
    bool TrySolve(Span<double> step, Span<double> multiplierStep, bool isRough);
}
