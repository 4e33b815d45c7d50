using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Constrained;

/// <summary>A point of a problem with rows. Each row has a slack variable w within its limits, and says c(x) = w.</summary>
internal sealed class RowPoint(Point point, RowValues rows)
{
    public Point Point => point;

    public RowValues Rows => rows;

    /// <summary>x, and then w.</summary>
    public double[] Variables { get; } = new double[point.X.Length + rows.Values.Length];

    public Span<double> Slacks => Variables.AsSpan(point.X.Length);

    /// <summary>Brings the variables into the box, and evaluates the rows there. False if they are not finite.</summary>
    public bool TryPlace(in Box box)
    {
        StepKernels.Project(box, Variables, Variables);
        Variables.AsSpan(0, point.X.Length).CopyTo(point.X);
        return rows.TryEvaluate(point.X);
    }
}
