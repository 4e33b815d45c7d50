using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LargeScale.Traffic;

/// <summary>An arc's delay as a straight line from the volume at which it was last worked out.</summary>
internal struct Tangent(double rise, double slope, double volume)
{
    public Vector128<double> RiseAndSlope = Vector128.Create(rise, slope);
    public readonly double Volume = volume;
    public double Drift;
}

internal interface ITangentSource
{
    Tangent At(int arc, double volume);
}

/// <summary>One Gauss-Seidel sweep over a block of the detour matrix, laid out as for <see cref="ColumnKernels"/>.</summary>
/// <remarks>Delays follow their tangents, and are worked out again once an arc's volume has drifted by a tenth.</remarks>
internal readonly struct TangentSweep(Tangent[] byRow, ITangentSource source)
{
    private const double MaxDrift = 0.1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(
        ReadOnlySpan<int> starts,
        ReadOnlySpan<ArcQuad> blockQuads,
        Range columns,
        ReadOnlySpan<double> costs,
        in Iterate point,
        Span<double> x)
    {
        Span<Tangent> tangents = byRow;
        for (int local = 0, column = columns.Start.Value; column < columns.End.Value; local++, column++)
        {
            var (lower, upper, from) = (point.Lower[column], point.Upper[column], x[column]);
            if (from == (point.Gradient[column] > 0 ? lower : upper))
            {
                continue;
            }

            var quads = blockQuads[starts[local]..starts[local + 1]];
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Refresh(int arc) => byRow[arc] = source.At(arc, byRow[arc].Volume + byRow[arc].Drift);
}
