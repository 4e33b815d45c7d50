using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LargeScale.Traffic;

/// <summary>The relaxing step: sweeps of projected Newton steps in one variable at a time.</summary>
/// <remarks>Delays follow their tangents, and are worked out again once an arc's volume has drifted by a tenth.</remarks>
internal sealed class GaussSeidel(TrafficState traffic, DetourMatrix matrix, ShiftedArcs shifted) : IDirection
{
    private const int Sweeps = 4;
    private const double MaxDrift = 0.1;

    private readonly Tangent[] _tangents = new Tangent[matrix.RowCount];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(in Iterate point, Span<double> direction)
    {
        shifted.MoveTo(point.X);
        for (var row = 0; row < _tangents.Length; row++)
        {
            var volume = row < traffic.Points.Length ? shifted.VolumeOf(row) : double.PositiveInfinity;
            _tangents[row] = new Tangent(shifted.Rises[row], shifted.Slopes[row], volume);
        }

        point.X.CopyTo(direction);
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach (var block in matrix.Blocks)
            {
                Sweep(block, point, direction);
            }
        }

        for (var column = 0; column < direction.Length; column++)
        {
            // Rounding in x + d must not leave a variable just short of the bound that it has reached.
            var reached = (direction[column] == point.Lower[column]) | (direction[column] == point.Upper[column]);
            direction[column] = (direction[column] - point.X[column]) * (reached ? 1 + 1e-15 : 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(ColumnBlock block, in Iterate point, Span<double> x)
    {
        var starts = block.Starts;
        var costs = matrix.Costs;
        Span<Tangent> tangents = _tangents;
        for (int local = 0, column = block.Columns.Start.Value; column < block.Columns.End.Value; local++, column++)
        {
            var (lower, upper, from) = (point.Lower[column], point.Upper[column], x[column]);
            if (from == (point.Gradient[column] > 0 ? lower : upper))
            {
                continue;
            }

            var quads = block.Quads[starts[local]..starts[local + 1]];
            Vector128<double> gaining = default, losing = default;
            foreach (ref readonly var quad in quads)
            {
                gaining += tangents.At(quad.Gain0).RiseAndSlope + tangents.At(quad.Gain1).RiseAndSlope;
                losing += tangents.At(quad.Loss0).RiseAndSlope + tangents.At(quad.Loss1).RiseAndSlope;
            }

            var newton = from - ((costs[column] + gaining[0] - losing[0]) / (gaining[1] + losing[1] + 1e-300));
            x[column] = double.MaxNative(lower, double.MinNative(upper, newton));
            var step = x[column] - from;
            foreach (ref readonly var quad in step == 0 ? [] : quads)
            {
                Move(tangents, quad.Gain0, step);
                Move(tangents, quad.Gain1, step);
                Move(tangents, quad.Loss0, -step);
                Move(tangents, quad.Loss1, -step);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(Span<Tangent> tangents, int row, double step)
    {
        ref var tangent = ref tangents.At(row);
        tangent.RiseAndSlope += Vector128.CreateScalar(tangent.RiseAndSlope[1] * step);
        var drift = tangent.Drift += step;
        if (Math.Abs(drift) > MaxDrift * tangent.Volume)
        {
            Refresh(row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refresh(int arc)
    {
        var point = traffic.Delays.At(arc, _tangents[arc].Volume + _tangents[arc].Drift);
        _tangents[arc] = new Tangent(point.Delay - traffic.Points[arc].Delay, point.Slope, point.Volume);
    }

    private struct Tangent(double rise, double slope, double volume)
    {
        public Vector128<double> RiseAndSlope = Vector128.Create(rise, slope);
        public readonly double Volume = volume;
        public double Drift;
    }
}
