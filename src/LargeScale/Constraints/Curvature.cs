using LargeScale.Cholesky;
using LargeScale.Kernels;
using LargeScale.Problems;
using LargeScale.Sparse;

namespace LargeScale.Constrained;

/// <summary>
/// The Hessian of the Lagrangian at the iterate: a sparse matrix, plus a rest of which there are only products. The rest is
/// formed as well if its pattern can be guessed, or once its products have cost more than that would.
/// </summary>
internal sealed class Curvature
{
    /// <summary>A rest is formed at once up to the first of these sizes, and never beyond the second: it may be dense.</summary>
    private const int FewVariables = 100, MostFormed = 5000;

    /// <summary>Forming AᵀA with less work than this takes a hundredth of a second.</summary>
    private const double CheapForming = 1e7;

    /// <summary>Random products that estimate the rest's diagonal.</summary>
    private const int Probes = 3;

    /// <summary>A matrix is convex if adding this share of each row's size to its diagonal makes it so.</summary>
    private const double ConvexWithin = 1e-9;

    private readonly Problem _problem;
    private readonly RowCurvature? _rows;
    private readonly double[] _probe, _product, _part;
    private Point _at = new();
    private bool _isObjectiveInRest, _formsRest;
    private long _products;
    private PatternGuess? _guess;

    public Curvature(Problem problem, RowCurvature? rows)
    {
        int n = problem.Space.Length;
        (_problem, _rows, _probe, _product, _part) = (problem, rows, new double[n], new double[n], new double[n]);
        (Matrix, RestDiagonal, Diagonal) = (Empty(n), new double[n], new double[n]);
        _formsRest = n <= FewVariables || (problem.Offers.Rows && rows is null && problem.Hessian.FormingWork <= CheapForming);
    }

    /// <summary>The part that is a matrix.</summary>
    public CsrMatrix Matrix { get; private set; }

    public bool HasRest { get; private set; }

    /// <summary>A diagonal that stands in for the rest. It is not negative.</summary>
    public double[] RestDiagonal { get; }

    /// <summary>The size of the whole diagonal.</summary>
    public double[] Diagonal { get; }

    private Space Space => _problem.Space;

    /// <summary>Whether a quadratic objective's Hessian, once expanded, is positive semidefinite.</summary>
    public bool IsConvex()
    {
        if (_problem.Hessian.IsConvex)
        {
            return true;
        }

        for (int row = 0; row < Matrix.Rows; row++)
        {
            _part[row] = ConvexWithin * new Space(Matrix.View.ValuesOf(row).Length).LargestSize(Matrix.View.ValuesOf(row));
        }

        Func<bool> mayContinue = _problem.Budget.MayContinue;
        return ShiftedFactor.AnalyseSaddle(Matrix, Matrix.Rows, stabilityWorth: 1, mayContinue) is ShiftedFactor factor
            && factor.Factor(0, _part, mayContinue) != Definiteness.Unknown && factor.NegativePivots == 0;
    }

    /// <summary>
    /// Guesses the rest's pattern, unless the rest will be formed anyway or is known to be that of a regression.
    /// </summary>
    public void Guess(CsrMatrix jacobian, ReadOnlySpan<bool> isLinear) =>
        _guess = _formsRest || (_rows is null && (_problem.Offers.Matrix || _problem.Offers.Rows)) ? null
            : PatternGuess.Of(jacobian, isLinear);

    public void Expand(Point at, ReadOnlySpan<double> y)
    {
        _at = at;
        _rows?.Expand(at, y);
        Build();
    }

    /// <summary>Forms the rest if that has become worth while. True if the matrix has changed.</summary>
    public bool Reconsider()
    {
        HessianSource source = _problem.Hessian;
        double breakEven = _problem.Offers.Rows && _rows is null ? source.FormingWork / source.ProductWork
            : Space.Length <= MostFormed ? Space.Length
            : double.PositiveInfinity;
        if (_formsRest || !HasRest || _products <= breakEven)
        {
            return false;
        }

        _formsRest = true;
        Build();
        return true;
    }

    /// <summary>product = Hv.</summary>
    public void Multiply(ReadOnlySpan<double> vector, Span<double> product)
    {
        Matrix.Multiply(vector, product);
        if (HasRest)
        {
            MultiplyRest(vector, _product);
            VectorKernels.Combine(1, product, 1, _product, product);
        }
    }

    /// <summary>The vector must be 0 in the fixed variables. The product is NaN if the budget has run out.</summary>
    public void MultiplyRest(ReadOnlySpan<double> vector, Span<double> product)
    {
        _products++;
        product.Clear();
        if (_isObjectiveInRest && double.IsNaN(_problem.Hessian.Multiply(_at, vector, product)))
        {
            product.Fill(double.NaN);
        }

        if (_rows is not null && _problem.Budget.AllowsWork())
        {
            _rows.Multiply(vector, _part);
            VectorKernels.Combine(1, product, 1, _part, product);
        }
    }

    private static CsrMatrix Empty(int n) => new(n, new int[n + 1], Array.Empty<int>(), Array.Empty<double>());

    private void Build()
    {
        CsrMatrix? given = _problem.Offers.Matrix || _formsRest ? _problem.Hessian.MatrixAt(_at)?.Symmetric.Matrix : null;
        (Matrix, _isObjectiveInRest) = (given ?? Empty(Space.Length), given is null);
        HasRest = _isObjectiveInRest || _rows is not null;
        Array.Clear(RestDiagonal);
        if (HasRest && _formsRest && Space.Length <= MostFormed)
        {
            (Matrix, HasRest) = (FormWhole(), false);
        }
        else if (HasRest && _guess?.Form(MultiplyRest, _problem.Box) is CsrMatrix rest)
        {
            (Matrix, HasRest) = (CsrAssembly.Sum(Matrix, rest), false);
        }
        else if (HasRest)
        {
            _guess = null;
            EstimateRestDiagonal();
        }

        SparseKernels.Diagonal(Matrix.View, Diagonal);
        for (int i = 0; i < Diagonal.Length; i++)
        {
            Diagonal[i] = Math.Abs(Diagonal[i]) + RestDiagonal[i];
        }

        _products = 0;
    }

    /// <summary>
    /// A column at a time. What does not depend on a variable differs by exactly 0, so the matrix stays sparse.
    /// </summary>
    private CsrMatrix FormWhole()
    {
        var entries = new SymmetricEntries(Space.Length);
        double[] column = new double[Space.Length];
        Array.Clear(_probe);
        for (int j = 0; j < column.Length; _probe[j++] = 0)
        {
            _probe[j] = IsFixed(j) ? 0 : 1;
            Multiply(_probe, column);
            for (int i = 0; i < column.Length; i++)
            {
                entries.AddHalves(i, j, IsFixed(i) ? 0 : column[i]);
            }
        }

        return entries.ToMatrix();
    }

    /// <summary>The rows' norms, by products with random signs. That is exact for a separable function.</summary>
    private void EstimateRestDiagonal()
    {
        if (_rows is null && _problem.Offers.Diagonal)
        {
            _problem.Hessian.GetDiagonal(_at, RestDiagonal);
            VectorKernels.Multiply(Probes, RestDiagonal, RestDiagonal, RestDiagonal);
        }
        else
        {
            for (int probe = 0; probe < Probes; probe++)
            {
                for (int i = 0; i < _probe.Length; i++)
                {
                    _probe[i] = IsFixed(i) ? 0 : Math.Sign(Jitter.At(i, probe));
                }

                MultiplyRest(_probe, _product);
                VectorKernels.Multiply(1, _product, _product, _product);
                VectorKernels.Combine(1, RestDiagonal, 1, _product, RestDiagonal);
            }
        }

        foreach (ref double entry in RestDiagonal.AsSpan())
        {
            entry = double.IsFinite(entry) ? Math.Sqrt(entry / Probes) : 0;
        }
    }

    private bool IsFixed(int i) => _problem.Box.Lower[i] == _problem.Box.Upper[i];
}
