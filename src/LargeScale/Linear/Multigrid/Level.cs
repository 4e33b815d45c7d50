using LargeScale.Kernels;
using LargeScale.Sparse;

namespace LargeScale.Multigrid;

/// <summary>One matrix of a multigrid hierarchy, with the vectors that a cycle needs on it.</summary>
internal sealed class Level
{
    public Level(CsrMatrix matrix, bool isFinest)
    {
        (Matrix, IsFinest, Order) = (matrix, isFinest, new SweepOrder(matrix));
        (Weights, Residual) = (NewVector(), NewVector());

        // The caller of a cycle brings the finest level's own vectors.
        (Solution, RightSide) = isFinest ? ([], []) : (NewVector(), NewVector());
        RelaxationKernels.InvertDiagonal(matrix.View, Weights);
    }

    public CsrMatrix Matrix { get; }

    public Space Space => new(Matrix.Rows);

    /// <inheritdoc cref="Multigrid.Components.Find"/>
    public required byte[] Components { get; init; }

    public bool IsFinest { get; }

    public SweepOrder Order { get; }

    /// <summary>1/Aᵢᵢ, or 0 where the diagonal is not positive.</summary>
    public double[] Weights { get; }

    public double[] Solution { get; }

    public double[] RightSide { get; }

    public double[] Residual { get; }

    /// <summary>Null on the coarsest level.</summary>
    public Transfer? Transfer { get; set; }

    public double[] NewVector() => LargeArray.Allocate<double>(Matrix.Rows);
}
