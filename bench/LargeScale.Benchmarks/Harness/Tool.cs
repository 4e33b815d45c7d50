using System.Reflection;
using System.Text.Json;

namespace LargeScale.Benchmarks.Harness;

/// <summary>A whole run of <c>largescale</c> that has converged, by its own account.</summary>
internal sealed record Tool(double Seconds, double SolveSeconds, double PeakBytes, JsonElement Summary)
{
    /// <summary>The tool in its own output folder, where its runtime settings and precompiled code are.</summary>
    private static readonly string Assembly = typeof(Tool).Assembly
        .GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(metadata => metadata.Key == "Tool").Value!;

    public static string Executable => Path.ChangeExtension(Assembly, OperatingSystem.IsWindows() ? "exe" : null);

    public string Method => Summary.GetProperty("method").GetString()!;

    public static Tool Run(int threads, params IEnumerable<string> arguments)
    {
        ChildProcess run = ChildProcess.RunAssembly(Assembly, [.. arguments, "--threads", $"{threads}", "--json"]);
        JsonElement summary = JsonElement.Parse(run.Output);
        return new Tool(run.Seconds, summary.GetProperty("solveSeconds").GetDouble(), run.PeakBytes, summary);
    }
}
