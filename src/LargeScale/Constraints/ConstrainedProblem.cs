using LargeScale.Frameworks;
using LargeScale.Interior;
using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Constrained;

/// <summary>Any objective under general rows. Its variables are x and a slack for each row.</summary>
internal sealed class ConstrainedProblem : IConstrainedProblem
{
    /// <summary>f falls without limit once x has grown by this factor.</summary>
    private const double Runaway = 1e20;

    private readonly Problem _problem;
    private readonly double[] _lower, _upper;
    private readonly bool[] _isLinear;
    private readonly Curvature _curvature;
    private readonly Penalty _penalty;
    private readonly SaddleSystem _system;
    private readonly Optimality _optimality;
    private readonly MeritLine _line;
    private readonly int _n;
    private RowPoint _trial;
    private RowModel? _model;
    private Restoration? _restoration;
    private Residuals _residuals;
    private double _startSize;
    private bool _hasMetMinusInfinity;

    /// <param name="problem">The objective and the box.</param>
    /// <param name="start">The start, not yet evaluated.</param>
    /// <param name="constraints">The rows.</param>
    public ConstrainedProblem(Problem problem, Point start, Constraints constraints)
    {
        (_problem, _n, _isLinear) = (problem, problem.Space.Length, constraints.IsLinear);
        (_lower, _upper) = ([.. problem.Box.Lower, .. constraints.Lower], [.. problem.Box.Upper, .. constraints.Upper]);
        HasNonlinearRows = _isLinear.Contains(false);

        RowValues NewRows() => new(constraints, problem.Offers.IsSplit);
        var trial = new Point();
        trial.Resize(_n);
        Current = new RowPoint(start, NewRows());
        _trial = new RowPoint(trial, HasNonlinearRows ? NewRows() : Current.Rows.Twin());
        _curvature = new Curvature(problem, HasNonlinearRows ? new RowCurvature(problem, NewRows(), _isLinear) : null);
        _penalty = new Penalty(_isLinear, constraints.Lower, constraints.Upper);
        _system = new SaddleSystem(_curvature, _penalty.Softness, problem.Budget);
        _optimality = new Optimality(_lower, _upper, _n, _isLinear);
        _line = new MeritLine(_penalty, _isLinear, _optimality.RowScales);
        Answer = new Answer(problem, _lower.Length);
    }

    public RowPoint Current { get; private set; }

    public Answer Answer { get; }

    public bool HasNonlinearRows { get; }

    public Space Space => new(_lower.Length);

    public Box Box => new(_lower, _upper);

    public IRowModel Model => _model ?? throw new InvalidOperationException("The start is not evaluated.");

    public bool IsOwnModel { get; private set; }

    public bool IsConvex => _system.IsConvex;

    public ReadOnlySpan<double> X => Current.Variables;

    public ReadOnlySpan<double> Gradient => Current.Point.Gradient;

    public bool IsWorthRefining => true;

    /// <summary>Whether the linear rows can be shown not to hold together. That takes a solve of its own.</summary>
    public required Func<bool> AreRowsInConflict { get; init; }

    /// <summary>Evaluates the start and builds its model. Returns what is wrong with it, or null.</summary>
    public SolveStatus? Begin()
    {
        Point start = Current.Point;
        SolveStatus? fault = FirstPoint.Evaluate(_problem, Current, Box);
        Answer.Keep(start, _optimality.Multipliers);
        if (fault is not null)
        {
            return fault;
        }

        (_startSize, double[] noMultipliers) = (start.Arrival.Size, new double[_isLinear.Length]);
        double[] metric = Equilibration.Metric(Current.Rows.Jacobian.View, _n, _isLinear);
        double force = _problem.Space.LargestForce(Gradient, metric), extent = _problem.Space.LargestMove(start.X, metric);
        _penalty.Begin(Current.Rows.Values, metric.AsSpan(_n), force > 0 ? force : 1, extent > 0 ? extent : 1);
        _model = new RowModel(this, _curvature, _penalty, _system, _optimality, metric);
        _restoration = HasNonlinearRows ? new Restoration(_system, _penalty, _model) : null;
        _curvature.Guess(Current.Rows.Jacobian, _isLinear);
        _curvature.Expand(start, noMultipliers);
        IsOwnModel = _system.IsConvex = _problem.Offers.Quadratic && !HasNonlinearRows && _curvature.IsConvex();
        _system.IsConvex |= _problem.Hessian.IsConvex && !HasNonlinearRows;
        _residuals = _optimality.Measure(Current, noMultipliers, _curvature.Diagonal);
        if (IsOwnModel || _residuals.Linear > FeasibleLoop.UsualTolerance)
        {
            _model.Loosen();
        }

        return null;
    }

    public bool Expand(ReadOnlySpan<double> y, double decrease)
    {
        _curvature.Expand(Current.Point, HasNonlinearRows ? _penalty.BendingMultipliers(Current.Rows.Values, y) : y);
        _system.Forget();
        return HasNonlinearRows
            && _penalty.Update(Current.Rows.Values, y, decrease, isMet: _residuals.Primal <= Optimality.Exact);
    }

    public Merit Aim(ReadOnlySpan<double> direction, ReadOnlySpan<double> y) => _line.Aim(Current, direction, y);

    public Merit? Try(ReadOnlySpan<double> direction, double length)
    {
        VectorKernels.Combine(1, X, length, direction, _trial.Variables);
        bool hasRows = _trial.TryPlace(Box);
        if (hasRows)
        {
            _restoration?.Restore(Current, _trial, Box, length * Math.Abs(_line.Start.Slope));
        }

        // Off the nonlinear rows, f may be anything.
        bool isEvaluated = _problem.TryEvaluate(_trial.Point, Current.Point);
        _hasMetMinusInfinity |= isEvaluated && !HasNonlinearRows && double.IsNegativeInfinity(_trial.Point.Value);
        return !isEvaluated || _hasMetMinusInfinity ? null
            : hasRows && _trial.Point.IsFinite ? _line.At(Current, _trial, direction, length)
            : new Merit(double.NaN, double.NaN, 0);
    }

    public void Accept()
    {
        (Current, _trial) = (_trial, Current);
        for (int i = 0; HasNonlinearRows && i < _isLinear.Length; i++)
        {
            Current.Slacks[i] = _isLinear[i] ? Current.Slacks[i] : _penalty.Slack(i, Current.Rows.Values[i]);
        }
    }

    public Residuals? Measure(InteriorPoint interior)
    {
        if (IsOwnModel)
        {
            interior.X.CopyTo(_trial.Variables);
            _trial.TryPlace(Box);
            if (!_problem.TryEvaluate(_trial.Point, Current.Point))
            {
                return null;
            }

            Accept();
        }

        interior.GetPrices(_optimality.Multipliers);
        _residuals = _optimality.Measure(Current, interior.Y, _curvature.Diagonal);

        // Under rows, this is the gradient that has to vanish. A fit's damping fades with it.
        Current.Point.Arrival = Current.Point.Arrival with { Projected = _optimality.GradientNorm };
        return _residuals;
    }

    public void Keep(InteriorPoint interior) => Answer.Keep(Current.Point, _optimality.Multipliers);

    public SolveStatus? Diagnose(InteriorPoint interior, bool isStuck)
    {
        if ((_penalty.IsFutile && _residuals.Primal > FeasibleLoop.UsualTolerance)
            || Certificates.ProvesInfeasible(Current.Rows, Box, interior.Y, _isLinear, Model.Metric)
            || Certificates.ProvesInfeasible(Current.Rows, Box, interior.LastMultiplierStep, _isLinear, Model.Metric))
        {
            return SolveStatus.Infeasible;
        }

        bool fallsForEver = FallsForEver(interior.LastStep);
        return (fallsForEver || isStuck) && _isLinear.Contains(true) && AreRowsInConflict() ? SolveStatus.Infeasible
            : fallsForEver ? SolveStatus.Unbounded
            : null;
    }

    public SolverProgress Describe(InteriorPoint interior, SolverProgress step)
    {
        Point point = _problem.Present(Current.Point);
        return step with { X = point.X, Gradient = point.Gradient, ProjectedGradientNorm = _optimality.GradientNorm };
    }

    private bool FallsForEver(ReadOnlySpan<double> step) => IsOwnModel
        ? !_problem.IsBoundedBelow && Certificates.ProvesUnbounded(Current, _curvature, Box, step, Model.Metric)
        : _hasMetMinusInfinity
            || (Current.Point.Arrival.Size > Runaway * Math.Max(1, _startSize)
                && _residuals.Primal <= FeasibleLoop.UsualTolerance);
}
