using LargeScale.Kernels;
using LargeScale.Sparse;

namespace LargeScale.Problems;

/// <summary>
/// The problem of one solve. It alone knows the objective: it states what that offers, makes every call of it, and counts
/// the calls against the budget.
/// </summary>
internal sealed class Problem
{
    /// <summary>Stands in for an infinite slope, and leaves room for the sums that it enters.</summary>
    private const double SteepestSlope = 1e300;

    private readonly Scratch<double> _lower = new(), _upper = new();
    private readonly DifferencedGradient _gradientDifferences;
    private readonly HessianDifferences _hessianDifferences;
    private Calls _calls;
    private MatrixForms? _matrix;
    private long _stamps;
    private long _preparedAt;
    private long _matrixAt;

    public Problem() => (_gradientDifferences, _hessianDifferences) = (new(this), new(this));

    public Offers Offers { get; private set; }

    public SolverOptions Options { get; private set; } = SolverOptions.Default;

    public Budget Budget { get; } = new();

    public Space Space { get; private set; }

    public Box Box => new(_lower.Span, _upper.Span);

    /// <summary>The user's preconditioner: that of the options, or the objective itself.</summary>
    public IPreconditioner? Preconditioner { get; private set; }

    /// <summary>The noise in f as a share of f, where differencing has measured it. Otherwise 0.</summary>
    public double RelativeNoise => _gradientDifferences.Noise;

    /// <summary>Whether f is known to be convex.</summary>
    public bool IsConvex => _calls.Squares is not null || (Offers.Quadratic && _matrix is { IsDominant: true });

    /// <summary>Whether f is known to have a least value.</summary>
    public bool IsBoundedBelow => _calls.Squares is not null;

    /// <summary>Takes up a problem, and writes the projected start to a point.</summary>
    /// <exception cref="ArgumentException">The box, the start or the objective's matrix is faulty.</exception>
    public void Begin(Objective objective, in Box box, ReadOnlySpan<double> x, Point start, SolverOptions options)
    {
        Require.Box(box.Lower, box.Upper, x);
        (_calls, Options, Space) = (new Calls(objective), options, new Space(x.Length));
        VectorKernels.Copy(box.Lower, _lower.Resize(x.Length));
        VectorKernels.Copy(box.Upper, _upper.Resize(x.Length));
        start.Resize(x.Length);
        StepKernels.Project(box, x, start.X);

        Preconditioner = options.Preconditioner ?? objective.Instance as IPreconditioner;
        (Preconditioner as MultigridPreconditioner)?.Refresh();
        Offers = new Offers
        {
            Gradient = objective.Value is null,
            Products = _calls.Products is not null || _calls.Sparse is not null,
            Diagonal = _calls.Diagonal is not null || _calls.Sparse is not null,
            Matrix = _calls.Sparse is not null,
            Quadratic = _calls.Squares is not null || _calls.Sparse is { IsQuadratic: true },
            ExactChange = _calls.Change is not null,
        };
        _calls.Squares?.BeginSolve(x.Length);
        _matrix = Offers.Quadratic && _calls.Sparse is ISparseHessian sparse ? Fetch(sparse, start).RequireFinite("Hessian") : null;
        _gradientDifferences.Begin(objective.Value);
        _hessianDifferences.Begin();
    }

    /// <summary>Lets go of the user's objects, which an idle solver has no business keeping alive.</summary>
    public void End()
    {
        (_calls, _matrix, Preconditioner, Options) = (default, null, null, SolverOptions.Default);
        _gradientDifferences.Begin(null);
        Budget.End();
    }

    /// <summary>Evaluates the start. Its value is owed even if the budget cannot pay for a differenced gradient.</summary>
    /// <returns>Whether the gradient is known.</returns>
    public bool EvaluateStart(Point start)
    {
        if (Evaluate(start, start))
        {
            return true;
        }

        start.Gradient.Clear();
        start.Arrival = new Arrival(0, double.NaN, double.NaN, 0, IsFinite: true);
        return false;
    }

    /// <summary>Fills in what is known at a point's x, unless the budget has run out.</summary>
    /// <param name="point">The point.</param>
    /// <param name="from">The start of the step that its slope is measured along.</param>
    public bool TryEvaluate(Point point, Point from) => Budget.AllowsEvaluation() && Evaluate(point, from);

    /// <summary>f(to) − f(from) as the objective computes it, right after <paramref name="to"/> was evaluated.</summary>
    public double ExactChange(Point from, Point to) => _calls.Change?.Change(from.X, to.X) ?? to.Value - from.Value;

    /// <summary>product = Hv at a point. Returns vᵀHv, which is NaN if the budget has run out.</summary>
    public double Multiply(Point at, ReadOnlySpan<double> vector, Span<double> product)
    {
        if (!Budget.AllowsWork())
        {
            return double.NaN;
        }

        Budget.HessianProducts++;
        if (_calls.Squares is LeastSquaresObjective squares)
        {
            return squares.Curvature(vector, product);
        }

        if (MatrixAt(at) is MatrixForms matrix)
        {
            return matrix.Symmetric.Curvature(vector, product);
        }

        if (_calls.Products is not IHessianProduct products)
        {
            return _hessianDifferences.TryMultiply(at, vector, product) ? Space.Dot(vector, product) : double.NaN;
        }

        if (_preparedAt != at.Stamp)
        {
            products.PrepareHessian(at.X);
            _preparedAt = at.Stamp;
        }

        products.MultiplyHessian(vector, product);
        return Space.Dot(vector, product);
    }

    /// <summary>Writes the Hessian's diagonal at a point, or ones if it is not on offer.</summary>
    public void GetDiagonal(Point at, Span<double> diagonal)
    {
        if (MatrixAt(at) is MatrixForms matrix)
        {
            SparseKernels.Diagonal(matrix.Symmetric.Matrix.View, diagonal);
        }
        else if (_calls.Diagonal is IHessianDiagonal objective)
        {
            objective.GetHessianDiagonal(at.X, diagonal);
        }
        else
        {
            VectorKernels.Fill(1, diagonal);
        }
    }

    /// <summary>The Hessian's matrix at a point, or null if it is not on offer. The next point may overwrite its values.</summary>
    public MatrixForms? MatrixAt(Point at)
    {
        if (!Offers.Quadratic && _matrixAt != at.Stamp && _calls.Sparse is ISparseHessian sparse)
        {
            (_matrix, _matrixAt) = (Fetch(sparse, at), at.Stamp);
        }

        return _matrix;
    }

    private MatrixForms Fetch(ISparseHessian objective, Point at)
    {
        CsrMatrix matrix = objective.GetHessian(at.X) ?? throw new ArgumentException("The objective gave a null Hessian.");
        Require.Length(Space.Length, matrix.Rows, "x");
        return MatrixForms.Refresh(matrix).RequireSymmetric("Hessian");
    }

    private bool Evaluate(Point point, Point from)
    {
        point.Stamp = ++_stamps;
        if (Offers.Gradient)
        {
            Budget.Evaluations++;
            point.Value = _calls.Objective.Evaluate(point.X, point.Gradient);
        }
        else if (!_gradientDifferences.TryEvaluate(point))
        {
            return false;
        }

        point.Arrival = Space.Arrive(Box, from.X, point.X, point.Gradient);
        if (!point.Arrival.IsFinite)
        {
            TameHeldGradient(point);
            point.Arrival = Space.Arrive(Box, from.X, point.X, point.Gradient);
        }

        return true;
    }

    /// <summary>
    /// An infinite slope that presses a variable against its bound, as √x has at 0, is no fault, and nor is any slope of a
    /// fixed variable. Finite numbers stand in for them, which a step of zero leaves out of every sum.
    /// </summary>
    private void TameHeldGradient(Point point)
    {
        Span<double> x = point.X, g = point.Gradient;
        Box box = Box;
        for (int i = 0; i < x.Length; i++)
        {
            if (!double.IsFinite(g[i]) && (box.Binds(i, x[i], g[i]) || box.Lower[i] == box.Upper[i]))
            {
                g[i] = double.IsNaN(g[i]) ? 0 : Math.CopySign(SteepestSlope, g[i]);
            }
        }
    }

    /// <summary>The objective under each interface that it has. These are the solver's only tests of its type.</summary>
    private readonly struct Calls(Objective objective)
    {
        public readonly Objective Objective = objective;
        public readonly IHessianProduct? Products = objective.Instance as IHessianProduct;
        public readonly IHessianDiagonal? Diagonal = objective.Instance as IHessianDiagonal;
        public readonly ISparseHessian? Sparse = objective.Instance as ISparseHessian;
        public readonly IExactChange? Change = objective.Instance as IExactChange;
        public readonly LeastSquaresObjective? Squares = objective.Instance as LeastSquaresObjective;
    }
}
