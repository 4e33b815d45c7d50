using System.Diagnostics;
using System.Globalization;

namespace LargeScale.Cli.Tests.Support;

/// <summary>The built tool in a process of its own, for what only a process has: signals, limits, a locale, a terminal.</summary>
internal sealed class ToolProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Process _process;
    private readonly Task<string> _output;

    /// <summary>Starts <paramref name="shellCommand"/>, in which <c>$TOOL</c> is the tool and <c>"$@"</c> the arguments.</summary>
    public ToolProcess(string[] arguments, string shellCommand = """exec "$TOOL" "$@" """)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux's shell tools and signals.");
        var tool = Path.Combine(AppContext.BaseDirectory.Replace("tests/LargeScale.Cli.Tests", "src/LargeScale.Cli"), "largescale");

        // A test runner in the background ignores SIGINT, and its children would inherit that.
        _process = Process.Start(new ProcessStartInfo("env", ["--default-signal=INT", "bash", "-c", shellCommand, "bash", .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["TOOL"] = tool },
        })!;
        _output = _process.StandardOutput.ReadToEndAsync();
    }

    public static async Task<Outcome> RunAsync(string[] arguments, string shellCommand)
    {
        using var tool = new ToolProcess(arguments, shellCommand);
        return await tool.FinishAsync();
    }

    public Task<string?> ReadErrorLineAsync() => _process.StandardError.ReadLineAsync().WaitAsync(Patience);

    public async Task SignalAsync(string signal)
    {
        using var kill = Process.Start("bash", ["-c", "kill -s $0 $1", signal, _process.Id.ToString(CultureInfo.InvariantCulture)]);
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
