namespace LargeScale;

/// <summary>What a row costs, with t = aᵀx its prediction and b its target.</summary>
public enum Loss
{
    /// <summary>½(t − b)².</summary>
    Squares,

    /// <summary>ln(1 + eᵗ) − bt. A target is a probability, or −1 for 0, so that labels of ±1 cost ln(1 + e⁻ᵇᵗ).</summary>
    Logistic,

    /// <summary>eᵗ − bt, for counts b ≥ 0.</summary>
    Poisson,

    /// <summary>½(t − b)² up to a distance δ, and δ(|t − b| − ½δ) beyond it.</summary>
    Huber,
}

/// <summary>The terms of a <see cref="RegressionObjective"/>. The default is plain least squares.</summary>
public sealed record RegressionTerms
{
    /// <summary>What a row costs.</summary>
    public Loss Loss { get; init; }

    /// <summary>δ of <see cref="Loss.Huber"/>, above 0. The default is 1.</summary>
    public double HuberThreshold { get; init; } = 1;

    /// <summary>A factor w ≥ 0 on each row's loss, or empty for ones.</summary>
    public ReadOnlyMemory<double> Weights { get; init; }

    /// <summary>c of the term cᵀx, with an entry for each column of A; or empty for none.</summary>
    public ReadOnlyMemory<double> Linear { get; init; }

    /// <summary>ρ ≥ 0 of the term ½ρ‖x‖₂².</summary>
    public double Ridge { get; init; }

    /// <summary>λ ≥ 0 of the term λ‖x‖₁. Variables that it sets to zero are exactly zero.</summary>
    public double L1 { get; init; }

    /// <summary>Whether one more variable, the last, is added to every prediction. No penalty applies to it.</summary>
    public bool HasIntercept { get; init; }
}
