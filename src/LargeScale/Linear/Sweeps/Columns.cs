using LargeScale.Kernels;

namespace LargeScale.Sweeps;

/// <summary>A Hessian as coordinate descent reads it: H itself, or AᵀWA plus a ridge.</summary>
internal readonly ref struct Columns
{
    /// <summary>The columns of H or of A, as rows. Variables beyond them stand for the same columns, negated.</summary>
    public required CsrView Matrix { get; init; }

    /// <summary>Where each row of A starts, or empty if the matrix is H.</summary>
    public ReadOnlySpan<int> RowStarts { get; init; }

    /// <summary>W, or empty for ones.</summary>
    public ReadOnlySpan<double> RowWeights { get; init; }

    /// <summary>What is added to the diagonal, or empty for nothing.</summary>
    public ReadOnlySpan<double> Ridges { get; init; }

    public bool IsHessian => RowStarts.IsEmpty;

    /// <summary>The length of a column.</summary>
    public int Height => IsHessian ? Matrix.Rows : RowStarts.Length - 1;
}
