using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LargeScale.Kernels;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace LargeScale.Cholesky;

/// <summary>One front's numbers: the panel that becomes its columns of the factor, and the update for its parent.</summary>
internal readonly ref struct DenseFront(FrontSize size, Span<Quad> panel, Span<Quad> update, Span<double> flips)
{
    public readonly Span<Quad> Panel = panel, Update = update;

    /// <summary>The signs of the pivots, as <see cref="TileKernels"/> takes them.</summary>
    private readonly Span<double> _flips = flips;

    public FrontSize Size => size;

    /// <summary>The border's strips in threes, as the kernels take them.</summary>
    public int Groups => (size.Border + 2) / 3;

    /// <summary>A strip of the panel, up to the diagonal or the last pivot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Quad> Strip(int strip) =>
        Panel.Slice(FactorLayout.StripInPanel(size.Pivots, strip), 4 * Math.Min(strip + 1, size.Pivots));

    /// <summary>Adds one strip of a child's update, whose rows and columns have these places here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddStrip(ReadOnlySpan<Quad> childUpdate, ReadOnlySpan<int> places, int strip)
    {
        ReadOnlySpan<double> source =
                MemoryMarshal.Cast<Quad, double>(childUpdate.Slice((int)FrontSize.Triangle(strip), 4 * (strip + 1)));
        int width = 4 * size.Pivots, first = 4 * strip, last = Math.Min(first + 4, places.Length), inPanel = 0;
        for (int row = first; row < last; row++)
        {
            while (inPanel <= row && places.At(inPanel) < width)
            {
                inPanel++;
            }

            int place = places[row];
            Span<double> target = MemoryMarshal.Cast<Quad, double>(Strip(place >> 2))[(place & 3)..];
            ReadOnlySpan<double> from = source[(row & 3)..];
            for (nint column = 0; column < inPanel; column++)
            {
                target.At(4 * (nint)places.At(column)) += from.At(4 * column);
            }

            target = place < width ? [] : MemoryMarshal.Cast<Quad, double>(UpdateStrip((place - width) >> 2))[(place & 3)..];
            for (nint column = inPanel; column <= row; column++)
            {
                target.At(4 * ((nint)places.At(column) - width)) += from.At(4 * column);
            }
        }
    }

    /// <summary>Factorises the pivots' triangle. Returns the least pivot as a multiple of its floor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double FactorPivots(ReadOnlySpan<double> floors)
    {
        double least = double.PositiveInfinity;
        for (int pivot = 0; pivot < size.Pivots; pivot++)
        {
            Span<Quad> strip = Strip(pivot), tile = strip[(4 * pivot)..];
            TileKernels.Subtract(strip, strip[..(4 * pivot)], _flips, tile);
            least = double.MinNative(least, TileKernels.Factor(tile, floors.Slice(4 * pivot, 4), FlipsFrom(4 * pivot)));
            for (int below = pivot + 1; below < size.Pivots; below += 3)
            {
                Eliminate(below, Math.Min(3, size.Pivots - below), pivot, pivot + 1);
            }
        }

        return least;
    }

    /// <summary>Turns a group of the border's strips into rows of the factor.</summary>
    public void FactorBorder(int group) =>
        Eliminate(size.Pivots + (3 * group), Math.Min(3, size.Border - (3 * group)), 0, size.Pivots);

    /// <summary>Takes the products of the border's rows from a group of the update's strips.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UpdateBorder(int group)
    {
        int first = 3 * group, end = Math.Min(first + 3, size.Border), done = 0, pivots = size.Pivots;
        if (end - first == 3)
        {
            Triple rows = new(Strip(pivots + first), Strip(pivots + first + 1), Strip(pivots + first + 2));
            Triple result = new(UpdateStrip(first), UpdateStrip(first + 1), UpdateStrip(first + 2));
            for (; done <= first; done++)
            {
                TileKernels.Subtract(rows, Strip(pivots + done), _flips, result, 4 * done);
            }
        }

        for (int strip = first; strip < end; strip++)
        {
            for (int other = done; other <= strip; other++)
            {
                TileKernels.Subtract(Strip(pivots + strip), Strip(pivots + other), _flips, UpdateStrip(strip)[(4 * other)..]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Quad> UpdateStrip(int strip) => Update.Slice((int)FrontSize.Triangle(strip), 4 * (strip + 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> FlipsFrom(int column) => _flips.IsEmpty ? default : _flips[column..];

    /// <summary>Completes up to three strips' tiles under a range of pivot strips, left to right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(int first, int count, int firstPivot, int pivotsEnd)
    {
        Triple rows = count == 3 ? new(Strip(first), Strip(first + 1), Strip(first + 2)) : default;
        for (int pivot = firstPivot; pivot < pivotsEnd; pivot++)
        {
            int column = 4 * pivot;
            Span<Quad> pivotStrip = Strip(pivot), left = pivotStrip[..column];
            if (count == 3 && pivot > 0)
            {
                TileKernels.Subtract(rows, left, _flips, rows, column);
            }

            for (int strip = first; strip < first + count; strip++)
            {
                Span<Quad> row = Strip(strip), tile = row[column..];
                if (count < 3 && pivot > 0)
                {
                    TileKernels.Subtract(row, left, _flips, tile);
                }

                TileKernels.Divide(tile, pivotStrip[column..], FlipsFrom(column));
            }
        }
    }
}
