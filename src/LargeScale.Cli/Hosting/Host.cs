namespace LargeScale.Cli.Hosting;

/// <summary>What a command has of the process around it. Only results go to <see cref="Output"/>.</summary>
internal sealed class Host(TextWriter output, TextWriter error, Interruption interruption)
{
    private readonly List<string> _warnings = [];

    public TextWriter Output => output;

    public TextWriter Error => error;

    public Interruption Interruption => interruption;

    /// <summary>Whether <see cref="Error"/> is a terminal, on which progress can redraw itself.</summary>
    public bool IsTerminal { get; init; }

    public IReadOnlyList<string> Warnings => _warnings;

    public void Warn(string message)
    {
        _warnings.Add(message);
        error.WriteLine($"warning: {message}");
    }

    public ExitCode Fail(string message)
    {
        error.WriteLine($"error: {message}");
        return ExitCode.BadInput;
    }
}
