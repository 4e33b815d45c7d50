using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace LargeScale.Cli.Commands;

/// <summary>The standard help, then a command's examples, or the first example of each command.</summary>
internal sealed class HelpWithExamples(HelpAction standard) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var exitCode = standard.Invoke(parseResult);
        var command = parseResult.CommandResult.Command;
        var examples = (command as Subcommand)?.Examples
            ?? command.Subcommands.OfType<Subcommand>().Select(verb => verb.Examples[0]);

        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (var example in examples)
        {
            output.WriteLine($"  {example}");
        }

        output.WriteLine();
        output.WriteLine("Exit codes: 0 done; 1 stopped short, with the best result written; 2 bad arguments or input.");
        return exitCode;
    }
}
