using System.Runtime.CompilerServices;
using LargeScale.Frameworks;
using LargeScale.Kernels;

namespace LargeScale.Constrained;

/// <summary>The quadratic model of a problem with general rows. Its variables are x and the slacks.</summary>
internal sealed class RowModel : IRowModel
{
    /// <summary>The rows lag behind while their violation is worse than this share of the gap.</summary>
    private const double Lag = 0.1;

    private readonly ConstrainedProblem _problem;
    private readonly Curvature _curvature;
    private readonly Penalty _penalty;
    private readonly SaddleSystem _system;
    private readonly Optimality _optimality;
    private readonly double[] _metric, _springs, _move, _pull, _shortfall;
    private double _gap;

    public RowModel(ConstrainedProblem problem, Curvature curvature, Penalty penalty, SaddleSystem system, Optimality optimality,
        double[] metric)
    {
        (_problem, _curvature, _penalty, _system, _optimality, _metric) =
            (problem, curvature, penalty, system, optimality, metric);
        Rows = penalty.Anchors.Length;
        (_springs, _shortfall) = (new double[metric.Length], new double[Rows]);
        (_move, _pull) = (new double[metric.Length - Rows], new double[metric.Length - Rows]);
    }

    public int Rows { get; }

    public int Correctors => _system.Correctors;

    public ReadOnlySpan<double> Metric => _metric;

    public ReadOnlySpan<double> Springs => _springs;

    public double Damping { get; set; }

    public double Infeasibility { get; private set; }

    public void Stiffen(double stiffness)
    {
        VectorKernels.Scale(stiffness, _metric, _springs);
        VectorKernels.Combine(1, _curvature.Diagonal, 1, _springs, _springs);
        _system.Scale(_problem.Current.Rows, _springs);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void GetGradient(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> gradient)
    {
        (RowPoint at, int n) = (_problem.Current, _move.Length);
        VectorKernels.Combine(1, x[..n], -1, at.Point.X, _move);
        _curvature.Multiply(_move, gradient[..n]);
        at.Rows.Transpose.Multiply(y, _pull);
        ReadOnlySpan<double> g = at.Point.Gradient;
        for (int j = 0; j < n; j++)
        {
            gradient[j] += g[j] - _pull[j] + (Damping * _springs[j] * _move[j]);
        }

        y.CopyTo(gradient[n..]);
        at.Rows.Jacobian.Multiply(_move, _shortfall);
        (double[] values, double[] scales, double largest) = (at.Rows.Values, _optimality.RowScales, 0);
        for (int i = 0; i < y.Length; i++)
        {
            _shortfall[i] = x[n + i] - values[i] - _shortfall[i] - (_penalty.Softness[i] * (y[i] - _penalty.Anchors[i]));
            largest = double.MaxNative(largest, Math.Abs(_shortfall[i]) / scales[i]);
        }

        Infeasibility = largest;
    }

    public void Loosen() => _system.Loosen();

    public void NoteGap(double gap, double pairs) => _system.Follow(_gap = gap);

    public bool TryFactor(ReadOnlySpan<double> barrier) => _system.TryFactor(
        _problem.Current.Rows, barrier, Damping,
        doRowsLag: Infeasibility > Math.Max(Optimality.Exact, Lag * _gap * _optimality.ViolationPerGap));

    public bool TrySolve(Span<double> step, Span<double> multiplierStep, bool isRough) =>
        _system.TrySolve(step, _shortfall, multiplierStep, isRough);
}
