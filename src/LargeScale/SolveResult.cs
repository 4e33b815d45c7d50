using LargeScale.Frameworks;

namespace LargeScale;

/// <summary>How a solve ended. The point itself is written to the span that held the start.</summary>
public readonly struct SolveResult
{
    /// <summary>Why the solve ended.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>Whether the stopping test holds at the returned point.</summary>
    public bool Converged => Status == SolveStatus.Converged;

    /// <summary>f at the returned point.</summary>
    public double Value { get; internal init; }

    /// <summary>
    /// The projected gradient relative to its <see cref="ToleranceScale"/>: what the tolerance is compared with. Against
    /// the sensitivity it is an estimate if a limit ended the solve.
    /// </summary>
    public double Residual { get; internal init; }

    /// <summary>‖pg(x)‖₂ at the returned point, in the units of f.</summary>
    public double ProjectedGradientNorm { get; internal init; }

    /// <summary>The number of steps taken, relaxing and restricted.</summary>
    public int Iterations { get; internal init; }

    /// <summary>The number of calls of the objective, those for differences included.</summary>
    public long Evaluations { get; internal init; }

    /// <summary>The number of Hessian-vector products.</summary>
    public long HessianProducts { get; internal init; }

    /// <summary>The time taken, with all set-up.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>
    /// Each variable's bound multiplier: the rate at which f rises as the bound that holds the variable is raised. It is
    /// positive at a lower bound, negative at an upper one and 0 elsewhere. The solver's next solve overwrites it.
    /// </summary>
    public ReadOnlyMemory<double> Multipliers { get; internal init; }

    /// <summary>The framework and directions that the solve ended with, in words. The wording may change.</summary>
    public string Method => Plan.ToString();

    /// <summary>A reason to doubt an answer that has converged, with what to do about it; or null.</summary>
    public string? Warning => DoubtfulResidual is double scaled
        ? FormattableString.Invariant($"The tolerance is met, but the scaled residual is large ({scaled:0.0e0}): ")
            + "a few stiff rows dominate the gradient and hide the error in the others. Leave the tolerance unset, or tighten it."
        : null;

    internal Plan Plan { get; init; }

    /// <summary>The scaled residual, if it is far above the tolerance.</summary>
    internal double? DoubtfulResidual { get; init; }

    /// <summary>The status as a sentence, with what to do about it.</summary>
    public string Message => Status.Describe();

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"{Message} f = {Value}, residual {Residual:0.0e0}, {Iterations} iterations.");
}
