using System.CommandLine;
using LargeScale.Cli.Hosting;

namespace LargeScale.Cli.Commands;

/// <summary>What <c>solve</c> and <c>assign</c> share: their limits, and how they end.</summary>
internal abstract class SolverCommand(string name, string description) : Subcommand(name, description)
{
    // Longer than any run, and short enough for a TimeSpan.
    private const double LongestSeconds = 1e9;

    private readonly Option<double?> _threads = Flags.Count("--threads", 1, "Threads to use. [default: all cores]");
    private readonly Option<double?> _maxIterations = Flags.Count("--max-iterations", 0, "Stop after this many iterations.");
    private readonly Option<double?> _timeLimit = Flags.NonNegative("--time-limit", "SECONDS", "Stop after solving for this long.");
    private readonly Option<bool> _json = Flags.Json();

    public sealed override ExitCode Run(ParseResult arguments, Host host)
    {
        using var threads = ThreadTeam.Limit((int?)arguments.GetValue(_threads));
        var (summary, converged) = Solve(arguments, host);
        summary.Print(host.Output, arguments.GetValue(_json));
        return converged ? ExitCode.Success : ExitCode.StoppedShort;
    }

    protected abstract (Summary Summary, bool Converged) Solve(ParseResult arguments, Host host);

    protected void AddSharedOptions() => AddOptions(_threads, _maxIterations, _timeLimit, _json);

    protected int? MaxIterations(ParseResult arguments) => (int?)arguments.GetValue(_maxIterations);

    protected TimeSpan? TimeLimit(ParseResult arguments) =>
        arguments.GetValue(_timeLimit) is { } seconds ? TimeSpan.FromSeconds(Math.Min(seconds, LongestSeconds)) : null;
}
