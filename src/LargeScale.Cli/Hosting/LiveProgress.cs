using Spectre.Console;

namespace LargeScale.Cli.Hosting;

/// <summary>A progress bar that redraws itself. It stands apart so that a redirected run never loads Spectre.Console.</summary>
internal static class LiveProgress
{
    public static bool IsSupported => Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static T Follow<T>(TextWriter terminal, ProgressLog log, Func<Action<Step>, T> solve)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(terminal),
            Interactive = InteractionSupport.Yes,
            Ansi = OperatingSystem.IsWindows() ? AnsiSupport.Detect : AnsiSupport.Yes,
        });
        return console.Progress()
            .AutoClear(true)
            .Columns(
                new SpinnerColumn(), new ProgressBarColumn { Width = 24 }, new TaskDescriptionColumn(), new ElapsedTimeColumn())
            .Start(context =>
            {
                var bar = context.AddTask("preparing", maxValue: 1);
                return solve(step =>
                {
                    bar.Description = log.Describe(step);
                    var share = ShareOfDecades(log.Steps[0].Error, step.Error, log.Target);
                    bar.Value = Math.Max(bar.Value, (step.Column + share) / log.Columns);
                });
            });
    }

    private static double ShareOfDecades(double first, double error, double target)
    {
        var share = Math.Log(first / error) / Math.Log(first / Math.Max(target, 1e-16));
        return double.IsNaN(share) ? 0 : Math.Clamp(share, 0, 0.99);
    }
}
