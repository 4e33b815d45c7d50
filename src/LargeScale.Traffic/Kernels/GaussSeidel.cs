using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>The relaxing step: sweeps of projected Newton steps in one variable at a time.</summary>
/// <remarks>Delays follow their tangents, and are worked out again once an arc's volume has drifted by a tenth.</remarks>
internal sealed class GaussSeidel(TrafficState traffic, DetourMatrix matrix, ShiftObjective objective) : IDirection
{
    private const double MaxDrift = 0.1;

    private readonly Tangent[] _arcs = new Tangent[traffic.Graph.ArcCount];

    public int Sweeps { get; set; } = 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(in Iterate point, Span<double> direction)
    {
        objective.MoveTo(point.X);
        for (var arc = 0; arc < _arcs.Length; arc++)
        {
            _arcs[arc] = new Tangent { Rise = objective.Rises[arc], Slope = objective.Slopes[arc], Volume = objective.Points[arc].Volume };
        }

        point.X.CopyTo(direction);
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            for (var block = 0; block < matrix.BlockCount; block++)
            {
                Sweep(matrix[block], point, direction);
            }
        }

        for (var column = 0; column < direction.Length; column++)
        {
            // Rounding must not leave a variable just short of its bound.
            var reached = direction[column] == point.Lower[column] || direction[column] == point.Upper[column];
            direction[column] = (direction[column] - point.X[column]) * (reached ? 1 + 1e-15 : 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(ColumnBlock block, in Iterate point, Span<double> x)
    {
        ReadOnlySpan<int> starts = block.Starts, arcs = block.Arcs;
        Span<Tangent> tangents = _arcs;
        var costs = matrix.Costs;
        for (int local = 0, column = block.First; local < block.Count; local++, column++)
        {
            var (lower, upper, from) = (point.Lower[column], point.Upper[column], x[column]);
            if (point.Gradient[column] > 0 ? from == lower : from == upper)
            {
                continue;
            }

            int first = starts[2 * local], middle = starts[(2 * local) + 1], end = starts[(2 * local) + 2];
            double gradient = costs[column], curvature = 1e-300;
            for (var at = first; at < middle; at++)
            {
                ref var arc = ref tangents.At(arcs.At(at));
                gradient += arc.Rise;
                curvature += arc.Slope;
            }

            for (var at = middle; at < end; at++)
            {
                ref var arc = ref tangents.At(arcs.At(at));
                gradient -= arc.Rise;
                curvature += arc.Slope;
            }

            x[column] = Math.Max(lower, Math.Min(upper, from - (1 * gradient / curvature)));
            var step = x[column] - from;
            if (step != 0)
            {
                Move(arcs[first..middle], step);
                Move(arcs[middle..end], -step);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(ReadOnlySpan<int> arcs, double step)
    {
        Span<Tangent> tangents = _arcs;
        foreach (var arc in arcs)
        {
            ref var tangent = ref tangents.At(arc);
            tangent.Rise += tangent.Slope * step;
            tangent.Drift += step;
            if (Math.Abs(tangent.Drift) > MaxDrift * tangent.Volume)
            {
                Refresh(arc);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refresh(int arc)
    {
        var point = traffic.Delays.At(arc, _arcs[arc].Volume + _arcs[arc].Drift);
        _arcs[arc] = new Tangent { Rise = point.Delay - traffic.Points[arc].Delay, Slope = point.Slope, Volume = point.Volume };
    }

    private struct Tangent
    {
        public double Rise;
        public double Slope;
        public double Volume;
        public double Drift;
    }
}
