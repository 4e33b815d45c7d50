using LargeScale.Frameworks;
using LargeScale.Interior;
using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Flows;

/// <summary>A convex-cost flow problem. Its variables are the flows, and its rows' multipliers the potentials.</summary>
internal sealed class FlowProblem : IConstrainedProblem
{
    /// <summary>Up to this much work, which takes some tenths of a second, more digits are as good as free.</summary>
    private const double CheapWork = 3e8;

    /// <summary>A step may leave an imbalance of this share of the goal, or of this share of the gap.</summary>
    private const double Inexactness = 0.1;

    /// <summary>
    /// A flow of so many times the supplies calls for a look at the cycles. At the second, the cost falls for ever.
    /// </summary>
    private const double Suspect = 1e3, Runaway = 1e20;

    /// <summary>A cut is looked for once so many steps have not halved the imbalance.</summary>
    private const int SlowSteps = 3;

    private readonly FlowNetwork _network;
    private readonly Incidence _incidence;
    private readonly FlowModel _model;
    private readonly Budget _budget;
    private readonly Cuts _cuts;
    private readonly double[] _reduced, _shortfall;
    private readonly double _totalSupply;
    private readonly double? _tolerance;
    private ArcPoint? _current, _trial;
    private double _rowSlope, _largestFlow, _leastImbalance = double.PositiveInfinity;
    private int _slowSteps;
    private bool? _hasNegativeCycle;

    public FlowProblem(FlowNetwork network, Budget budget, double? tolerance)
    {
        (_network, _budget, _incidence, _tolerance) = (network, budget, new Incidence(network), tolerance);
        (_model, _cuts) = (new FlowModel(network, _incidence, budget), new Cuts(network, _incidence));
        (Flows, Potentials) = (LargeArray.Zeros<double>(Space.Length), new double[_incidence.Nodes]);
        (_current, _trial) = network.Curved.IsEmpty ? (null, null) : (new ArcPoint(network), new ArcPoint(network));
        (_reduced, _shortfall) = IsOwnModel ? ([], _model.Shortfall) : (new double[Space.Length], new double[_incidence.Nodes]);
        foreach (double supply in network.Supplies)
        {
            _totalSupply += Math.Abs(supply) / 2;
        }
    }

    /// <summary>The answer.</summary>
    public double[] Flows { get; }

    /// <inheritdoc cref="Flows"/>
    public double[] Potentials { get; }

    /// <summary>The proof, if the problem has turned out infeasible.</summary>
    public Cut? Cut { get; private set; }

    /// <summary>Solves the network without its costs. Returns the cut if that is infeasible.</summary>
    public Func<Cut?>? FindCut { get; init; }

    public string Solver => _model.Solver.Method;

    public Space Space => new(_network.Tails.Length);

    public Box Box => _network.Box;

    public IRowModel Model => _model;

    public bool IsOwnModel => _current is null;

    public bool IsConvex => true;

    public ReadOnlySpan<double> X => _current?.X ?? Flows;

    public ReadOnlySpan<double> Gradient => _current?.Slopes;

    public bool IsWorthRefining => _budget.Work < CheapWork;

    /// <summary>Places and evaluates the start. Returns what is wrong with it or with the network, or null.</summary>
    public SolveStatus? Begin()
    {
        PlacementKernels.MoveInside(Box, margin: _model.SupplyNorm / Math.Sqrt(Math.Max(1, _incidence.Nodes)), Flows);
        Cut = _cuts.AmongComponents();
        if (_current is not null)
        {
            Flows.CopyTo(_current.X, 0);
            Evaluate(_current);
            _model.Expand(_current);
        }

        return Cut is not null ? SolveStatus.Infeasible
            : _current is null || double.IsFinite(_current.Value) ? null
            : double.IsNaN(_current.Value) ? SolveStatus.ValueIsNaN
            : SolveStatus.ValueIsInfinite;
    }

    public bool Expand(ReadOnlySpan<double> y, double decrease)
    {
        _model.Expand(Curved(_current));
        return false;
    }

    public Merit Aim(ReadOnlySpan<double> direction, ReadOnlySpan<double> y)
    {
        ArcPoint at = Curved(_current);
        Array.Clear(_reduced);
        _incidence.AddTensions(1, [], y, _reduced);
        _rowSlope = Space.Dot(_reduced, direction);
        return new Merit(0, Space.Dot(at.Slopes, direction) - _rowSlope, Math.Abs(at.Value) + Space.SizeOfDot(at.Slopes, at.X));
    }

    public Merit? Try(ReadOnlySpan<double> direction, double length)
    {
        (ArcPoint at, ArcPoint trial) = (Curved(_current), Curved(_trial));
        if (!_budget.AllowsEvaluation())
        {
            return null;
        }

        VectorKernels.Combine(1, at.X, length, direction, trial.X);
        StepKernels.Project(Box, trial.X, trial.X);
        Evaluate(trial);
        double change = double.IsFinite(trial.Value) ? trial.Value - at.Value - (length * _rowSlope) : double.NaN;
        return new Merit(change, Space.Dot(trial.Slopes, direction) - _rowSlope, 0);
    }

    public void Accept() => (_current, _trial) = (_trial, _current);

    public Residuals? Measure(InteriorPoint interior)
    {
        double curvedSaving = 0;
        if (_current is not null)
        {
            _current.Slopes.CopyTo(_reduced, 0);
            _incidence.AddTensions(-1, [], interior.Y, _reduced);
            _incidence.Shortfall(_network.Supplies, _current.X, _shortfall);
            curvedSaving = _current.TakeCurvedSavings(_reduced);
        }

        (double saving, double unstopped, _largestFlow) =
            Space.Savings(Box, _network.Quadratic, FlowsAt(interior), IsOwnModel ? interior.Gradient : _reduced);
        var nodes = new Space(_incidence.Nodes);
        double value = _current?.Value ?? _model.Value,
            imbalance = Math.Sqrt(nodes.Dot(_shortfall, _shortfall)) / _model.SupplyNorm;
        double gap = Math.Abs(saving) + curvedSaving + (unstopped * Math.Max(_largestFlow, _totalSupply))
            + Math.Abs(nodes.Dot(interior.Y, _shortfall));
        double scale = Math.Max(1, Math.Abs(value));
        SetAccuracy(imbalance, gap / scale);
        return new Residuals(value, imbalance, 0, gap / scale, scale);
    }

    public void Keep(InteriorPoint interior)
    {
        StepKernels.Project(Box, FlowsAt(interior), Flows);
        interior.Y.CopyTo(Potentials);
    }

    public SolveStatus? Diagnose(InteriorPoint interior, bool isStuck)
    {
        if (_slowSteps >= SlowSteps || isStuck)
        {
            Cut = _cuts.AmongLevels(interior.Y) ?? _cuts.AmongLevels(interior.LastMultiplierStep);
        }

        if (isStuck || _largestFlow > Suspect * _totalSupply)
        {
            _hasNegativeCycle ??= NegativeCycles.Exist(_network, _budget.MayContinue);
        }

        bool fallsForEver = _hasNegativeCycle == true || (!IsOwnModel && _largestFlow > Runaway * Math.Max(1, _totalSupply));
        Cut ??= fallsForEver || isStuck ? FindCut?.Invoke() : null;
        return Cut is not null ? SolveStatus.Infeasible : fallsForEver ? SolveStatus.Unbounded : null;
    }

    public SolverProgress Describe(InteriorPoint interior, SolverProgress step) => step with { X = FlowsAt(interior) };

    private static ArcPoint Curved(ArcPoint? point) => point ?? throw new InvalidOperationException("No cost is curved.");

    /// <summary>
    /// Truncated steps never let the imbalance grow. Interior steps may, a little, while it is far below the gap.
    /// </summary>
    private void SetAccuracy(double imbalance, double gap)
    {
        double goal = FeasibleLoop.GoalOf(this, _tolerance), most = IsOwnModel ? imbalance / Inexactness : imbalance;
        _model.Allowance = Inexactness * Math.Max(goal, Math.Min(most, Inexactness * Math.Min(1, gap)));
        _model.LargestFlow = _largestFlow;
        (_leastImbalance, _slowSteps) = imbalance <= Math.Max(_leastImbalance / 2, goal) ? (imbalance, 0)
            : (_leastImbalance, _slowSteps + 1);
    }

    private ReadOnlySpan<double> FlowsAt(InteriorPoint interior) => _current is null ? interior.X : _current.X;

    private void Evaluate(ArcPoint point)
    {
        _budget.Evaluations++;
        point.Evaluate();
    }
}
