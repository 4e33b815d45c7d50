namespace LargeScale.Steps;

/// <summary>A second solver, for a direction that poses a box problem of its own.</summary>
internal interface IBoxSolver
{
    /// <summary>Lowers a model from x. False if it took no step.</summary>
    bool TryImprove(
        IObjective model, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, Span<double> x, SolverOptions options);
}
