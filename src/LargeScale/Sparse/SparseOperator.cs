using LargeScale.Kernels;

namespace LargeScale.Sparse;

/// <summary>The products of a matrix that will be applied many times, in whichever storage is faster for it.</summary>
internal sealed class SparseOperator(CsrMatrix matrix, bool isSymmetric = false)
{
    /// <summary>A shorter operand stays in the last-level cache, where prefetching does as well as tiles do.</summary>
    private const int LeastTiledColumns = 1 << 21;

    private readonly Lazy<TiledProduct?> _tiles =
        new(() => matrix.IsScattered && matrix.Columns >= LeastTiledColumns && Tiles.Suit(matrix)
            ? new TiledProduct(matrix, isSymmetric)
            : null);

    public CsrMatrix Matrix => matrix;

    private Space Space => new(matrix.Rows);

    /// <summary>y = Ax.</summary>
    public void Multiply(ReadOnlySpan<double> x, Span<double> y)
    {
        if (_tiles.Value is TiledProduct tiles)
        {
            tiles.Multiply(x, y);
        }
        else
        {
            SparseKernels.Multiply(matrix.View, x, y);
        }
    }

    /// <inheritdoc cref="SparseKernels.Curvature"/>
    public double Curvature(ReadOnlySpan<double> x, Span<double> y)
    {
        if (_tiles.Value is not TiledProduct tiles)
        {
            return Space.Curvature(matrix.View, x, y);
        }

        tiles.Multiply(x, y);
        return Space.Dot(x, y);
    }

    /// <inheritdoc cref="SparseKernels.Quadratic"/>
    public double Quadratic(ReadOnlySpan<double> c, ReadOnlySpan<double> x, Span<double> gradient)
    {
        if (_tiles.Value is null)
        {
            return Space.Quadratic(matrix.View, c, x, gradient);
        }

        double value = (Curvature(x, gradient) / 2) + Space.Dot(c, x);
        VectorKernels.Combine(1, gradient, 1, c, gradient);
        return value;
    }
}
