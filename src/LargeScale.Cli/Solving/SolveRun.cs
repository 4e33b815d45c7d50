using System.Diagnostics;
using LargeScale.Cli.Hosting;
using LargeScale.Formats;

namespace LargeScale.Cli.Solving;

/// <summary>One right-hand side's answer. Its multipliers are empty unless they were asked for.</summary>
internal sealed record SolvedColumn(SolveResult Result, double[] X, double[] Multipliers);

/// <summary>The solves of all right-hand sides, and what they come to as a whole.</summary>
internal sealed record SolveRun(IReadOnlyList<SolvedColumn> Columns, TimeSpan Elapsed)
{
    public bool Converged => Results.All(result => result.Converged);

    public double Objective => Results.Sum(result => result.Value);

    /// <summary>The largest, or NaN if any is.</summary>
    public double Residual => Results.Select(result => result.Residual).Aggregate(Math.Max);

    public long Iterations => Results.Sum(result => (long)result.Iterations);

    public long Evaluations => Results.Sum(result => result.Evaluations);

    public long HessianProducts => Results.Sum(result => result.HessianProducts);

    public SolveStatus Status => Columns[Decisive].Result.Status;

    /// <summary>Each method that some column ended with.</summary>
    public string Method => string.Join("; ", Results.Select(result => result.Method).Distinct());

    public IEnumerable<string> Warnings => Results
        .Select((result, column) =>
            result.Warning is { } warning && Columns.Count > 1 ? $"column {column + 1}: {warning}" : result.Warning)
        .OfType<string>();

    public string Message =>
        Columns.Count == 1 ? Columns[0].Result.Message
        : Converged ? $"All {Columns.Count} columns converged."
        : $"{Results.Count(result => result.Converged)} of {Columns.Count} columns converged. " +
            $"Column {Decisive + 1}: {Columns[Decisive].Result.Message}";

    private IEnumerable<SolveResult> Results => Columns.Select(column => column.Result);

    /// <summary>The column that speaks for the run: the first that a signal or the clock ended, else the first to fail.</summary>
    private int Decisive => Enumerable.Range(0, Columns.Count).MinBy(column => Columns[column].Result.Status switch
    {
        SolveStatus.Cancelled or SolveStatus.TimeLimit => 0,
        SolveStatus.Converged => 2,
        _ => 1,
    });

    /// <summary>
    /// Solves the columns in turn on one solver. After a signal or the time limit the others still pass through it, which
    /// costs one evaluation each, so that every column has a point in the box and a true result.
    /// </summary>
    public static SolveRun Of(
        BoxProblem problem, SolverOptions options, bool keepsMultipliers, Action<Step> record, CancellationToken cancellation)
    {
        var (solver, clock, columns) = (new BoxSolver(), Stopwatch.StartNew(), new List<SolvedColumn>());
        var iterations = 0;
        for (var column = 0; column < problem.RightHandSides; column++)
        {
            var (objective, x) = (problem.CreateObjective(column), problem.CreateStart(column));
            var spent = clock.Elapsed;
            var own = options with
            {
                TimeLimit = options.TimeLimit < spent ? TimeSpan.Zero : options.TimeLimit - spent,
                Progress = progress =>
                {
                    record(new Step(iterations + progress.Iteration, progress.Value, progress.Residual, clock.Elapsed, column));
                    return true;
                },
            };
            var result = solver.Solve(objective, problem.Lower, problem.Upper, x, own, cancellation);

            // The next solve overwrites the multipliers.
            columns.Add(new SolvedColumn(result, x, keepsMultipliers ? result.Multipliers.ToArray() : []));
            iterations += result.Iterations;
        }

        return new SolveRun(columns, clock.Elapsed);
    }
}
