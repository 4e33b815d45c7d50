using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LargeScale.Kernels;

namespace LargeScale.Sparse;

/// <summary>
/// Products with a scattered matrix that make no random access to main memory (Beamer's propagation blocking). One pass
/// multiplies each entry by its x, a panel of columns at a time; a second adds the terms into y, a panel of rows at a
/// time. Both only stream, apart from a panel that fits in the cache. A symmetric matrix is tiled below its diagonal
/// only: the second pass then leaves the mirror images' terms behind, and a third adds them.
/// </summary>
internal sealed class TiledProduct
{
    /// <summary>How many entries ahead a long stream is fetched.</summary>
    private const int Lead = 256;

    private readonly Tiles _tiles;
    private readonly SpareBuffer _terms;
    private readonly double[]? _diagonal;

    public TiledProduct(CsrMatrix matrix, bool isSymmetric)
    {
        _tiles = new Tiles(matrix, isBelowDiagonalOnly: isSymmetric);
        _terms = new SpareBuffer(Enumerable.Range(0, Tiles.Bands).Max(band => _tiles.StartOf(band + 1) - _tiles.StartOf(band)));
        if (isSymmetric)
        {
            SparseKernels.Diagonal(matrix.View, _diagonal = LargeArray.Allocate<double>(matrix.Rows));
        }
    }

    /// <summary>y = Ax.</summary>
    public void Multiply(ReadOnlySpan<double> x, Span<double> y)
    {
        if (_diagonal is null)
        {
            VectorKernels.Fill(0, y);
        }
        else
        {
            VectorKernels.Multiply(1, _diagonal, x, y);
        }

        double[] terms = _terms.Take();
        var pass = new Pass { Tiles = _tiles, IsSymmetric = _diagonal is not null, X = x, Y = y, Terms = terms };
        for (pass.Band = 0; pass.Band < Tiles.Bands; pass.Band++)
        {
            ThreadTeam.For(_tiles.ColumnPanels, pass with { Stage = Stage.Multiply });
            ThreadTeam.For(_tiles.RowPanelsInBand, pass with { Stage = Stage.AddToRows });
            ThreadTeam.For(pass.IsSymmetric ? _tiles.ColumnPanels : 0, pass with { Stage = Stage.AddToColumns });
        }

        _terms.Return(terms);
    }

    /// <summary>terms = values ∘ x[places].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather(
        ReadOnlySpan<double> values, ReadOnlySpan<double> x, ReadOnlySpan<ushort> places, Span<double> terms, int lead)
    {
        nint k = 0;
        for (; k < terms.Length - 3; k += 4)
        {
            values.Prefetch(k, lead);
            ((ReadOnlySpan<double>)terms).Prefetch(k, lead);
            var operands = Vector256.Create(
                x.At(places.At(k)), x.At(places.At(k + 1)), x.At(places.At(k + 2)), x.At(places.At(k + 3)));
            (Vector256.LoadUnsafe(ref values.At(k, 4)) * operands).StoreUnsafe(ref terms.At(k, 4));
        }

        for (; k < terms.Length; k++)
        {
            terms.At(k) = values.At(k) * x.At(places.At(k));
        }
    }

    /// <summary>y[places] += terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scatter(ReadOnlySpan<double> terms, ReadOnlySpan<ushort> places, Span<double> y, int lead)
    {
        nint k = 0;
        for (; k < terms.Length - 3; k += 4)
        {
            terms.Prefetch(k, lead);
            places.Prefetch(k, lead);
            y.At(places.At(k)) += terms.At(k);
            y.At(places.At(k + 1)) += terms.At(k + 1);
            y.At(places.At(k + 2)) += terms.At(k + 2);
            y.At(places.At(k + 3)) += terms.At(k + 3);
        }

        for (; k < terms.Length; k++)
        {
            y.At(places.At(k)) += terms.At(k);
        }
    }

    /// <summary>Reading a panel in order is several times faster than missing its lines one by one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Load(ReadOnlySpan<double> panel)
    {
        for (nint i = 0; i < panel.Length; i += 8)
        {
            panel.Prefetch(i);
        }
    }

    private enum Stage
    {
        Multiply,
        AddToRows,
        AddToColumns,
    }

    private ref struct Pass : IParallelLoop
    {
        public Tiles Tiles;
        public Stage Stage;
        public int Band;
        public bool IsSymmetric;
        public ReadOnlySpan<double> X;
        public Span<double> Y, Terms;

        public readonly void Run(int index, int worker)
        {
            if (Stage == Stage.AddToRows)
            {
                AddToRows((Band * Tiles.RowPanelsInBand) + index);
                return;
            }

            (int start, int end) = (Tiles.StartOf(Band, index), Tiles.StartOf(Band, index + 1));
            if (start < end && Stage == Stage.Multiply)
            {
                ReadOnlySpan<double> x = X[Tiles.Panel(index, X.Length)];
                Load(x);
                Gather(Tiles.Values.AsSpan(start), x, Tiles.Columns.AsSpan(start), TermsOf(start, end), Lead);
            }
            else if (start < end)
            {
                Span<double> y = Y[Tiles.Panel(index, Y.Length)];
                Load(y);
                Scatter(TermsOf(start, end), Tiles.Columns.AsSpan(start), y, Lead);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private readonly void AddToRows(int rowPanel)
        {
            Range rows = Tiles.Panel(rowPanel, Y.Length);
            for (int columnPanel = 0; columnPanel < Tiles.ColumnPanels; columnPanel++)
            {
                // A tile is too short a stream to be fetched in time, so each one fetches the next.
                (int start, int end, int toNext) = Tiles.At(rowPanel, columnPanel);
                Scatter(TermsOf(start, end), Tiles.Rows.AsSpan(start), Y[rows], toNext);
                if (IsSymmetric)
                {
                    Gather(Tiles.Values.AsSpan(start), X[rows], Tiles.Rows.AsSpan(start), TermsOf(start, end), toNext);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly Span<double> TermsOf(int start, int end) => Terms.Slice(start - Tiles.StartOf(Band), end - start);
    }
}
