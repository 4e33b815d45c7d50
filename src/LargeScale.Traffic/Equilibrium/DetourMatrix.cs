namespace LargeScale.Traffic;

/// <summary>D: one row an arc, one column a variable; +1 where the variable adds flow and −1 where it takes flow away.</summary>
/// <remarks>The number of blocks depends on the size alone, so products have the same bits for any number of threads.</remarks>
internal sealed class DetourMatrix(TrafficState traffic)
{
    private const int MaxBlocks = 8;
    private const int ColumnsPerBlock = 256;

    private readonly List<ColumnBlock> _blocks = [];
    private double[] _costs = [];
    private int _columnCount;

    public int BlockCount { get; private set; }

    /// <summary>Each column's cost at the volumes from which the box problem starts.</summary>
    public ReadOnlySpan<double> Costs => _costs.AsSpan(0, _columnCount);

    public ColumnBlock this[int block] => _blocks[block];

    public void Build(Detours detours)
    {
        _columnCount = detours.Count;
        BlockCount = _columnCount < 2 * ColumnsPerBlock ? 1 : Math.Clamp(2 * (_columnCount / traffic.Graph.ArcCount), 2, MaxBlocks);
        while (_blocks.Count < BlockCount)
        {
            _blocks.Add(new ColumnBlock(traffic.Graph.ArcCount));
        }

        Buffers.Grow(ref _costs, _columnCount);
        ThreadTeam.For(BlockCount, (block, _) =>
        {
            var (first, end) = ((int)((long)block * _columnCount / BlockCount), (int)((block + 1L) * _columnCount / BlockCount));
            _blocks[block].Build(first, detours.Samples[first..end], traffic, _costs.AsSpan(first..end));
        });
    }

    /// <summary>byArc = D byColumn.</summary>
    public void Multiply(ReadOnlySpan<double> byColumn, double[] byArc)
    {
        ThreadTeam.For(BlockCount, new Scatter(_blocks, byColumn, byArc));
        for (var block = 1; block < BlockCount; block++)
        {
            ColumnKernels.Add(_blocks[block].PartialProduct, byArc);
        }
    }

    /// <summary>byColumn = Dᵀ byArc, in the wanted columns (all, if that is empty) and zero in the others.</summary>
    public void MultiplyTransposed(double[] byArc, ReadOnlySpan<bool> wanted, Span<double> byColumn) =>
        ThreadTeam.For(BlockCount, new Gather(_blocks, byArc, -1, wanted, byColumn));

    /// <summary>The diagonal of Dᵀ diag(byArc) D.</summary>
    public void SumOverColumns(double[] byArc, ReadOnlySpan<bool> wanted, Span<double> byColumn) =>
        ThreadTeam.For(BlockCount, new Gather(_blocks, byArc, 1, wanted, byColumn));

    private readonly ref struct Scatter(List<ColumnBlock> blocks, ReadOnlySpan<double> byColumn, double[] byArc) : IParallelLoop
    {
        private readonly ReadOnlySpan<double> _byColumn = byColumn;

        public void Run(int index, int worker)
        {
            var block = blocks[index];
            ColumnKernels.Multiply(block, _byColumn.Slice(block.First, block.Count), index == 0 ? byArc : block.PartialProduct);
        }
    }

    private readonly ref struct Gather(
        List<ColumnBlock> blocks, double[] byArc, double sign, ReadOnlySpan<bool> wanted, Span<double> byColumn) : IParallelLoop
    {
        private readonly ReadOnlySpan<bool> _wanted = wanted;
        private readonly Span<double> _byColumn = byColumn;

        public void Run(int index, int worker)
        {
            var block = blocks[index];
            var wantedHere = _wanted.IsEmpty ? [] : _wanted.Slice(block.First, block.Count);
            ColumnKernels.MultiplyTransposed(block, byArc, sign, wantedHere, _byColumn.Slice(block.First, block.Count));
        }
    }
}
