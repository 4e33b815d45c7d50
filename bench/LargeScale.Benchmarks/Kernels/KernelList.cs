using LargeScale.Kernels;
using LargeScale.Sparse;
using Cg = LargeScale.Kernels.ConjugateGradientKernels;

namespace LargeScale.Benchmarks.Kernels;

/// <summary>The passes that a solve repeats. This is the only file that calls the solver's kernels.</summary>
internal static class KernelList
{
    private const double A = ScalarVectors.A, B = ScalarVectors.B;

    public static readonly IReadOnlyList<Kernel> Dense =
    [
        new("dot", new(Reads: 2),
            v => v.Space.Dot(v.X, v.G), v => ScalarVectors.Dot(v.X, v.G)),
        new("combine", new(Reads: 2, Writes: 1),
            v => VectorKernels.Combine(A, v.X, B, v.G, v.P), ScalarVectors.Combine),
        new("scale", new(Reads: 2, Writes: 1),
            v => VectorKernels.Multiply(A, v.X, v.G, v.P), ScalarVectors.Scale),
        new("CG start", new(Reads: 2, Writes: 2),
            v => Total(v.Space.StartResidual(v.Weights, v.G, v.P, v.Q)), ScalarVectors.Start),
        new("CG residual", new(Reads: 2, Updates: 1),
            v => Total(v.Space.UpdateResidual(v.Weights, A, v.G, v.P)), ScalarVectors.Residual),
        new("CG advance", new(Reads: 1, Updates: 2),
            v => Cg.Advance(A, B, v.G, v.P, v.Q), ScalarVectors.Advance),
        new("CG advance, scaled", new(Reads: 2, Updates: 2),
            v => Cg.AdvanceScaled(A, B, v.Weights, v.G, v.P, v.Q), ScalarVectors.AdvanceScaled),
        new("project", new(Reads: 3, Writes: 1),
            v => StepKernels.Project(v.Box, v.D, v.P), ScalarSteps.Project),
        new("feasible direction", new(Reads: 4, Updates: 1),
            v => Total(v.Space.MakeFeasible(v.Box, v.X, v.G, v.P)), ScalarSteps.MakeFeasible),
        new("projected step", new(Reads: 5, Writes: 1),
            v => Total(v.Space.Move(v.Box, v.X, v.G, 1, v.D, v.P)), ScalarSteps.Move),
        new("gradient norms", new(Reads: 5),
            v => Total(v.Space.Arrive(v.Box, v.X, v.Y, v.G)), ScalarSteps.Arrive),
        new("nearest bound", new(Reads: 4),
            v => v.Space.StepToNearestBound(v.Box, v.X, v.D), ScalarSteps.NearestBound),
        new("overshoot", new(Reads: 5),
            v => v.Space.Overshoot(v.Box, v.X, v.D, v.Weights), ScalarSteps.Overshoot),
        new("select face", new(Reads: 5, Writes: 1),
            v => v.Space.SelectFace(v.Box, v.X, v.G, v.Y, 0, v.P), ScalarSteps.Select),
        new("secant", new(Reads: 5),
            v => Total(v.Space.MeasureSecant(v.X, v.Y, v.G, v.D, v.Weights)), ScalarVectors.Secant),
        new("combine on face", new(Reads: 4, Writes: 1),
            v => v.Space.CombineOnFace(v.Weights, A, v.X, B, v.G, v.P, v.D), ScalarVectors.CombineOnFace),
    ];

    /// <summary>The products with a symmetric matrix, in the storage that a solve would choose.</summary>
    public static IReadOnlyList<Kernel> Sparse(string matrixName, CsrMatrix matrix)
    {
        long bytes = ((long)matrix.NonZeros * (sizeof(double) + sizeof(int))) + ((matrix.Rows + 1L) * sizeof(int));
        var product = new MemoryTraffic(Reads: 1, Writes: 1, MatrixBytes: (double)bytes / matrix.Rows);
        var (fast, scalar) = (new SparseOperator(matrix, isSymmetric: true), new ScalarProducts(matrix));
        return
        [
            new($"CSR product, {matrixName}", product, v => fast.Multiply(v.X, v.P), scalar.Multiply),
            new($"CSR curvature, {matrixName}", product, v => fast.Curvature(v.X, v.P), scalar.Curvature),
            new($"CSR gradient, {matrixName}", product with { Reads = 2 }, v => fast.Quadratic(v.G, v.X, v.P), scalar.Quadratic),
        ];
    }

    private static double Total(ResidualNorms norms) => norms.Squared + norms.Weighted;

    private static double Total(Step step) => step.Slope + step.Length + step.Cut;

    private static double Total(Arrival arrival) => arrival.Slope + arrival.Projected + arrival.Reduced + arrival.Size;

    private static double Total(Secant secant) => secant.StepSquared + secant.Curvature + secant.ChangeSquared;
}
