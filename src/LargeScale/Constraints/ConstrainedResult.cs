using LargeScale.Frameworks;

namespace LargeScale;

/// <summary>How a solve with constraints ended. The point itself is written to the span that held the start.</summary>
/// <remarks>
/// With the gradient g, the Jacobian J, the rows' multipliers y and the bounds' z, a solution has r = g − Jᵀy − z = 0. The solve
/// has converged if each of the three residuals is at most the tolerance. Their scales have floors, which the manual gives.
/// </remarks>
public sealed class ConstrainedResult
{
    internal ConstrainedResult()
    {
    }

    /// <summary>Why the solve ended.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>Whether the stopping test holds at the returned point.</summary>
    public bool Converged => Status == SolveStatus.Converged;

    /// <summary>f at the returned point.</summary>
    public double Value { get; internal init; }

    /// <summary>The largest violation of a row, relative to that row's largest term. The bounds hold exactly.</summary>
    public double PrimalResidual => Residuals.Primal;

    /// <summary>The largest |rⱼ|, relative to the largest |gⱼ| + |Hⱼⱼxⱼ|.</summary>
    public double DualResidual => Residuals.Dual;

    /// <summary>
    /// The sum of each multiplier times the distance to its limit and of each |rⱼxⱼ|, relative to |f|. It estimates the error in
    /// f.
    /// </summary>
    public double Gap => Residuals.Gap;

    /// <summary>z: the rate at which f rises with the bound that holds each variable. It is negative at an upper bound.</summary>
    public ReadOnlyMemory<double> Multipliers { get; internal init; }

    /// <summary>y: the same for the rows' limits, in the order in which the rows were given.</summary>
    public ReadOnlyMemory<double> RowMultipliers { get; internal init; }

    /// <summary>The number of steps. For a convex quadratic program they are those of the interior method.</summary>
    public int Iterations { get; internal init; }

    /// <summary>The number of calls of the objective, those for differences included.</summary>
    public long Evaluations { get; internal init; }

    /// <summary>The time taken, with all set-up.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>The method, in words. The wording may change.</summary>
    public string Method { get; internal init; } = "";

    /// <summary>The status as a sentence, with what to do about it.</summary>
    public string Message => Status.Describe();

    internal Residuals Residuals { get; init; }

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"{Message} f = {Value}, residual {Residuals.Error:0.0e0}, {Iterations} iterations.");
}
