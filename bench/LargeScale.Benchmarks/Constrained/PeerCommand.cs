using System.Diagnostics;
using System.Text.Json;
using LargeScale.Benchmarks.Harness;

namespace LargeScale.Benchmarks.Constrained;

/// <summary>What a peer's own driver said on its last line: its solve time, and whether it succeeded, as a status of 1.</summary>
internal sealed record PeerCommand(double Seconds, bool HasSolved)
{
    public static PeerCommand Run(Bench bench, string command, params string[] arguments)
    {
        ChildProcess run = ChildProcess.Run(new ProcessStartInfo(command, arguments), bench.Settings.TimeLimit);
        JsonElement report = run.WasStopped ? throw new SkipException("the peer was stopped")
            : JsonElement.Parse(run.Output.Trim().Split('\n')[^1]);
        return new PeerCommand(report.GetProperty("seconds").GetDouble(), report.GetProperty("status").ToString() == "1");
    }
}
