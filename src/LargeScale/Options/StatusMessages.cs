namespace LargeScale;

internal static class StatusMessages
{
    /// <summary>The status as a sentence, with what to do about it.</summary>
    public static string Describe(this SolveStatus status) => status switch
    {
        SolveStatus.Converged => "Converged.",
        SolveStatus.IterationLimit => "Stopped at the iteration limit.",
        SolveStatus.EvaluationLimit => "Stopped at the evaluation limit.",
        SolveStatus.TimeLimit => "Stopped at the time limit.",
        SolveStatus.Cancelled => "Cancelled.",
        SolveStatus.StoppedByCallback => "Stopped by the progress callback.",
        SolveStatus.PrecisionLimit => "Stopped at the limit of precision: rounding errors prevent a smaller residual.",
        SolveStatus.LineSearchFailed =>
            "The line search failed: f does not fall where its gradient says that it must, or is not finite there. "
            + "Run DerivativeChecker.CheckGradient at the returned point.",
        SolveStatus.Unbounded => "The problem is unbounded: f falls without limit.",
        SolveStatus.ValueIsNaN => "f is NaN at the start.",
        SolveStatus.ValueIsInfinite => "f is infinite at the start.",
        SolveStatus.GradientIsNotFinite => "The gradient is NaN or infinite at the start.",
        SolveStatus.Infeasible => "The problem is infeasible: no point meets the constraints.",
        _ => "No solve has run.",
    };
}
