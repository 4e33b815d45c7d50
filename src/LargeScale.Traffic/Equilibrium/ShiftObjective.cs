using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>Beckmann(v + Dx) − Beckmann(v), as a function of the flows x that move along the detours.</summary>
/// <remarks>
/// The Hessian Dᵀ diag(t′) D is singular, and a plain Newton step would send many variables through their bounds. So each
/// variable is damped by <see cref="Damping"/> over its room, as in affine scaling, and steps spread where there is room.
/// </remarks>
internal sealed class ShiftObjective(ShiftBox box, DetourMatrix matrix, ShiftedArcs arcs) : IHessianProduct, IHessianDiagonal
{
    // A variable with no curvature is given enough that a step along the gradient crosses the box this many times.
    private const double MostCrossings = 100;
    private const double Tiny = 1e-100;

    private readonly double[] _byRow = new double[matrix.RowCount];
    private double[] _dampers = [];
    private bool[] _free = [];
    private int _preparedVersion = -1;

    /// <summary>In units of cost. It takes effect at the next new point.</summary>
    public double Damping { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        arcs.MoveTo(x);
        if (x.ContainsAnyExcept(0))
        {
            matrix.MultiplyTransposed(arcs.Rises, [], gradient);
        }
        else
        {
            gradient.Clear();
        }

        var costs = matrix.Costs;
        var value = arcs.ValueAboveTangent;
        for (var column = 0; column < x.Length; column++)
        {
            gradient[column] += costs[column];
            value += costs[column] * x[column];
        }

        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PrepareHessian(ReadOnlySpan<double> x)
    {
        arcs.MoveTo(x);
        if (_preparedVersion == arcs.Version)
        {
            return;
        }

        _preparedVersion = arcs.Version;
        var dampers = Buffers.Grow(ref _dampers, x.Length);
        var free = Buffers.Grow(ref _free, x.Length);
        ReadOnlySpan<double> lower = box.Lower, upper = box.Upper;
        for (var column = 0; column < x.Length; column++)
        {
            var room = Math.Min(x[column] - lower[column], upper[column] - x[column]);
            (free[column], dampers[column]) = (room > 0, room > 0 ? Damping / (room + Tiny) : 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void GetHessianDiagonal(ReadOnlySpan<double> x, Span<double> diagonal)
    {
        PrepareHessian(x);
        matrix.GetDiagonal(arcs.Slopes, diagonal);
        ReadOnlySpan<double> lower = box.Lower, upper = box.Upper, costs = matrix.Costs;
        for (var column = 0; column < diagonal.Length; column++)
        {
            var least = Tiny + (Math.Abs(costs[column]) / (MostCrossings * (upper[column] - lower[column] + Tiny)));
            diagonal[column] = Math.Max(diagonal[column] + _dampers[column], least);
        }
    }

    /// <remarks>Only restricted steps use products, so the rows of variables at a bound are left out.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MultiplyHessian(ReadOnlySpan<double> vector, Span<double> product)
    {
        matrix.Multiply(vector, _byRow);
        ColumnKernels.Scale(arcs.Slopes, _byRow);
        matrix.MultiplyTransposed(_byRow, _free, product);
        var dampers = _dampers;
        for (var column = 0; column < vector.Length; column++)
        {
            product[column] += dampers[column] * vector[column];
        }
    }
}
