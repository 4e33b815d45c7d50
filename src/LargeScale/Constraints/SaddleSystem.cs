using System.Runtime.CompilerServices;
using LargeScale.Interior;
using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Constrained;

/// <summary>
/// The Newton equations of a <see cref="RowModel"/>. The slacks are eliminated, and both diagonal blocks get a small proximal
/// term. With it any order of pivots will do, and neither redundant rows nor flat directions make the matrix singular.
/// </summary>
internal sealed class SaddleSystem(Curvature curvature, double[] softness, Budget budget)
{
    /// <summary>The proximal terms' first and least size, as shares of the springs and of their effect on each row.</summary>
    private const double FirstProximity = 1e-8, LeastProximity = 1e-20;

    /// <summary>The rows' term when they are loose, and how far it follows the gap.</summary>
    private const double LooseProximity = 1e-4, FollowedProximity = 1e-9;

    /// <summary>They shrink by this factor while they leave more than this share of a step's work undone.</summary>
    private const double Shrinkage = 10, Hindrance = 0.01;

    /// <summary>
    /// A solve with a larger relative residual is redone: in a stable order, and then with terms larger by this factor.
    /// </summary>
    private const double Inaccurate = 1e-4, Growth = 10;

    /// <summary>A further corrector is tried for each doubling of a factorisation's cost beyond so many solves.</summary>
    private const double CorrectorWork = 4, MostCorrectors = 3;

    private readonly SaddleFactor _factor = new(budget.MayContinue);
    private readonly int _variables = curvature.Diagonal.Length;
    private readonly double[] _springs = new double[curvature.Diagonal.Length + softness.Length];
    private readonly double[] _weights = new double[curvature.Diagonal.Length + softness.Length];
    private readonly double[] _barrier = new double[curvature.Diagonal.Length + softness.Length];
    private readonly double[] _vector = new double[curvature.Diagonal.Length + softness.Length];
    private readonly double[] _compliances = new double[softness.Length];
    private double _primal = FirstProximity, _dual = FirstProximity, _damping, _leastGap;
    private bool _isPrimalHindered, _isDualHindered, _isFilled;

    /// <summary>Whether the model is known to be convex. A pivot of the wrong sign is then rounding.</summary>
    public bool IsConvex { get; set; }

    public int Correctors =>
        curvature.HasRest ? 0 : (int)Math.Min(MostCorrectors, Math.Log2(1 + (_factor.SolvesPerFactor / CorrectorWork)));

    private ProjectedConjugateGradients Iteration => field ??= new(curvature, _factor, _weights, budget);

    /// <inheritdoc cref="Frameworks.IRowModel.Loosen"/>
    public void Loosen() => (_dual, _leastGap) = (LooseProximity, 0);

    /// <summary>
    /// Where the rows leave no interior, y grows as the root of the gap over their proximal term. So that term falls with the
    /// gap, and faster only while the rows lag behind.
    /// </summary>
    public void Follow(double gap)
    {
        _dual = gap < _leastGap ? Math.Max(Math.Min(_dual, FollowedProximity), _dual * gap / _leastGap) : _dual;
        _leastGap = _leastGap > 0 ? Math.Min(gap, _leastGap) : gap;
    }

    /// <summary>Notes that the Hessian or the Jacobian has changed.</summary>
    public void Forget() => _isFilled = false;

    /// <summary>Takes up the springs, and how far each row gives way to a multiplier when only they hold x.</summary>
    public void Scale(RowValues rows, ReadOnlySpan<double> springs)
    {
        springs.CopyTo(_springs);
        springs.CopyTo(_weights);
        new Space(_weights.Length).InvertSizes(_weights);
        SparseKernels.RowSquares(rows.Jacobian.View, _weights, _compliances);
        for (int i = 0; i < _compliances.Length; i++)
        {
            _compliances[i] = _compliances[i] > 0 ? _compliances[i] : _weights[_variables + i];
        }
    }

    public bool TryFactor(RowValues rows, ReadOnlySpan<double> barrier, double damping, bool doRowsLag = false)
    {
        if (curvature.Reconsider() || !_isFilled)
        {
            _factor.Fill(curvature.Matrix, rows.Jacobian, rows.Transpose);
            _isFilled = true;
        }

        barrier.CopyTo(_barrier);
        _primal = Math.Max(_isPrimalHindered ? _primal / Shrinkage : _primal, LeastProximity);
        (_dual, _damping) = (Math.Max(_isDualHindered && doRowsLag ? _dual / Shrinkage : _dual, LeastProximity), damping);
        (_isPrimalHindered, _isDualHindered) = (false, false);
        return TryFactor();
    }

    /// <param name="step">The right-hand side for x and the slacks, and then their step.</param>
    /// <param name="shortfall">What each row lacks.</param>
    /// <param name="multiplierStep">Receives the step in y.</param>
    /// <param name="isRough">Whether less accuracy will do.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TrySolve(Span<double> step, ReadOnlySpan<double> shortfall, Span<double> multiplierStep, bool isRough)
    {
        int n = _variables;
        while (true)
        {
            step[..n].CopyTo(_vector);
            for (int i = 0; i < shortfall.Length; i++)
            {
                _vector[n + i] = shortfall[i] + (step[n + i] * SlackCompliance(i));
            }

            if (_factor.Solve(_vector, _weights, isRough) <= Inaccurate)
            {
                break;
            }

            double growth = _factor.TryStabilise() ? 1 : Growth;
            (_primal, _dual) = (growth * _primal, growth * _dual);
            if (Math.Min(_primal, _dual) > 1 || !TryFactor())
            {
                return false;
            }
        }

        if (curvature.HasRest && !Iteration.TryCorrect(_vector, isRough))
        {
            return false;
        }

        NoteHindrance(shortfall);
        _vector.AsSpan(0, n).CopyTo(step);
        for (int i = 0; i < shortfall.Length; i++)
        {
            (step[n + i], multiplierStep[i]) = ((step[n + i] + _vector[n + i]) * SlackCompliance(i), -_vector[n + i]);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SlackCompliance(int row) => 1 / (_barrier[_variables + row] + (_primal * _springs[_variables + row]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFactor()
    {
        Span<double> shift = _factor.Shift;
        for (int j = 0; j < _variables; j++)
        {
            shift[j] = _barrier[j] + curvature.RestDiagonal[j] + ((_damping + _primal) * _springs[j]);
            _weights[j] = 1 / (_barrier[j] + _springs[j]);
        }

        for (int i = 0; i < softness.Length; i++)
        {
            shift[_variables + i] = -(SlackCompliance(i) + softness[i] + (_dual * _compliances[i]));
            _weights[_variables + i] = 1 / (_compliances[i] - shift[_variables + i]);
        }

        return _factor.TryFactor() && budget.AllowsWork() && (IsConvex || _factor.IsConvex);
    }

    /// <summary>Compares what the proximal terms hold back with what the step is to mend.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NoteHindrance(ReadOnlySpan<double> shortfall)
    {
        double held = 0, work = 0, yielded = 0, lacking = 0;
        for (int j = 0; j < _variables; j++)
        {
            held += _springs[j] * _vector[j] * _vector[j];
            work += (_barrier[j] < double.PositiveInfinity ? _barrier[j] : 0) * _vector[j] * _vector[j];
            work += curvature.Diagonal[j] * _vector[j] * _vector[j];
        }

        for (int i = 0; i < shortfall.Length; i++)
        {
            yielded += _compliances[i] * _vector[_variables + i] * _vector[_variables + i];
            lacking += shortfall[i] * shortfall[i] / _compliances[i];
        }

        _isPrimalHindered = _primal * held > Hindrance * Hindrance * work;
        _isDualHindered = _dual * Math.Sqrt(yielded) > Hindrance * Math.Sqrt(lacking);
    }
}
