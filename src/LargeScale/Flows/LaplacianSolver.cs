using LargeScale.Cholesky;
using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Flows;

/// <summary>
/// Conjugate gradients on a run of Laplacians. The preconditioner starts as the diagonal, which suits a graph in which all nodes
/// are near each other. As solves get dear it becomes an exact factor if the graph has small cuts, and else ever fuller
/// approximate ones.
/// </summary>
internal sealed class LaplacianSolver(Incidence incidence, Budget budget)
{
    /// <summary>An exact factor's diagonal is raised by this share, which keeps its pivots above their rounding.</summary>
    private const double LeakShare = 1e-14;

    /// <summary>
    /// A mesh's factorisation costs about so many entries of a product for the cube of its width, and for each entry.
    /// </summary>
    private const double WidthWork = 0.5, EntryWork = 40;

    /// <summary>An exact factor is taken at once if it costs no more than this work and so many iterations.</summary>
    private const double SlightWork = 1e6, FewIterations = 60;

    /// <summary>A graph whose factor is put at less work than this takes no time to analyse.</summary>
    private const double QuickWork = 3e7;

    /// <summary>
    /// Building an approximate factor costs so many entries of a product for each of the Laplacian's, and of its own.
    /// </summary>
    private const double LoadWork = 10, SampleWork = 100;

    /// <summary>
    /// The first approximate factor leaves out edges below this share of the diagonal. Each next one divides that so, down to the
    /// last.
    /// </summary>
    private const double FirstWeakShare = 0.1, Filling = 10, LeastWeakShare = 1e-6;

    /// <summary>One factorisation's solves may always cost so many products.</summary>
    private const double AllowedProducts = 80;

    /// <summary>
    /// Solves get dearer as the gap closes. So many times today's cost is worth an exact factor, and ends a solve.
    /// </summary>
    private const double Outlook = 3;

    /// <summary>A solve ends after so many iterations with an exact factor, or with any other.</summary>
    private const int MostRefinements = 30, MostIterations = 2000;

    private readonly double[] _diagonal = new double[incidence.Nodes];
    private readonly double[] _inverses = new double[incidence.Nodes], _residual = new double[incidence.Nodes];
    private readonly double[] _p = new double[incidence.Nodes], _q = new double[incidence.Nodes];
    private readonly double[] _z = new double[incidence.Nodes];
    private ShiftedFactor? _exact;
    private ApproximateCholesky? _approximate;
    private bool _isAnalysed;
    private double _weakShare = double.NaN, _exactWork = double.NaN, _spent, _leak;

    private bool IsExact => _exact is not null;

    /// <summary>The cost of a factorisation, in the time of one entry of a product.</summary>
    private double FactorWork => _exact?.FactorWork ?? (_approximate is null ? 0 : ApproximateWork);

    public string Method =>
        IsExact ? "Cholesky" : _approximate is null ? "conjugate gradients" : "conjugate gradients with approximate Cholesky";

    /// <summary>What the last factorisation and its solves have cost so far.</summary>
    public double StepWork => FactorWork + _spent;

    private CsrMatrix Laplacian => incidence.Laplacian;

    private Space Space => new(incidence.Nodes);

    private double IterationWork =>
        Laplacian.NonZeros + (6.0 * Space.Length) + (_exact?.SolveWork ?? (2.0 * _approximate?.Length) ?? 0);

    /// <summary>What one factorisation's solves may cost before a stronger preconditioner is worth its price.</summary>
    private double Allowance => IsExact ? double.PositiveInfinity
        : Math.Max(AllowedProducts * Laplacian.NonZeros, 2 * ApproximateWork);

    private double ApproximateWork => (LoadWork * Laplacian.NonZeros) + (SampleWork * (_approximate?.Length ?? 0));

    /// <summary>Takes up the arcs' weights, and a conductance from each node to the ground.</summary>
    public void Factor(ReadOnlySpan<double> weights, double leak)
    {
        incidence.Weigh(weights, _leak = leak, _diagonal);
        _diagonal.CopyTo(_inverses, 0);
        Space.InvertSizes(_inverses);
        if (double.IsNaN(_exactWork))
        {
            TryAdoptExact(SlightWork + (FewIterations * IterationWork));
        }
        else if (_spent > Allowance)
        {
            Strengthen();
        }

        Precondition();
    }

    /// <summary>Improves y until the norm of r = b − Ly and rᵀD⁻¹r meet their goals, or rounding or the budget ends it.</summary>
    public void Solve(ReadOnlySpan<double> b, Span<double> y, double goal, double energyGoal)
    {
        while (!TryIterate(b, y, goal, energyGoal))
        {
            Strengthen();
            Precondition();
        }
    }

    /// <summary>False if it gave up, for the sake of a stronger preconditioner.</summary>
    private bool TryIterate(ReadOnlySpan<double> b, Span<double> y, double goal, double energyGoal)
    {
        bool hasGuess = Space.LargestSize(y) > 0;
        if (hasGuess)
        {
            Space.MultiplyLaplacian(Laplacian.View, _leak, y, _q);
        }

        b.CopyTo(_residual);
        ResidualNorms norms = Space.UpdateResidual(_inverses, 1, hasGuess ? _q : y, _residual);
        (double energy, double length) = (double.PositiveInfinity, 0);
        Array.Clear(_p);
        for (int left = IsExact ? MostRefinements : MostIterations; left > 0
            && (norms.Squared > goal * goal || norms.Weighted > energyGoal) && budget.AllowsWork(); left--)
        {
            if (_spent > Outlook * Allowance && !(_weakShare < LeastWeakShare))
            {
                VectorKernels.Combine(1, y, length, _p, y);
                return false;
            }

            double last = energy;
            if (IsExact || _approximate is not null)
            {
                _exact?.Solve(_residual, _z);
                _approximate?.Solve(_residual, _z);
                energy = Space.Dot(_residual, _z);
                ConjugateGradientKernels.Advance(length, energy / last, _z, _p, y);
            }
            else
            {
                energy = norms.Weighted;
                ConjugateGradientKernels.AdvanceScaled(length, energy / last, _inverses, _residual, _p, y);
            }

            length = energy / Space.MultiplyLaplacian(Laplacian.View, _leak, _p, _q);
            if (!(length > 0 && double.IsFinite(length)))
            {
                return true;
            }

            norms = Space.UpdateResidual(_inverses, length, _q, _residual);
            Spend(IterationWork);
        }

        VectorKernels.Combine(1, y, length, _p, y);
        return true;
    }

    private void Strengthen()
    {
        if (!TryAdoptExact(Outlook * (_spent + ApproximateWork)))
        {
            _weakShare = _approximate is null ? FirstWeakShare : _weakShare / Filling;
            _approximate ??= new ApproximateCholesky(Laplacian);
        }
    }

    private bool TryAdoptExact(double mostWork)
    {
        if (double.IsNaN(_exactWork))
        {
            _exactWork = (WidthWork * Math.Pow(Dissection.Width(Laplacian), 3)) + (EntryWork * Laplacian.NonZeros);
        }

        // The width overrates a graph that is much like a tree, so a small or very sparse one is analysed all the same.
        bool isQuick = _exactWork <= QuickWork || (_spent > 0 && Ordering.IsNearlyForest(Laplacian));
        if (_exactWork <= mostWork || (isQuick && !_isAnalysed))
        {
            ShiftedFactor? factor = ShiftedFactor.Analyse(Laplacian, budget.MayContinue);
            (_exactWork, _isAnalysed) = (factor?.FactorWork ?? double.PositiveInfinity, true);
            (_exact, _approximate) = _exactWork <= mostWork ? (factor, null) : (_exact, _approximate);
        }

        return IsExact;
    }

    private void Precondition()
    {
        VectorKernels.Scale(1 + LeakShare, _diagonal, _z);
        _exact?.Factor(_z, budget.MayContinue);
        _approximate?.Factor(_leak, _diagonal, _weakShare, budget.MayContinue);
        budget.Work += FactorWork;
        _spent = 0;
    }

    private void Spend(double work) => (_spent, budget.Work) = (_spent + work, budget.Work + work);
}
