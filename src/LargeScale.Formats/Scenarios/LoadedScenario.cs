using LargeScale.Traffic;

namespace LargeScale.Formats;

/// <summary>
/// A <see cref="Scenario"/> whose files have been read: ready to solve, and to write the results that it wants.
/// </summary>
public sealed class LoadedScenario
{
    private readonly ResultFiles _results;

    internal LoadedScenario(
        NetworkFile network, IReadOnlyList<TrafficClass> classes, AssignmentOptions options, ResultFiles results) =>
        (Network, Assumptions, Classes, Options, _results) = (network.Network, network.Assumptions, classes, options, results);

    /// <summary>The network, with the scenario's changes.</summary>
    public Network Network { get; }

    /// <summary>The classes, with their demand.</summary>
    public IReadOnlyList<TrafficClass> Classes { get; }

    /// <summary>The scenario's principle, gap, limits and warm start.</summary>
    public AssignmentOptions Options { get; }

    /// <inheritdoc cref="NetworkFile.Assumptions"/>
    public IReadOnlyList<string> Assumptions { get; }

    /// <summary>The names of the files that <see cref="WriteResults"/> writes.</summary>
    public IReadOnlyList<string> OutputFileNames => _results.Names;

    /// <summary>Writes the wanted results. They replace older ones when the caller commits the files.</summary>
    /// <returns>The names of the files.</returns>
    /// <exception cref="IOException">A file cannot be written.</exception>
    /// <exception cref="OperationCanceledException">The token was triggered.</exception>
    public IReadOnlyList<string> WriteResults(
        OutputFiles files, string folder, AssignmentResult result, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(files);
        ArgumentNullException.ThrowIfNull(result);
        _results.Write(files, folder, new Solved(result, cancellation));
        return OutputFileNames;
    }
}
