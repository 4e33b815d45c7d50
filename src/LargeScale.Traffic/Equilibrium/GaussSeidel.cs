using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>The relaxing step: sweeps of projected Newton steps in one variable at a time.</summary>
internal sealed class GaussSeidel(TrafficState traffic, DetourMatrix matrix, ShiftedArcs shifted) : IDirection
{
    private const int Sweeps = 4;

    private readonly Tangent[] _tangents = new Tangent[matrix.RowCount];
    private readonly ArcTangents _source = new(traffic);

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
        var kernel = new TangentSweep(_tangents, _source);
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach (var block in matrix.Blocks)
            {
                kernel.Run(block.Starts, block.Quads, block.Columns, matrix.Costs, point, direction);
            }
        }

        for (var column = 0; column < direction.Length; column++)
        {
            // Rounding in x + d must not leave a variable just short of the bound that it has reached.
            var reached = (direction[column] == point.Lower[column]) | (direction[column] == point.Upper[column]);
            direction[column] = (direction[column] - point.X[column]) * (reached ? 1 + 1e-15 : 1);
        }
    }

    private sealed class ArcTangents(TrafficState traffic) : ITangentSource
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Tangent At(int arc, double volume)
        {
            var point = traffic.Delays.At(arc, volume);
            return new Tangent(point.Delay - traffic.Points[arc].Delay, point.Slope, point.Volume);
        }
    }
}
