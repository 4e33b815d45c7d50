using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace LargeScale.Kernels;

/// <summary>The arrays of a validated CSR matrix, read without bounds checks.</summary>
internal readonly ref struct CsrView(ReadOnlySpan<int> starts, ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
{
    public readonly ReadOnlySpan<int> Starts = starts;
    public readonly ReadOnlySpan<int> Columns = columns;
    public readonly ReadOnlySpan<double> Values = values;

    public int Rows => Starts.Length - 1;

    public Blocks RowBlocks => new(Rows, Rows + (Values.Length / 2L));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> ColumnsOf(int row) => Columns[Starts[row]..Starts[row + 1]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> ValuesOf(int row) => Values[Starts[row]..Starts[row + 1]];

    /// <summary>The product of one row and <paramref name="x"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RowProduct(int row, ReadOnlySpan<double> x)
    {
        nint k = Starts.DangerousGetReferenceAt(row), end = Starts.DangerousGetReferenceAt(row + 1);
        double even = 0, odd = 0;
        for (; k < end - 1; k += 2)
        {
            even += Term(k, x);
            odd += Term(k + 1, x);
        }

        return k < end ? even + odd + Term(k, x) : even + odd;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Term(nint k, ReadOnlySpan<double> x) =>
        Unsafe.Add(ref Values.DangerousGetReference(), k)
        * x.DangerousGetReferenceAt(Unsafe.Add(ref Columns.DangerousGetReference(), k));
}
