namespace LargeScale.Traffic;

/// <summary>D: one row an arc, one column a detour; +1 where the detour adds flow and −1 where it takes flow away.</summary>
/// <remarks>The number of blocks depends on the size alone, so products have the same bits for any number of threads.</remarks>
internal sealed class DetourMatrix(TrafficState traffic)
{
    private const int MaxBlocks = 8;
    private const int LeastColumnsToSplit = 512;

    private readonly ColumnBlock[] _blocks = new ColumnBlock[MaxBlocks];
    private double[] _costs = [];
    private int _columnCount;
    private int _blockCount;

    /// <summary>The length of a vector by row. Those that a transposed product reads must be zero past the last arc.</summary>
    public int RowCount { get; } = traffic.Graph.ArcCount + ColumnBlock.SpareRows;

    /// <summary>Each detour's cost at the volumes from which the box problem starts.</summary>
    public ReadOnlySpan<double> Costs => _costs.AsSpan(0, _columnCount);

    public ReadOnlySpan<ColumnBlock> Blocks => _blocks.AsSpan(0, _blockCount);

    public void Build(ShiftBox box)
    {
        // Each block adds a pass over the rows to a product, so it must have about as many columns to be worth it.
        _columnCount = box.Detours.Length;
        _blockCount = _columnCount < LeastColumnsToSplit ? 1 : Math.Clamp(2 * (_columnCount / RowCount), 2, MaxBlocks);
        Buffers.Grow(ref _costs, _columnCount);
        ThreadTeam.For(_blockCount, (block, _) =>
        {
            var columns = Parts.Of(_columnCount, block, _blockCount);
            (_blocks[block] ??= new ColumnBlock(traffic)).Build(columns, box, _costs.AsSpan(columns));
        });
    }

    /// <summary>byRow = D byColumn.</summary>
    public void Multiply(ReadOnlySpan<double> byColumn, double[] byRow)
    {
        ThreadTeam.For(_blockCount, new Scatter(_blocks, byColumn, byRow));
        foreach (var block in Blocks[1..])
        {
            ColumnKernels.Add(block.PartialProduct, byRow);
        }
    }

    /// <summary>byColumn = Dᵀ byRow in the wanted columns (all, if that is empty), and zero in the others.</summary>
    public void MultiplyTransposed(double[] byRow, ReadOnlySpan<bool> wanted, Span<double> byColumn) =>
        ThreadTeam.For(_blockCount, new Gather(_blocks, byRow, -1, wanted, byColumn));

    /// <summary>The diagonal of Dᵀ diag(byRow) D.</summary>
    public void GetDiagonal(double[] byRow, Span<double> diagonal) =>
        ThreadTeam.For(_blockCount, new Gather(_blocks, byRow, 1, [], diagonal));

    private readonly ref struct Scatter(ColumnBlock[] blocks, ReadOnlySpan<double> byColumn, double[] byRow) : IParallelLoop
    {
        private readonly ReadOnlySpan<double> _byColumn = byColumn;

        public void Run(int index, int worker)
        {
            var block = blocks[index];
            var product = index == 0 ? byRow : block.PartialProduct;
            ColumnKernels.Multiply(block.Starts, block.Quads, _byColumn[block.Columns], product);
        }
    }

    private readonly ref struct Gather(
        ColumnBlock[] blocks, double[] byRow, double sign, ReadOnlySpan<bool> wanted, Span<double> byColumn) : IParallelLoop
    {
        private readonly ReadOnlySpan<bool> _wanted = wanted;
        private readonly Span<double> _byColumn = byColumn;

        public void Run(int index, int worker)
        {
            var block = blocks[index];
            var wantedHere = _wanted.IsEmpty ? [] : _wanted[block.Columns];
            ColumnKernels.MultiplyTransposed(block.Starts, block.Quads, byRow, sign, wantedHere, _byColumn[block.Columns]);
        }
    }
}
