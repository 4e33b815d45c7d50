using LargeScale.Kernels;
using LargeScale.Multigrid;

namespace LargeScale;

/// <summary>
/// One algebraic multigrid cycle for a fixed sparse matrix, cut down to the free variables. It suits an objective whose
/// Hessian resembles a Laplacian on some mesh. A <see cref="QuadraticObjective"/> of that kind gets one automatically.
/// </summary>
/// <remarks>An instance serves one solve at a time.</remarks>
public sealed class MultigridPreconditioner : IPreconditioner
{
    private readonly int _dimension;
    private readonly TruncatedLevel _finest;
    private readonly Renumbering? _numbering;

    // The arguments in the hierarchy's own numbering, if it has one.
    private readonly Scratch<bool> _free = new();
    private readonly Scratch<double> _residual = new(), _result = new();

    /// <summary>Builds the coarse levels, which take two to three times the memory of the matrix.</summary>
    /// <param name="matrix">A symmetric positive definite approximation of the Hessian, with both triangles.</param>
    /// <exception cref="ArgumentException">The matrix is not symmetric, or an entry is not finite.</exception>
    public MultigridPreconditioner(CsrMatrix matrix)
        : this(Hierarchy.Build(Require.Symmetric(matrix ?? throw new ArgumentNullException(nameof(matrix)), nameof(matrix))))
    {
    }

    internal MultigridPreconditioner(Hierarchy hierarchy) =>
        (_dimension, _finest, _numbering) = (hierarchy.Finest.Matrix.Rows, new(hierarchy.Finest), hierarchy.Renumbering);

    /// <inheritdoc/>
    public void Prepare(ReadOnlySpan<double> x, ReadOnlySpan<bool> free)
    {
        Require.Length(free.Length, _dimension, nameof(free));
        _finest.SetFace(_numbering is null ? free : _numbering.Import(free, _free));
    }

    /// <inheritdoc/>
    public void Apply(ReadOnlySpan<double> residual, Span<double> result)
    {
        Require.Length(residual.Length, _dimension, nameof(residual));
        Require.Length(result.Length, _dimension, nameof(result));
        Span<double> solution = _numbering is null ? result : _result.Resize(_dimension);
        VectorKernels.Fill(0, solution);
        _finest.Cycle(_numbering is null ? residual : _numbering.Import(residual, _residual), solution);
        _numbering?.Export(solution, result);
    }
}
