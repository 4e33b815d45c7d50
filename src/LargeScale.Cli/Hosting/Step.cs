namespace LargeScale.Cli.Hosting;

/// <summary>
/// One iteration of either solver. <paramref name="Error"/> is the residual or the relative gap, and <paramref name="Column"/>
/// the right-hand side, counted from 0. Iterations and time run on from one column to the next.
/// </summary>
internal sealed record Step(int Iteration, double Objective, double Error, TimeSpan Elapsed, int Column = 0);
