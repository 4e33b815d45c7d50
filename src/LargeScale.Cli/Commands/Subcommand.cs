using System.CommandLine;
using LargeScale.Cli.Hosting;

namespace LargeScale.Cli.Commands;

/// <summary>A verb of the tool. Its options appear in the help in the order in which they are declared.</summary>
internal abstract class Subcommand(string name, string description) : Command(name, description)
{
    /// <summary>Whole command lines for the help. Tests run them in order, beside a copy of the data folder.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    public abstract ExitCode Run(ParseResult arguments, Host host);

    protected void AddOptions(params Option[] options) => Array.ForEach(options, Options.Add);
}
