using System.Reflection;
using System.Text.Json;

namespace LargeScale.Benchmarks.Harness;

/// <summary>A whole run of <c>largescale</c> that has converged, by its own account.</summary>
internal sealed record Tool(double Seconds, double SolveSeconds, double PeakBytes)
{
    /// <summary>The tool in its own output folder, where its runtime settings and precompiled code are.</summary>
    private static readonly string Assembly = typeof(Tool).Assembly
        .GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(metadata => metadata.Key == "Tool").Value!;

    public static Tool Run(int threads, params IEnumerable<string> arguments)
    {
        ChildProcess run = ChildProcess.RunAssembly(Assembly, [.. arguments, "--threads", $"{threads}", "--json"]);
        return new Tool(run.Seconds, JsonElement.Parse(run.Output).GetProperty("solveSeconds").GetDouble(), run.PeakBytes);
    }
}
