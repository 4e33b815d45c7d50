using System.Diagnostics;

namespace LargeScale.Cli.Tests.Support;

/// <summary>The built tool in a process of its own, for what only a process has: signals, limits, a locale, a terminal.</summary>
internal sealed class ToolProcess : IDisposable
{
    public const string Start = "exec \"$TOOL\" \"$@\"";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Process _process;
    private readonly Task<string> _output;

    /// <summary>Starts a shell command, in which <c>$TOOL</c> is the tool and <c>"$@"</c> the arguments.</summary>
    public ToolProcess(string[] arguments, string shellCommand = Start)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux's shell tools and signals.");

        // A test runner in the background ignores SIGINT, and its children would inherit that.
        string[] shell = ["--default-signal=INT", "bash", "-c", shellCommand, "bash"];
        _process = Process.Start(new ProcessStartInfo("env", [.. shell, .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["TOOL"] = Path.Combine(AppContext.BaseDirectory, "largescale") },
        })!;
        _output = _process.StandardOutput.ReadToEndAsync();
    }

    public Task<string?> ReadErrorLineAsync() => _process.StandardError.ReadLineAsync().WaitAsync(Patience);

    public async Task SignalAsync(string signal)
    {
        using var kill = Process.Start("bash", ["-c", $"kill -s {signal} {_process.Id}"]);
        await kill.WaitForExitAsync();
    }

    public async Task<Outcome> FinishAsync()
    {
        var error = await _process.StandardError.ReadToEndAsync().WaitAsync(Patience);
        await _process.WaitForExitAsync().WaitAsync(Patience);
        return new Outcome(_process.ExitCode, await _output, error);
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.Dispose();
    }
}
