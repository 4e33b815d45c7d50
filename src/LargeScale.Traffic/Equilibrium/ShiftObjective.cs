using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>Beckmann(v + Dx) − Beckmann(v), as a function of the flows x that move along the detours.</summary>
/// <remarks>
/// Value and gradient are built from changes since v, so they stay accurate when those are tiny. The Hessian Dᵀ diag(t′) D
/// is singular, so products add <see cref="Damping"/> times its diagonal, as in the Levenberg-Marquardt method.
/// </remarks>
internal sealed class ShiftObjective(TrafficState traffic, DetourMatrix matrix, Detours detours) : IHessianProduct, IHessianDiagonal, IPreconditioner
{
    // Below this relative change in volume, a difference of two delays has fewer good digits than slope × change.
    private const double TinyChange = 1e-7;
    private const int ArcsPerRange = 1024;

    private readonly double[] _changes = new double[traffic.Graph.ArcCount];
    private readonly double[] _arcScratch = new double[traffic.Graph.ArcCount];
    private readonly double[] _rangeSums = new double[(traffic.Graph.ArcCount + ArcsPerRange - 1) / ArcsPerRange];
    private double[] _point = [];
    private double[] _diagonal = [];
    private bool[] _free = [];
    private bool _hasPoint;
    private bool _hasDiagonal;
    private double _arcValue;

    public double Damping { get; set; }

    /// <summary>Each arc's volume, delay and slope at the last point.</summary>
    public ArcPoint[] Points { get; } = new ArcPoint[traffic.Graph.ArcCount];

    /// <summary>Each arc's delay at the last point less its delay at v.</summary>
    public double[] Rises { get; } = new double[traffic.Graph.ArcCount];

    public double[] Slopes { get; } = new double[traffic.Graph.ArcCount];

    /// <summary>Starts on a new matrix.</summary>
    public void Reset() => _hasPoint = false;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        MoveTo(x);
        matrix.MultiplyTransposed(Rises, [], gradient);
        var costs = matrix.Costs;
        var value = _arcValue;
        for (var column = 0; column < x.Length; column++)
        {
            gradient[column] += costs[column];
            value += costs[column] * x[column];
        }

        return value;
    }

    public void GetHessianDiagonal(ReadOnlySpan<double> x, Span<double> diagonal)
    {
        PrepareHessian(x);
        _diagonal.AsSpan(0, x.Length).CopyTo(diagonal);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PrepareHessian(ReadOnlySpan<double> x)
    {
        MoveTo(x);
        if (_hasDiagonal)
        {
            return;
        }

        var diagonal = Buffers.Grow(ref _diagonal, x.Length);
        matrix.SumOverColumns(Slopes, [], diagonal);
        ReadOnlySpan<double> lower = detours.Lower, upper = detours.Upper, costs = matrix.Costs;
        for (var column = 0; column < diagonal.Length; column++)
        {
            // With no curvature, a step should cross the box and no more.
            diagonal[column] = Math.Max(diagonal[column], Math.Max(1e-100, 0.01 * Math.Abs(costs[column]) / (upper[column] - lower[column] + 1e-100) * 1));
        }

        _hasDiagonal = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MultiplyHessian(ReadOnlySpan<double> vector, Span<double> product)
    {
        var (byArc, slopes, diagonal, damping) = (_arcScratch, Slopes, _diagonal, Damping);
        matrix.Multiply(vector, byArc);
        for (var arc = 0; arc < byArc.Length; arc++)
        {
            byArc[arc] *= slopes[arc];
        }

        matrix.MultiplyTransposed(byArc, _free.AsSpan(0, vector.Length), product);
        for (var column = 0; column < vector.Length; column++)
        {
            product[column] += damping * diagonal[column] * vector[column];
        }
    }

    public void Prepare(ReadOnlySpan<double> x, ReadOnlySpan<bool> free)
    {
        PrepareHessian(x);
        free.CopyTo(Buffers.Grow(ref _free, free.Length));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<double> residual, Span<double> result)
    {
        var diagonal = _diagonal;
        for (var column = 0; column < residual.Length; column++)
        {
            result[column] = residual[column] / diagonal[column];
        }
    }

    public void MoveTo(ReadOnlySpan<double> x)
    {
        if (_hasPoint && x.SequenceEqual(_point.AsSpan(0, x.Length)))
        {
            return;
        }

        x.CopyTo(Buffers.Grow(ref _point, x.Length));
        matrix.Multiply(x, _changes);
        ThreadTeam.For(_rangeSums.Length, new ArcLoop(this));
        (_hasPoint, _hasDiagonal, _arcValue) = (true, false, _rangeSums.Sum());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateArcs(int range)
    {
        var (delays, start, sum) = (traffic.Delays, traffic.Points, 0.0);
        for (int arc = range * ArcsPerRange, end = Math.Min(arc + ArcsPerRange, start.Length); arc < end; arc++)
        {
            var (from, change) = (start[arc], _changes[arc]);
            var (to, rise) = (from, from.Slope * change);
            if (Math.Abs(change) <= TinyChange * from.Volume)
            {
                to = new ArcPoint(from.Volume + change, from.Delay + rise, from.Slope);
                sum += rise * change / 2;
            }
            else
            {
                to = delays.At(arc, from.Volume + change);
                rise = to.Delay - from.Delay;
                sum += delays.IntegralOfRise(arc, from, to, change, rise);
            }

            (Points[arc], Rises[arc], Slopes[arc]) = (to, rise, to.Slope);
        }

        _rangeSums[range] = sum;
    }

    private readonly struct ArcLoop(ShiftObjective objective) : IParallelLoop
    {
        public void Run(int index, int worker) => objective.UpdateArcs(index);
    }
}
