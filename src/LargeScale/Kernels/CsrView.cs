using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace LargeScale.Kernels;

/// <summary>The arrays of a validated CSR matrix, read without bounds checks.</summary>
internal readonly ref struct CsrView(ReadOnlySpan<int> starts, ReadOnlySpan<int> columns, ReadOnlySpan<double> values, bool isScattered)
{
    /// <summary>How many entries ahead a scattered matrix fetches its operand.</summary>
    private const int Lookahead = 48;

    public readonly ReadOnlySpan<int> Starts = starts;
    public readonly ReadOnlySpan<int> Columns = columns;
    public readonly ReadOnlySpan<double> Values = values;

    public int Rows => Starts.Length - 1;

    public Blocks RowBlocks => new(Rows, Rows + (Values.Length / 2L));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> ColumnsOf(int row) => RowOf(Columns, row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> ValuesOf(int row) => RowOf(Values, row);

    /// <summary>The diagonal entry of a row that has no repeated entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DiagonalOf(int row)
    {
        // A mask, because where the diagonal sits in an irregular row cannot be predicted.
        long bits = 0;
        for (int k = Starts.At(row), end = Starts.At(row + 1); k < end; k++)
        {
            bits |= BitConverter.DoubleToInt64Bits(Values.At(k)) & (((Columns.At(k) ^ row) - 1L) >> 63);
        }

        return BitConverter.Int64BitsToDouble(bits);
    }

    /// <summary>Starts loading a row that will be needed soon.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchRow(int row)
    {
        Prefetch(ref ColumnsOf(row).At(0));
        Prefetch(ref ValuesOf(row).At(0));
    }

    /// <summary>The product of one row and <paramref name="x"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RowProduct(int row, ReadOnlySpan<double> x)
    {
        nint k = Starts.At(row), end = Starts.At(row + 1);
        double even = 0, odd = 0;
        if (isScattered && end < Columns.Length - Lookahead)
        {
            for (; k < end; k++)
            {
                Prefetch(ref x.At(Columns.At(k + Lookahead)));
                even += Term(k, x);
            }

            return even;
        }

        for (; k < end - 1; k += 2)
        {
            even += Term(k, x);
            odd += Term(k + 1, x);
        }

        return k < end ? even + odd + Term(k, x) : even + odd;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<T> RowOf<T>(ReadOnlySpan<T> entries, int row)
    {
        int start = Starts.At(row), length = Starts.At(row + 1) - start;
        return MemoryMarshal.CreateReadOnlySpan(ref entries.At(start), length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Prefetch<T>(ref T item)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(ref item));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Term(nint k, ReadOnlySpan<double> x) => Values.At(k) * x.At(Columns.At(k));
}
