using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LargeScale.Kernels;

/// <summary>
/// A copy of a scattered matrix whose products make no random access to main memory (Beamer's propagation blocking).
/// Entries are grouped into square tiles. One pass multiplies each by its x, a panel of columns at a time; a second
/// adds the terms into y, a panel of rows at a time. Both only stream, apart from one panel that fits in the cache.
/// </summary>
internal sealed class TiledMatrix
{
    private const int PanelBits = 15;
    private const int Panel = 1 << PanelBits;

    /// <summary>How many entries ahead the streams are fetched.</summary>
    private const int Lead = 256;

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

    /// <summary>Whether the matrix's tiles would be full enough to stream.</summary>
    public static bool Suits(CsrMatrix matrix) => (long)PanelsFor(matrix.Rows) * PanelsFor(matrix.Columns) * 8 <= matrix.NonZeros;

    /// <summary>y = Ax.</summary>
    public void Multiply(ReadOnlySpan<double> x, Span<double> y)
    {
        double[] terms = _terms.Take();
        ThreadTeam.For(_columnPanels, new Spread { Matrix = this, X = x, Terms = terms });
        ThreadTeam.For(_rowPanels, new Collect { Matrix = this, Terms = terms, Y = y });
        _terms.Return(terms);
    }

    private static int PanelsFor(int length) => (int)((length + (Panel - 1L)) >> PanelBits);

    private static ushort InPanel(int index) => (ushort)(index & (Panel - 1));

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
                (_rows[place], _columns[place], _values[place]) = (InPanel(row), InPanel(column), matrix.Values[k]);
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
            nint k = Matrix._tileStarts[Matrix.TileAt(0, index)], end = Matrix._tileStarts[Matrix.TileAt(0, index + 1)];
            for (; k < end - 3; k += 4)
            {
                values.Prefetch(k, Lead);
                ((ReadOnlySpan<double>)terms).Prefetch(k, Lead);
                var operands = Vector256.Create(
                    x.At(columns.At(k)), x.At(columns.At(k + 1)), x.At(columns.At(k + 2)), x.At(columns.At(k + 3)));
                (Vector256.LoadUnsafe(ref values.At(k)) * operands).StoreUnsafe(ref terms.At(k));
            }

            for (; k < end; k++)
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
            int[] starts = Matrix._tileStarts;
            y.Clear();
            for (int columnPanel = 0; columnPanel < Matrix._columnPanels; columnPanel++)
            {
                // A tile is too short a stream to be fetched in time, so each one fetches the next.
                int tile = Matrix.TileAt(index, columnPanel), start = starts[tile];
                int lead = starts[Math.Min(tile + Matrix._rowPanels, starts.Length - 1)] - start;
                nint k = start, end = starts[tile + 1];
                for (; k < end - 3; k += 4)
                {
                    terms.Prefetch(k, lead);
                    rows.Prefetch(k, lead);
                    y.At(rows.At(k)) += terms.At(k);
                    y.At(rows.At(k + 1)) += terms.At(k + 1);
                    y.At(rows.At(k + 2)) += terms.At(k + 2);
                    y.At(rows.At(k + 3)) += terms.At(k + 3);
                }

                for (; k < end; k++)
                {
                    y.At(rows.At(k)) += terms.At(k);
                }
            }
        }
    }
}
