using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LargeScale.Traffic;

/// <summary>The rise in an arc's delay, as a straight line from the volume at which it was last worked out.</summary>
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

/// <summary>The bounds of some columns, and their costs before any delay has risen.</summary>
internal readonly ref struct SweptBox(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> costs)
{
    public ReadOnlySpan<double> Lower { get; } = lower;

    public ReadOnlySpan<double> Upper { get; } = upper;

    public ReadOnlySpan<double> Costs { get; } = costs;
}

/// <summary>How one sweep steps.</summary>
/// <param name="Momentum">The multiple of its last move by which each column first moves on.</param>
/// <param name="Caution">The share of each Newton step that is not taken.</param>
/// <param name="SkipsHeld">Whether to skip the columns that rest on a bound.</param>
internal readonly record struct Stride(double Momentum, double Caution, bool SkipsHeld);

/// <summary>What a sweep met and did.</summary>
/// <param name="Excess">The cost above the best corner of the box, as each column saw it in its turn.</param>
/// <param name="Change">The change in the objective.</param>
internal record struct SweepTotals(double Excess, double Change);

/// <summary>Gauss-Seidel sweeps with momentum over the detour matrix, laid out as for <see cref="ColumnKernels"/>.</summary>
/// <remarks>Delays follow their tangents, and are worked out again once an arc's volume has drifted by a tenth.</remarks>
internal sealed class TangentSweep(int rowCount, ITangentSource source)
{
    private const double MaxDrift = 0.1;

    // Rows that are never started are spare: they have no delay, and never drift too far.
    private readonly Tangent[] _tangents = [.. Enumerable.Repeat(new Tangent(0, 0, double.PositiveInfinity), rowCount)];
    private readonly (double Drift, double Rise)[] _before = new (double, double)[rowCount];

    public void Start(int row, Tangent tangent) => (_tangents[row], _before[row]) = (tangent, (0, tangent.RiseAndSlope[0]));

    /// <summary>Begins a sweep by moving the rows on by a multiple of their last moves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Extrapolate(double momentum)
    {
        Span<Tangent> tangents = _tangents;
        var before = _before;
        for (var row = 0; row < before.Length; row++)
        {
            ref var tangent = ref tangents.At(row);
            var move = tangent.Drift - before[row].Drift;
            before[row] = (tangent.Drift, tangent.RiseAndSlope[0]);
            Move(tangents, row, momentum * move);
        }
    }

    /// <summary>Takes a projected Newton step in each column of a block, from where the momentum has carried it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(
        ReadOnlySpan<int> starts,
        ReadOnlySpan<ArcQuad> blockQuads,
        SweptBox box,
        Span<double> x,
        Span<double> before,
        Stride stride,
        ref SweepTotals totals)
    {
        Span<Tangent> tangents = _tangents;
        var ((excess, change), (momentum, caution, skipsHeld)) = (totals, stride);
        for (var column = 0; column < x.Length; column++)
        {
            var (lower, upper, last) = (box.Lower[column], box.Upper[column], x[column]);
            var from = last + (momentum * (last - before[column]));
            before[column] = last;
            if (skipsHeld & (from == last) & ((last == lower) | (last == upper)))
            {
                continue;
            }

            var quads = blockQuads[starts[column]..starts[column + 1]];
            Vector128<double> gaining = default, losing = default;
            foreach (ref readonly var quad in quads)
            {
                gaining += tangents.At(quad.Gain0).RiseAndSlope + tangents.At(quad.Gain1).RiseAndSlope;
                losing += tangents.At(quad.Loss0).RiseAndSlope + tangents.At(quad.Loss1).RiseAndSlope;
            }

            var gradient = box.Costs[column] + gaining[0] - losing[0];
            var to = double.MaxNative(lower, double.MinNative(upper, from - (gradient / (gaining[1] + losing[1] + 1e-300))));
            x[column] = to = double.MaxNative(lower, double.MinNative(upper, to + (caution * (from - to))));
            excess += double.MaxNative(gradient * (last - lower), gradient * (last - upper));
            change += box.Costs[column] * (to - last);
            var step = to - from;
            foreach (ref readonly var quad in step == 0 ? [] : quads)
            {
                Move(tangents, quad.Gain0, step);
                Move(tangents, quad.Gain1, step);
                Move(tangents, quad.Loss0, -step);
                Move(tangents, quad.Loss1, -step);
            }
        }

        totals = new SweepTotals(excess, change);
    }

    /// <summary>What the rises in delay have added to the objective since the sweep began, by the trapezium rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ChangeAboveTangent()
    {
        var (tangents, before, sum) = (_tangents, _before, 0.0);
        for (var row = 0; row < before.Length; row++)
        {
            sum += (tangents[row].Drift - before[row].Drift) * (tangents[row].RiseAndSlope[0] + before[row].Rise);
        }

        return sum / 2;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(Span<Tangent> tangents, int row, double step)
    {
        ref var tangent = ref tangents.At(row);
        tangent.RiseAndSlope += Vector128.CreateScalar(tangent.RiseAndSlope[1] * step);
        var drift = tangent.Drift += step;
        if (Math.Abs(drift) > MaxDrift * Math.Abs(tangent.Volume))
        {
            Refresh(row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Refresh(int arc)
    {
        _before[arc].Drift -= _tangents[arc].Drift;
        _tangents[arc] = source.At(arc, _tangents[arc].Volume + _tangents[arc].Drift);
    }
}
