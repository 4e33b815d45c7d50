using LargeScale.Formats;

namespace LargeScale.Cli.Generators;

/// <summary>A generated problem.</summary>
internal interface ISample
{
    /// <summary>Its size, in words.</summary>
    string Description { get; }

    /// <summary>Writes its files, and returns the arguments of the command that solves it.</summary>
    string[] Write(OutputFiles files, string folder);
}
