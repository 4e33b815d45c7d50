using LargeScale.Kernels;

namespace LargeScale.Sparse;

/// <summary>
/// What is derived from a matrix's values, each form made when first needed. All objectives on one matrix share them, and
/// new values get new forms, so that an instance also stands for "this matrix as it was then".
/// </summary>
/// <remarks>Threads that race to make a form make equal ones.</remarks>
internal sealed class MatrixForms
{
    private readonly long _fingerprint;
    private SparseOperator? _symmetric;
    private bool _isFinite;
    private bool? _isDominant;

    private MatrixForms(CsrMatrix matrix, long fingerprint) => (Matrix, _fingerprint) = (matrix, fingerprint);

    public CsrMatrix Matrix { get; }

    public SparseOperator Operator => field ??= new SparseOperator(Matrix);

    /// <summary>Aᵀ, with sorted rows and no repeated entry.</summary>
    public SparseOperator Transpose => field ??= new SparseOperator(CsrAssembly.Canonical(Matrix.Transpose()));

    /// <summary>The matrix with sorted rows and no repeated entry, once it is known to be symmetric.</summary>
    public SparseOperator Symmetric => _symmetric ?? RequireSymmetric("The matrix").Symmetric;

    /// <summary>Whether a symmetric matrix is diagonally dominant, which proves it positive semidefinite.</summary>
    public bool IsDominant => _isDominant ??= new Space(Matrix.Rows).IsDominant(Symmetric.Matrix.View);

    /// <summary>The matrix's forms as of its last refresh.</summary>
    public static MatrixForms Of(CsrMatrix matrix) => matrix.Forms ?? Refresh(matrix);

    /// <summary>The matrix's forms, which are new if its values have changed.</summary>
    public static MatrixForms Refresh(CsrMatrix matrix)
    {
        long fingerprint = Fingerprint.Of(matrix.Values);
        return matrix.Forms is MatrixForms forms && forms._fingerprint == fingerprint
            ? forms
            : matrix.Forms = new MatrixForms(matrix, fingerprint);
    }

    public MatrixForms RequireFinite(string name)
    {
        if (!_isFinite)
        {
            Require.Finite(Matrix.Values, name);
            _isFinite = true;
        }

        return this;
    }

    public MatrixForms RequireSymmetric(string name)
    {
        if (Matrix.Rows != Matrix.Columns)
        {
            throw new ArgumentException($"{name} must be square, but is {Matrix.Rows} by {Matrix.Columns}.", name);
        }

        if (_symmetric is null)
        {
            CsrMatrix sorted = CsrAssembly.Canonical(Matrix);
            _symmetric = CsrSymmetry.FindMismatch(sorted) is ( >= 0 and int row, int column)
                ? throw new ArgumentException(
                    $"{name} is not symmetric: entries ({row}, {column}) and ({column}, {row}) differ.", name)
                : new SparseOperator(sorted, isSymmetric: true);
        }

        return this;
    }
}
