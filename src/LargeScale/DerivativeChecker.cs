using LargeScale.Constrained;
using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale;

/// <summary>Compares an objective's derivatives with differences. Like the solver, it evaluates only inside the box.</summary>
/// <remarks>Check at a point with nothing special about it: at zeros, many mistakes give the right answer.</remarks>
public static class DerivativeChecker
{
    /// <summary>Up to this size every component is checked by itself.</summary>
    private const int MostSingles = 256;

    /// <summary>A larger range is checked in this many groups, and only a group that fails is looked into.</summary>
    private const int Groups = 16;

    /// <inheritdoc cref="CheckGradient(IObjective, ReadOnlySpan{double}, ReadOnlySpan{double}, ReadOnlySpan{double})"/>
    public static DerivativeReport CheckGradient(
        ValueAndGradient objective, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> x)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return FindWrongComponent(Prepare(objective, lower, upper, x), 0, x.Length) ?? new DerivativeReport("gradient");
    }

    /// <summary>Checks the gradient at x. A million variables take a few hundred evaluations.</summary>
    /// <param name="objective">The function.</param>
    /// <param name="lower">The lower bounds. A fixed variable is not checked.</param>
    /// <param name="upper">The upper bounds.</param>
    /// <param name="x">The point, which is projected onto the box.</param>
    /// <exception cref="ArgumentException">The box is not valid, or f is not finite at x.</exception>
    public static DerivativeReport CheckGradient(
        IObjective objective, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> x)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return CheckGradient(objective.Evaluate, lower, upper, x);
    }

    /// <summary>
    /// Checks a product of the Hessian at x against differences of the gradient, and names the row that is wrong.
    /// </summary>
    /// <inheritdoc cref="CheckGradient(IObjective, ReadOnlySpan{double}, ReadOnlySpan{double}, ReadOnlySpan{double})"/>
    public static DerivativeReport CheckHessian(
        IHessianProduct objective, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> x)
    {
        const string Subject = "Hessian product";
        ArgumentNullException.ThrowIfNull(objective);
        DifferenceLadder ladder = Prepare(objective.Evaluate, lower, upper, x);
        double[] direction = ladder.Direction(0, x.Length), product = new double[x.Length];
        objective.PrepareHessian(ladder.X);
        objective.MultiplyHessian(direction, product);
        return ladder.CompareGradients(direction, product) is [(int row, double estimate), ..]
            ? new DerivativeReport(Subject, row, product[row], estimate)
            : new DerivativeReport(Subject);
    }

    /// <summary>Checks the Jacobian of the nonlinear rows at x, and names a wrong or missing entry.</summary>
    /// <param name="constraints">The rows.</param>
    /// <param name="lower">The lower bounds. A fixed variable is not checked.</param>
    /// <param name="upper">The upper bounds.</param>
    /// <param name="x">The point, which is projected onto the box.</param>
    /// <exception cref="ArgumentException">The box is not valid, or a row is not finite at x.</exception>
    public static DerivativeReport CheckJacobian(
        Constraints constraints, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> x)
    {
        ArgumentNullException.ThrowIfNull(constraints);
        Require.Length(x.Length, constraints.Variables, nameof(x));
        DifferenceLadder ladder = Prepare(Zero, lower, upper, x);
        var rows = new RowValues(constraints, isSplit: false);
        rows.TryEvaluate(ladder.X);
        (double[] values, double[] product) = ([.. rows.Values], new double[rows.Values.Length]);
        if (Array.FindIndex(values, value => !double.IsFinite(value)) is int faulty and >= 0)
        {
            throw new ArgumentException(FormattableString.Invariant($"Row {faulty} is {values[faulty]} at x."), nameof(x));
        }

        // One direction finds a wrong row. That row is then a function whose gradient can be checked.
        double[] direction = ladder.Direction(0, x.Length);
        rows.Jacobian.Multiply(direction, product);
        foreach ((int row, _) in ladder.CompareRows(direction, product, values, rows.Sample))
        {
            if (CheckGradient(
                (at, gradient) => rows.EvaluateRow(row, at, gradient), lower, upper, x) is { Index: int index } report)
            {
                return new DerivativeReport($"Jacobian's row {row}", index, report.Supplied, report.Estimated) { Row = row };
            }
        }

        return new DerivativeReport("Jacobian");
    }

    private static double Zero(ReadOnlySpan<double> x, Span<double> gradient) => 0;

    private static DifferenceLadder Prepare(
        ValueAndGradient objective, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> x)
    {
        Require.Box(lower, upper, x);
        double[] point = new double[x.Length];
        StepKernels.Project(new Box(lower, upper), x, point);
        var ladder = new DifferenceLadder(objective, lower.ToArray(), upper.ToArray(), point);
        return double.IsFinite(ladder.Value)
            ? ladder
            : throw new ArgumentException(
                FormattableString.Invariant($"f is {ladder.Value} at x, so it has no derivatives."), nameof(x));
    }

    private static DerivativeReport? FindWrongComponent(DifferenceLadder ladder, int start, int end)
    {
        int width = ladder.X.Length <= MostSingles ? 1 : (end - start + Groups - 1) / Groups;
        for (int first = start; first < end; first += width)
        {
            int last = Math.Min(first + width, end);
            double[] direction = ladder.Direction(first, last);
            if (ladder.CompareValues(direction) is not double estimate)
            {
                continue;
            }

            DerivativeReport? report = last - first == 1
                ? new DerivativeReport("gradient", first, ladder.Gradient[first], estimate / direction[first])
                : FindWrongComponent(ladder, first, last);
            if (report is not null)
            {
                return report;
            }
        }

        return null;
    }
}
