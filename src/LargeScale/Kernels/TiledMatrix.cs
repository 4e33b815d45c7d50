using System.Runtime.CompilerServices;

namespace LargeScale.Kernels;

/// <summary>
/// A copy of a scattered matrix whose products make no random access to main memory (Beamer's propagation blocking).
/// Entries are grouped into square tiles. One pass multiplies each by its x, a panel of columns at a time; a second
/// adds the terms into y, a panel of rows at a time. Both only stream, apart from one panel that fits in the cache.
/// </summary>
internal sealed class TiledMatrix
{
    private const int PanelBits = 16;
    private const int Panel = 1 << PanelBits;

    private readonly int _rowPanels;
    private readonly int _columnPanels;

    /// <summary>Where each tile starts. The tiles of a column panel are consecutive.</summary>
    private readonly int[] _tileStarts;
    private readonly ushort[] _rows;
    private readonly ushort[] _columns;
    private readonly double[] _values;
    private readonly SpareBuffer _terms;

    public TiledMatrix(CsrMatrix matrix)
    {
        (_rowPanels, _columnPanels) = (PanelsFor(matrix.Rows), PanelsFor(matrix.Columns));
        _tileStarts = new int[(_rowPanels * _columnPanels) + 1];
        (_rows, _columns) = (LargeArray.Allocate<ushort>(matrix.NonZeros), LargeArray.Allocate<ushort>(matrix.NonZeros));
        (_values, _terms) = (LargeArray.Allocate<double>(matrix.NonZeros), new SpareBuffer(matrix.NonZeros));

        ThreadTeam.For(_rowPanels, (panel, _) => Count(matrix.View, panel));
        for (int tile = 1; tile < _tileStarts.Length; tile++)
        {
            _tileStarts[tile] += _tileStarts[tile - 1];
        }

        ThreadTeam.For(_rowPanels, (panel, _) => Distribute(matrix.View, panel));
    }

    /// <summary>y = Ax.</summary>
    public void Multiply(ReadOnlySpan<double> x, Span<double> y)
    {
        double[] terms = _terms.Take();
        ThreadTeam.For(_columnPanels, new Spread { Matrix = this, X = x, Terms = terms });
        ThreadTeam.For(_rowPanels, new Collect { Matrix = this, Terms = terms, Y = y });
        _terms.Return(terms);
    }

    private static int PanelsFor(int length) => (int)((length + (Panel - 1L)) >> PanelBits);

    private static int PanelEnd(int panel, int length) => (int)Math.Min((panel + 1L) << PanelBits, length);

    private int TileAt(int rowPanel, int columnPanel) => (columnPanel * _rowPanels) + rowPanel;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(CsrView matrix, int panel)
    {
        int[] counts = new int[_columnPanels];
        foreach (int column in matrix.Columns[matrix.Starts[panel << PanelBits]..matrix.Starts[PanelEnd(panel, matrix.Rows)]])
        {
            counts[column >> PanelBits]++;
        }

        for (int columnPanel = 0; columnPanel < _columnPanels; columnPanel++)
        {
            _tileStarts[TileAt(panel, columnPanel) + 1] = counts[columnPanel];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Distribute(CsrView matrix, int panel)
    {
        int[] cursors = new int[_columnPanels];
        for (int columnPanel = 0; columnPanel < _columnPanels; columnPanel++)
        {
            cursors[columnPanel] = _tileStarts[TileAt(panel, columnPanel)];
        }

        for (int row = panel << PanelBits, end = PanelEnd(panel, matrix.Rows); row < end; row++)
        {
            for (int k = matrix.Starts[row]; k < matrix.Starts[row + 1]; k++)
            {
                int column = matrix.Columns[k], place = cursors[column >> PanelBits]++;
                (_rows[place], _columns[place], _values[place]) = ((ushort)row, (ushort)column, matrix.Values[k]);
            }
        }
    }

    private ref struct Spread : IParallelLoop
    {
        public TiledMatrix Matrix;
        public ReadOnlySpan<double> X;
        public Span<double> Terms;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int index, int worker)
        {
            ReadOnlySpan<double> x = X[(index << PanelBits)..], values = Matrix._values;
            ReadOnlySpan<ushort> columns = Matrix._columns;
            Span<double> terms = Terms;
            nint end = Matrix._tileStarts[Matrix.TileAt(0, index + 1)];
            for (nint k = Matrix._tileStarts[Matrix.TileAt(0, index)]; k < end; k++)
            {
                terms.At(k) = values.At(k) * x.At(columns.At(k));
            }
        }
    }

    private ref struct Collect : IParallelLoop
    {
        public TiledMatrix Matrix;
        public ReadOnlySpan<double> Terms;
        public Span<double> Y;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int index, int worker)
        {
            Span<double> y = Y[(index << PanelBits)..PanelEnd(index, Y.Length)];
            ReadOnlySpan<double> terms = Terms;
            ReadOnlySpan<ushort> rows = Matrix._rows;
            y.Clear();
            for (int columnPanel = 0; columnPanel < Matrix._columnPanels; columnPanel++)
            {
                int tile = Matrix.TileAt(index, columnPanel);
                for (nint k = Matrix._tileStarts[tile], end = Matrix._tileStarts[tile + 1]; k < end; k++)
                {
                    y.At(rows.At(k)) += terms.At(k);
                }
            }
        }
    }
}
