using LargeScale.Frameworks;
using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Flows;

/// <summary>
/// A network with a quadratic cost on each arc. Its Hessian is diagonal, so a Newton step comes down to a weighted Laplacian in
/// the potentials.
/// </summary>
internal sealed class FlowModel : IRowModel
{
    /// <summary>The least curvature of an arc and the leak of a node, as shares of the stiffness and of its inverse.</summary>
    private const double LeastCurvature = 1e-9, Leak = 1e-11;

    /// <summary>
    /// No arc conducts more than if it had a bound at so many times the largest flow. Else rounding would drown the others.
    /// </summary>
    private const double Reach = 10;

    /// <summary>
    /// A solve's residual may hold this share of the gap. A rough one's may be so much larger, and this share of its first.
    /// </summary>
    private const double EnergyShare = 1e-3, Roughness = 100, RoughResidual = 1e-2;

    /// <summary>The passes of an interior step, in the time of one entry of a product for each arc.</summary>
    private const double StepWork = 40;

    private readonly FlowNetwork _network;
    private readonly Incidence _incidence;
    private readonly Budget _budget;
    private readonly double[] _metric, _springs, _weights, _rightSide;
    private readonly double[]? _linear, _quadratic;
    private ArcPoint? _centre;
    private double _stiffness, _gap = double.PositiveInfinity, _product;

    public FlowModel(FlowNetwork network, Incidence incidence, Budget budget)
    {
        (_network, _incidence, _budget, Solver) = (network, incidence, budget, new LaplacianSolver(incidence, budget));
        double[] NewVector() => LargeArray.Allocate<double>(network.Tails.Length);
        (_metric, _springs, _weights) = (NewVector(), NewVector(), NewVector());
        (_linear, _quadratic) = network.Curved.IsEmpty ? (null, null) : (NewVector(), NewVector());
        (Shortfall, _rightSide) = (new double[Rows], new double[Rows]);
        SupplyNorm = Math.Sqrt(new Space(Rows).Dot(network.Supplies, network.Supplies)) is double norm and > 0 ? norm : 1;
        Space.FillMetric(network.Box, SupplyNorm, _metric);
    }

    public LaplacianSolver Solver { get; }

    public int Rows => _incidence.Nodes;

    /// <summary>What the imbalance is relative to.</summary>
    public double SupplyNorm { get; }

    /// <summary>What each node has yet to send, at the point of the last gradient.</summary>
    public double[] Shortfall { get; }

    /// <summary>The model's cost at that point, but for a constant if it is not the network's own.</summary>
    public double Value { get; private set; }

    public double Infeasibility { get; private set; }

    /// <summary>The imbalance that a whole step may leave.</summary>
    public double Allowance { get; set; } = RoughResidual;

    /// <summary>The size of the largest flow.</summary>
    public double LargestFlow { get; set; }

    /// <summary>A corrector costs passes over the arcs, and pays only where the Laplacian costs more than those.</summary>
    public int Correctors => Solver.StepWork > StepWork * Space.Length / 2 ? 1 : 0;

    public ReadOnlySpan<double> Metric => _metric;

    public ReadOnlySpan<double> Springs => _springs;

    public double Damping
    {
        get;
        set
        {
            field = value;
            Fit();
        }
    }

    private ReadOnlySpan<double> Linear => _linear ?? _network.Linear;

    private ReadOnlySpan<double> Quadratic => _quadratic ?? _network.Quadratic;

    private Space Space => new(_weights.Length);

    /// <summary>Takes up the point about which curved costs are expanded.</summary>
    public void Expand(ArcPoint centre) => _centre = centre;

    public void Stiffen(double stiffness)
    {
        VectorKernels.Combine(_stiffness = stiffness, _metric, 1, _centre?.Curvatures ?? _network.Quadratic, _springs);
        Fit();
    }

    public void GetGradient(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> gradient)
    {
        Value = Space.Costs(Linear, Quadratic, x, gradient);
        _incidence.AddTensions(-1, [], y, gradient);
        _incidence.Shortfall(_network.Supplies, x, Shortfall);
        Infeasibility = Math.Sqrt(new Space(Rows).Dot(Shortfall, Shortfall)) / SupplyNorm;
    }

    public void Loosen()
    {
        // Solves that are as inexact as the gap allows do so all the time.
    }

    public void NoteGap(double gap, double pairs) =>
        (_gap, _product) = pairs > 0 ? (gap, gap / pairs) : (double.PositiveInfinity, 0);

    public bool TryFactor(ReadOnlySpan<double> barrier)
    {
        double reach = Reach * LargestFlow;
        FlowKernels.Conductances(
            barrier, Quadratic, Math.Max(LeastCurvature * _stiffness, reach > 0 ? _product / (reach * reach) : 0), _weights);
        Solver.Factor(_weights, Leak / _stiffness);
        _budget.Work += StepWork * Space.Length;
        return _budget.AllowsWork();
    }

    public bool TrySolve(Span<double> step, Span<double> multiplierStep, bool isRough)
    {
        VectorKernels.Multiply(1, _weights, step, step);
        _incidence.Shortfall(Shortfall, step, _rightSide);
        double rough = isRough ? RoughResidual * Math.Sqrt(new Space(Rows).Dot(_rightSide, _rightSide)) : 0;
        Solver.Solve(
            _rightSide, multiplierStep, Math.Max(Allowance * SupplyNorm, rough), EnergyShare * _gap * (isRough ? Roughness : 1));
        _incidence.AddTensions(1, _weights, multiplierStep, step);
        return _budget.AllowsWork();
    }

    /// <summary>Sets the costs that agree with the network's at the centre, to second order but for the damping.</summary>
    private void Fit()
    {
        if (_centre is not null && _linear is not null && _quadratic is not null)
        {
            VectorKernels.Combine(1, _centre.Curvatures, Damping, _springs, _quadratic);
            VectorKernels.Multiply(-1, _quadratic, _centre.X, _linear);
            VectorKernels.Combine(1, _linear, 1, _centre.Slopes, _linear);
        }
    }
}
