namespace LargeScale.Cli.Hosting;

/// <summary>
/// One iteration of either solver. <paramref name="Error"/> is the residual or the relative gap, and <paramref name="Column"/>
/// the right-hand side, counted from 0. Iterations and time run on from one column to the next.
/// </summary>
internal sealed record Step(int Iteration, double Objective, double Error, TimeSpan Elapsed, int Column = 0)
{
    /// <summary>A progress callback that records each step, with its objective times a sign.</summary>
    public static Func<SolverProgress, bool> Recorder(Action<Step> record, int sign = 1) => progress =>
    {
        record(new Step(progress.Iteration, sign * progress.Value, progress.Residual, progress.Elapsed));
        return true;
    };
}
