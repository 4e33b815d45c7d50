using LargeScale.Traffic;

namespace LargeScale.Formats;

/// <summary>An assignment described by its files: read from a scenario file, or built in code.</summary>
public sealed record Scenario
{
    /// <summary>The TNTP file or GMNS folder.</summary>
    public required string Network { get; init; }

    /// <summary>How to read the network.</summary>
    public NetworkOptions NetworkOptions { get; init; } = new();

    /// <summary>The classes of vehicles: at least one.</summary>
    public required IReadOnlyList<ScenarioClass> Classes { get; init; }

    /// <summary>The toll factor of classes that have none. The default is a TNTP header's, or zero.</summary>
    public double? TollFactor { get; init; }

    /// <summary>The distance factor of classes that have none. The default is a TNTP header's, or zero.</summary>
    public double? DistanceFactor { get; init; }

    /// <summary>Multiplies the demand of all classes. The default is 1.</summary>
    public double DemandFactor { get; init; } = 1;

    /// <inheritdoc cref="AssignmentOptions.Principle"/>
    public AssignmentPrinciple Principle { get; init; }

    /// <inheritdoc cref="AssignmentOptions.Proportional"/>
    public bool Proportional { get; init; }

    /// <inheritdoc cref="AssignmentOptions.Gap"/>
    public double? Gap { get; init; }

    /// <inheritdoc cref="AssignmentOptions.MaxIterations"/>
    public int? MaxIterations { get; init; }

    /// <inheritdoc cref="AssignmentOptions.TimeLimit"/>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>A <see cref="RouteFile"/> to start from.</summary>
    public string? WarmStart { get; init; }

    /// <summary>The wanted outputs.</summary>
    public ScenarioOutputs Outputs { get; init; } = new();

    /// <summary>The files that the scenario is made of, without the warm start, which a run may replace.</summary>
    public IReadOnlyList<string> InputFiles
    {
        get
        {
            List<string?> files = [Source, NetworkOptions.Nodes ?? NodeFile.Beside(Network), NetworkOptions.Turns];
            files.AddRange(Directory.Exists(Network) ? new GmnsFolder(Network).Files : [Network]);
            files.AddRange(Edits.Select(edit => edit.File));
            files.AddRange(Classes.Select(member => member.Demand));
            return [.. files.OfType<string>()];
        }
    }

    internal string? Source { get; init; }

    /// <summary>Delay functions, preloads and changed links, in the order in which they apply.</summary>
    internal IReadOnlyList<NetworkEdit> Edits { get; init; } = [];

    /// <summary>Reads a scenario file, but none of the files that it names. Their paths are taken from its folder.</summary>
    /// <exception cref="InputException">The file is missing or faulty.</exception>
    public static Scenario Read(string path)
    {
        using var file = TextFile.Open(path, warn: null);
        return FileKind.Of(file) is { } kind && kind != FileKind.Json
            ? throw new InputException($"expected a scenario in JSON, but this is {kind.Description}", path, line: 1)
            : new ScenarioReader(path).Read(JsonValue.Read(file));
    }

    /// <summary>Reads the network, the demand and the warm start, and applies the scenario's changes.</summary>
    /// <param name="warn">Receives what is doubtful but not wrong.</param>
    /// <exception cref="InputException">A file is missing or faulty, or the parts do not fit together.</exception>
    public LoadedScenario Load(Action<string>? warn = null)
    {
        var network = TrafficFiles.ReadNetwork(
            Network, NetworkOptions with { WantsMap = Outputs.GeoJson || Outputs.Report }, warn);
        foreach (var edit in Edits)
        {
            edit.Apply(network, warn);
        }

        var classes = ClassLoader.Load(this, network, warn);
        return new LoadedScenario(
            network, classes, new Place(Source).Check(MakeOptions), new ResultFiles(network, Outputs, warn));
    }

    private AssignmentOptions MakeOptions()
    {
        var defaults = new AssignmentOptions();
        return new AssignmentOptions
        {
            Principle = Principle,
            Proportional = Proportional,
            Gap = Gap ?? defaults.Gap,
            MaxIterations = MaxIterations ?? defaults.MaxIterations,
            TimeLimit = TimeLimit,
            WarmStart = WarmStart is null ? null : RouteFile.Read(WarmStart),
        };
    }
}
