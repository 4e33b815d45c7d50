namespace LargeScale;

/// <summary>The state of a solve after a step. Its spans are valid during the callback only.</summary>
public readonly ref struct SolverProgress
{
    /// <summary>The number of steps so far, this one included.</summary>
    public int Iteration { get; internal init; }

    /// <summary>The new point.</summary>
    public ReadOnlySpan<double> X { get; internal init; }

    /// <summary>The gradient at <see cref="X"/>.</summary>
    public ReadOnlySpan<double> Gradient { get; internal init; }

    /// <summary>f at <see cref="X"/>.</summary>
    public double Value { get; internal init; }

    /// <summary>The step's change in f. It is negative, and stays accurate when two values no longer differ.</summary>
    public double Change { get; internal init; }

    /// <summary>As <see cref="SolveResult.Residual"/>. An estimate until a sensitivity has been measured.</summary>
    public double Residual { get; internal init; }

    /// <summary>‖pg(x)‖₂.</summary>
    public double ProjectedGradientNorm { get; internal init; }

    /// <summary>The accepted λ in x⁺ = P(x + λd). 1 is a full step.</summary>
    public double StepLength { get; internal init; }

    /// <summary>Whether the step was restricted to the face that it started on, rather than relaxing.</summary>
    public bool IsRestricted { get; internal init; }

    /// <summary>The number of calls of the objective so far.</summary>
    public long Evaluations { get; internal init; }

    /// <summary>The number of Hessian-vector products so far.</summary>
    public long HessianProducts { get; internal init; }

    /// <summary>The time since the solve began.</summary>
    public TimeSpan Elapsed { get; internal init; }
}
