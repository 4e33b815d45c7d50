using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using LargeScale.Cli;
using LargeScale.Cli.Commands;
using LargeScale.Cli.Hosting;

namespace LargeScale.Manual.Tests;

/// <summary>A page's commands are run in order in one folder, so that each finds what the earlier ones wrote.</summary>
public sealed partial class CommandTests
{
    private static readonly Subcommand[] Verbs = [.. CommandLine.Parse([]).CommandResult.Command.Subcommands.Cast<Subcommand>()];

    public static TheoryData<string> Pages => new(ManualPage.Names.Where(page => CommandsOn(page).Any()));

    [Theory]
    [MemberData(nameof(Pages))]
    public void TheCommandsOfAPageWork(string page)
    {
        using var folder = new ReadersFolder();
        Assert.All(CommandsOn(page), command =>
        {
            var (exitCode, error) = Run(command);

            // A command may speak of the reader's own files. It has then at least been understood.
            var lacksReadersFile = exitCode == ExitCode.BadInput && MissingOutsideData().IsMatch(error);
            var setsLimit = exitCode == ExitCode.StoppedShort && Limit().IsMatch(command);
            Assert.True(exitCode == ExitCode.Success || lacksReadersFile || setsLimit, error);
        });
    }

    [Fact]
    public void TheExamplesInTheHelpWork()
    {
        using var folder = new ReadersFolder();
        Assert.All(Verbs.SelectMany(verb => verb.Examples), example =>
        {
            var (exitCode, error) = Run(example["largescale ".Length..]);
            Assert.True(exitCode == ExitCode.Success, error);
        });
    }

    [Fact]
    public void EveryOptionIsInTheManual()
    {
        var page = File.ReadAllText(TestPaths.InRepository("docs/command-line.md"));
        Assert.All(Verbs.SelectMany(verb => verb.Options), option => Assert.Matches($"`{option.Name}[ `]", page));
    }

    private static IEnumerable<string> CommandsOn(string page) => new ManualPage(page).CodeBlocks("sh", "bash", "console", "")
        .SelectMany(block => Invocation().Matches(block.Replace("\\\n", " ", StringComparison.Ordinal)))
        .Select(match => match.Groups["arguments"].Value);

    private static (ExitCode ExitCode, string Error) Run(string command)
    {
        using var error = new StringWriter();
        using var interruption = new Interruption();
        var arguments = Shrink([.. CommandLineParser.SplitCommandLine(command)]);
        return (CommandLine.Run(arguments, new Host(TextWriter.Null, error, interruption)), error.ToString());
    }

    // A generated problem is made small, so that the commands which solve it are quick.
    private static List<string> Shrink(List<string> arguments)
    {
        if (arguments is ["generate", ..] && CommandLine.Parse(arguments) is { Errors: [], Action: null })
        {
            if (arguments.IndexOf("--size") is var position and >= 0)
            {
                arguments.RemoveRange(position, 2);
            }

            arguments.AddRange(["--size", "64"]);
        }

        return arguments;
    }

    [GeneratedRegex(@"(?m)^ *(\$ )?((\S*/)?largescale|dotnet run .*LargeScale\.Cli.*? --) (?<arguments>(->|[^#|>&\n])+)")]
    private static partial Regex Invocation();

    [GeneratedRegex("^error: (?!data/).*(does not exist|no such file)", RegexOptions.IgnoreCase)]
    private static partial Regex MissingOutsideData();

    [GeneratedRegex("--(max-iterations|time-limit)")]
    private static partial Regex Limit();
}
