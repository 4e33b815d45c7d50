using LargeScale.Kernels;
using LargeScale.Sparse;

namespace LargeScale.Multigrid;

/// <summary>The next coarser level, and how vectors pass to it and back.</summary>
internal sealed class Transfer
{
    private Transfer(GalerkinProduct product, Level coarse, double[] inverseMode, int visits) =>
        (Product, Coarse, InverseMode, Visits) = (product, coarse, inverseMode, visits);

    public Level Coarse { get; }

    /// <summary>What made the coarse matrix.</summary>
    public GalerkinProduct Product { get; }

    /// <summary>P, from coarse to fine.</summary>
    public CsrMatrix Prolongation => Product.Prolongation;

    /// <summary>Pᵀ.</summary>
    public CsrMatrix Restriction => Product.Restriction;

    /// <summary>The reciprocals of the smooth mode, which bounds P's row sums.</summary>
    public double[] InverseMode { get; }

    /// <summary>Visits to the coarse level in a cycle. Two, where that is cheap, keep the rate free of the depth.</summary>
    public int Visits { get; }

    /// <summary>Coarsens a level by smoothed aggregation.</summary>
    /// <returns>Null if nothing aggregates, the result would be too dense, or the work may not go on.</returns>
    public static Transfer? TryBuild(Level level, SmoothMode mode, long mostEntries, Func<bool> mayContinue)
    {
        CsrMatrix matrix = level.Matrix;
        bool[] isStrong = Couplings.FindStrong(level);
        var aggregates = new Aggregates(matrix, isStrong);
        var rows = new SmoothedProlongation(matrix, isStrong, aggregates, mode.Values);
        int size = aggregates.Count;
        Blocks blocks = matrix.View.RowBlocks;
        if (size == 0 || RowByRow.Assemble(rows, blocks, matrix.Rows, size, matrix.NonZeros, mayContinue) is not CsrMatrix p)
        {
            return null;
        }

        var product = new GalerkinProduct(p, p.Transpose(), matrix, level.Weights);
        product.Reserve();
        blocks = product.Restriction.View.RowBlocks;
        if (RowByRow.Assemble(product, blocks, size, size, mostEntries, mayContinue) is not CsrMatrix coarse)
        {
            return null;
        }

        level.Space.InvertSizes(mode.Values);
        int visits = !level.IsFinest && coarse.NonZeros < 0.4 * matrix.NonZeros ? 2 : 1;
        var coarser = new Level(coarse, isFinest: false) { Components = aggregates.Inherit(level.Components) };
        return new Transfer(product, coarser, mode.Values, visits);
    }
}
