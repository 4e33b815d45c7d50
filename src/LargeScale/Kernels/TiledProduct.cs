using System.Runtime.CompilerServices;

namespace LargeScale.Kernels;

/// <summary>
/// Products with a scattered matrix that make no random access to main memory (after Beamer's propagation blocking).
/// The entries fall into square tiles. One pass copies out each entry's x, tile by tile, reading a panel of x that fits in
/// the cache. A second goes through the rows as usual and takes each x from the front of its tile's queue.
/// </summary>
internal sealed class TiledProduct
{
    private const int PanelBits = 15;
    private const int Panel = 1 << PanelBits;

    /// <summary>The rows are done in this many bands, which share one set of queues.</summary>
    private const int Bands = 4;

    /// <summary>How many entries ahead a queue is fetched.</summary>
    private const int Lead = 16;

    private readonly CsrMatrix _matrix;
    private readonly int _columnPanels;
    private readonly int _panelsInBand;

    /// <summary>Where each tile starts: by band, then by panel of columns, then by panel of rows.</summary>
    private readonly int[] _tileStarts;

    /// <summary>Each entry's column within its panel, in the order of the tiles.</summary>
    private readonly ushort[] _columns;
    private readonly SpareBuffer _queues;

    public TiledProduct(CsrMatrix matrix)
    {
        (_matrix, _columnPanels, _panelsInBand) = (matrix, PanelsFor(matrix.Columns), (PanelsFor(matrix.Rows) / Bands) + 1);
        _tileStarts = new int[(Bands * _panelsInBand * _columnPanels) + 1];
        ThreadTeam.For(PanelsFor(matrix.Rows), (panel, _) => Count(panel));
        for (int tile = 1; tile < _tileStarts.Length; tile++)
        {
            _tileStarts[tile] += _tileStarts[tile - 1];
        }

        _columns = LargeArray.Allocate<ushort>(matrix.NonZeros);
        ThreadTeam.For(PanelsFor(matrix.Rows), (panel, _) => Distribute(panel));
        _queues = new SpareBuffer(Enumerable.Range(0, Bands).Max(band => StartOf(band + 1) - StartOf(band)));
    }

    /// <summary>Whether the matrix's tiles would be full enough to stream.</summary>
    public static bool Suits(CsrMatrix matrix) => (long)PanelsFor(matrix.Rows) * PanelsFor(matrix.Columns) * 8 <= matrix.NonZeros;

    /// <summary>y = Ax.</summary>
    public void Multiply(ReadOnlySpan<double> x, Span<double> y)
    {
        double[] queues = _queues.Take();
        for (int band = 0; band < Bands; band++)
        {
            ThreadTeam.For(_columnPanels, new Enqueue { Product = this, Band = band, X = x, Queues = queues });
            ThreadTeam.For(_panelsInBand, new SumRows { Product = this, Band = band, Queues = queues, Y = y });
        }

        _queues.Return(queues);
    }

    private static int PanelsFor(int length) => (int)((length + (Panel - 1L)) >> PanelBits);

    private int FirstRow(int rowPanel) => (int)Math.Min((long)rowPanel << PanelBits, _matrix.Rows);

    private ReadOnlySpan<int> ColumnsIn(int rowPanel) =>
        _matrix.ColumnIndices[_matrix.RowStarts[FirstRow(rowPanel)].._matrix.RowStarts[FirstRow(rowPanel + 1)]];

    private int TileAt(int rowPanel, int columnPanel) =>
        (((rowPanel / _panelsInBand * _columnPanels) + columnPanel) * _panelsInBand) + (rowPanel % _panelsInBand);

    private int StartOf(int band, int columnPanel = 0) => _tileStarts[((band * _columnPanels) + columnPanel) * _panelsInBand];

    /// <summary>Points a cursor at the start of each tile in a panel of rows, counting from <paramref name="origin"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rewind(Span<int> cursors, int rowPanel, int origin)
    {
        for (int columnPanel = 0; columnPanel < cursors.Length; columnPanel++)
        {
            cursors[columnPanel] = _tileStarts[TileAt(rowPanel, columnPanel)] - origin;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(int rowPanel)
    {
        int[] counts = new int[_columnPanels];
        foreach (int column in ColumnsIn(rowPanel))
        {
            counts[column >> PanelBits]++;
        }

        for (int columnPanel = 0; columnPanel < counts.Length; columnPanel++)
        {
            _tileStarts[TileAt(rowPanel, columnPanel) + 1] = counts[columnPanel];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Distribute(int rowPanel)
    {
        Span<int> cursors = stackalloc int[_columnPanels];
        Rewind(cursors, rowPanel, origin: 0);
        foreach (int column in ColumnsIn(rowPanel))
        {
            _columns[cursors[column >> PanelBits]++] = (ushort)(column & (Panel - 1));
        }
    }

    private ref struct Enqueue : IParallelLoop
    {
        public TiledProduct Product;
        public int Band;
        public ReadOnlySpan<double> X;
        public Span<double> Queues;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int index, int worker)
        {
            (int start, int end) = (Product.StartOf(Band, index), Product.StartOf(Band, index + 1));
            ReadOnlySpan<double> x = X[(index << PanelBits)..];
            ReadOnlySpan<ushort> columns = Product._columns.AsSpan(start..end);
            Span<double> queues = Queues[(start - Product.StartOf(Band))..];
            nint k = 0;
            for (; k < columns.Length - 3; k += 4)
            {
                // The next panel of x comes in while this one is in use.
                x.Prefetch(0, Panel + ((int)k & (Panel - 1)));
                ((ReadOnlySpan<double>)queues).Prefetch(k, 16 * Lead);
                (queues.At(k), queues.At(k + 1)) = (x.At(columns.At(k)), x.At(columns.At(k + 1)));
                (queues.At(k + 2), queues.At(k + 3)) = (x.At(columns.At(k + 2)), x.At(columns.At(k + 3)));
            }

            for (; k < columns.Length; k++)
            {
                queues.At(k) = x.At(columns.At(k));
            }
        }
    }

    private ref struct SumRows : IParallelLoop
    {
        public TiledProduct Product;
        public int Band;
        public ReadOnlySpan<double> Queues;
        public Span<double> Y;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int index, int worker)
        {
            int panel = (Band * Product._panelsInBand) + index;
            Span<int> cursors = stackalloc int[Product._columnPanels];
            Product.Rewind(cursors, panel, origin: Product.StartOf(Band));

            CsrView matrix = Product._matrix.View.Specialised(isScattered: false, isBackward: false);
            ReadOnlySpan<double> queues = Queues;
            Span<double> y = Y;
            for (int row = Product.FirstRow(panel), last = Product.FirstRow(panel + 1); row < last; row++)
            {
                double sum = 0;
                matrix.PrefetchStream(matrix.Starts.At(row));
                for (nint k = matrix.Starts.At(row), end = matrix.Starts.At(row + 1); k < end; k++)
                {
                    nint front = cursors.At(matrix.Columns.At(k) >> PanelBits)++;
                    queues.Prefetch(front, Lead);
                    sum += matrix.Values.At(k) * queues.At(front);
                }

                y.At(row) = sum;
            }
        }
    }
}
