using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Sparse;

/// <summary>A matrix's entries sorted into square tiles: by band of rows, then panel of columns, then panel of rows.</summary>
internal sealed class Tiles
{
    /// <summary>A product does the bands in turn, and needs scratch space for one at a time.</summary>
    public const int Bands = 4;

    /// <summary>A panel of a vector is 256 kB.</summary>
    private const int PanelBits = 15;

    private readonly bool _isBelowDiagonalOnly;
    private readonly int[] _starts;

    public Tiles(CsrMatrix matrix, bool isBelowDiagonalOnly)
    {
        int rowPanels = PanelsFor(matrix.Rows);
        (ColumnPanels, RowPanelsInBand) = (PanelsFor(matrix.Columns), (rowPanels + Bands - 1) / Bands);
        (_isBelowDiagonalOnly, _starts) = (isBelowDiagonalOnly, new int[(Bands * RowPanelsInBand * ColumnPanels) + 1]);
        ThreadTeam.For(rowPanels, (panel, _) => Count(matrix.View, panel));
        for (int tile = 1; tile < _starts.Length; tile++)
        {
            _starts[tile] += _starts[tile - 1];
        }

        int entries = _starts[^1];
        (Rows, Columns) = (LargeArray.Allocate<ushort>(entries), LargeArray.Allocate<ushort>(entries));
        Values = LargeArray.Allocate<double>(entries);
        ThreadTeam.For(rowPanels, (panel, _) => Distribute(matrix.View, panel));
    }

    public int ColumnPanels { get; }

    public int RowPanelsInBand { get; }

    /// <summary>Each entry's row within its panel.</summary>
    public ushort[] Rows { get; }

    /// <summary>Each entry's column within its panel.</summary>
    public ushort[] Columns { get; }

    public double[] Values { get; }

    /// <summary>Whether the matrix's tiles would be full enough to stream.</summary>
    public static bool Suit(CsrMatrix matrix) => (long)PanelsFor(matrix.Rows) * PanelsFor(matrix.Columns) * 8 <= matrix.NonZeros;

    /// <summary>A panel's part of a vector of this length.</summary>
    public static Range Panel(int panel, int length) =>
        (int)Math.Min((long)panel << PanelBits, length)..(int)Math.Min((panel + 1L) << PanelBits, length);

    /// <summary>Where a band's entries in a panel of columns start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StartOf(int band, int columnPanel = 0) => _starts[((band * ColumnPanels) + columnPanel) * RowPanelsInBand];

    /// <summary>A tile's entries, and the distance to those of the tile on its right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Start, int End, int ToNext) At(int rowPanel, int columnPanel)
    {
        int tile = IndexOf(rowPanel, columnPanel), next = Math.Min(tile + RowPanelsInBand, _starts.Length - 1);
        return (_starts[tile], _starts[tile + 1], _starts[next] - _starts[tile]);
    }

    private static int PanelsFor(int length) => (int)((length + (1L << PanelBits) - 1) >> PanelBits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ushort InPanel(int index) => (ushort)(index & ((1 << PanelBits) - 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int IndexOf(int rowPanel, int columnPanel) =>
        (((rowPanel / RowPanelsInBand * ColumnPanels) + columnPanel) * RowPanelsInBand) + (rowPanel % RowPanelsInBand);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(CsrView matrix, int rowPanel)
    {
        int[] counts = new int[ColumnPanels];
        Range rows = Panel(rowPanel, matrix.Rows);
        for (int row = rows.Start.Value; row < rows.End.Value; row++)
        {
            foreach (int column in matrix.ColumnsOf(row))
            {
                counts[column >> PanelBits] += column < row || !_isBelowDiagonalOnly ? 1 : 0;
            }
        }

        for (int columnPanel = 0; columnPanel < ColumnPanels; columnPanel++)
        {
            _starts[IndexOf(rowPanel, columnPanel) + 1] = counts[columnPanel];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Distribute(CsrView matrix, int rowPanel)
    {
        int[] cursors = [.. Enumerable.Range(0, ColumnPanels).Select(columnPanel => At(rowPanel, columnPanel).Start)];
        Range rows = Panel(rowPanel, matrix.Rows);
        for (int row = rows.Start.Value; row < rows.End.Value; row++)
        {
            for (int k = matrix.Starts[row]; k < matrix.Starts[row + 1]; k++)
            {
                if (matrix.Columns[k] is int column && (column < row || !_isBelowDiagonalOnly))
                {
                    int place = cursors[column >> PanelBits]++;
                    (Rows[place], Columns[place], Values[place]) = (InPanel(row), InPanel(column), matrix.Values[k]);
                }
            }
        }
    }
}
