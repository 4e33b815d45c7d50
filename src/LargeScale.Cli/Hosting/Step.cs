namespace LargeScale.Cli.Hosting;

/// <summary>One iteration of either solver. <paramref name="Error"/> is the residual or the relative gap.</summary>
internal sealed record Step(int Iteration, double Objective, double Error, TimeSpan Elapsed);
