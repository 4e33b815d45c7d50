using LargeScale.Kernels;
using LargeScale.Sparse;

namespace LargeScale.Cholesky;

/// <summary>The analysis of a symmetric matrix, and then factorisations of it plus a diagonal.</summary>
internal sealed class ShiftedFactor
{
    private readonly Supernodes _supernodes;
    private readonly double[] _diagonal, _shifted;
    private CsrMatrix _matrix;

    private ShiftedFactor(CsrMatrix matrix, Supernodes supernodes)
    {
        (_matrix, _supernodes) = (matrix, supernodes);
        (_diagonal, _shifted) = (LargeArray.Allocate<double>(matrix.Rows), LargeArray.Allocate<double>(matrix.Rows));
        SparseKernels.Diagonal(matrix.View, _diagonal);
    }

    /// <inheritdoc cref="FrontSize.Work"/>
    public double FactorWork => _supernodes.Work;

    /// <summary>The cost of a solve, in the same unit: two passes over the factor.</summary>
    public double SolveWork => 6.0 * _supernodes.Length;

    /// <summary>It takes its memory when first used, so that a cost can be looked at and declined.</summary>
    private SparseCholesky Cholesky => field ??= new SparseCholesky(_matrix, _supernodes);

    /// <summary>Null if the factor would not fit in memory, or the work may not go on.</summary>
    public static ShiftedFactor? Analyse(CsrMatrix matrix, Func<bool> mayContinue)
    {
        matrix = CsrSymmetry.WithSymmetricPattern(matrix);
        return Ordering.Choose(matrix, mayContinue) is EliminationTree tree && new Supernodes(tree) is var fronts
            && SparseCholesky.Fits(fronts)
            ? new ShiftedFactor(matrix, fronts)
            : null;
    }

    /// <summary>Takes up another matrix's values. False if its pattern differs.</summary>
    public bool TryRefill(CsrMatrix matrix)
    {
        matrix = CsrSymmetry.WithSymmetricPattern(matrix);
        if (!matrix.RowStarts.SequenceEqual(_matrix.RowStarts) || !matrix.ColumnIndices.SequenceEqual(_matrix.ColumnIndices))
        {
            return false;
        }

        SparseKernels.Diagonal((_matrix = matrix).View, _diagonal);
        return true;
    }

    /// <summary>Factorises A + damping·diag(A) + diag(shift). An infinite shift holds its variable at 0.</summary>
    public Definiteness Factor(double damping, ReadOnlySpan<double> shift, Func<bool> mayContinue)
    {
        VectorKernels.Combine(1 + damping, _diagonal, 1, shift, _shifted);
        return Cholesky.Factor(_matrix.Values, _shifted, mayContinue);
    }

    /// <inheritdoc cref="SparseCholesky.Solve"/>
    public void Solve(ReadOnlySpan<double> b, Span<double> x) => Cholesky.Solve(b, x);
}
