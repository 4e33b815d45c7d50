using LargeScale.Traffic;

namespace LargeScale.Formats;

/// <summary>
/// Turns the JSON of a scenario file into a <see cref="Scenario"/>. docs/scenario.schema.json describes the same.
/// </summary>
internal sealed class ScenarioReader(string path)
{
    private const int Version = 1;

    public static readonly string[] Keys =
    [
        "$schema", "version", "description", "network", "nodes", "turns", "lengthUnit", "speedUnit", "centroids",
        "throughTraffic", "movements", "classes", "tollFactor", "distanceFactor", "demandFactor", "delays", "preloads",
        "changes", "principle", "proportional", "gap", "maxIterations", "timeLimit", "warmStart", "outputs",
    ];

    public static readonly string[] ClassKeys =
    [
        "name", "demand", "matrix", "lookup", "demandFactor", "pce", "valueOfTime", "tollFactor", "distanceFactor",
        "tolls", "uses", "bannedLinks", "bannedTypes",
    ];

    public static readonly string[] OutputKeys =
        ["folder", "skims", "turnFlows", "routes", "geoJson", "report", "saveState", "selectLinks"];

    public Scenario Read(JsonValue root)
    {
        CheckVersion(root);
        root.WithKeys(Keys);
        return new Scenario
        {
            Source = path,
            Network = PathOf(root.Require("network"))!,
            NetworkOptions = ReadNetworkOptions(root),
            Classes = root.Require("classes").SomeItems().ConvertAll(ReadClass),
            TollFactor = root["tollFactor"]?.NonNegative(),
            DistanceFactor = root["distanceFactor"]?.NonNegative(),
            DemandFactor = root["demandFactor"]?.NonNegative() ?? 1,
            Edits =
            [
                .. root["delays"]?.Items().Select(EditReader.ReadDelay) ?? [],
                .. ReadPreloads(root["preloads"]),
                .. root["changes"]?.Items().Select(EditReader.ReadChange) ?? [],
            ],
            Principle = root["principle"]?.Choice<AssignmentPrinciple>() ?? default,
            Proportional = root["proportional"]?.Flag() ?? false,
            Gap = root["gap"]?.NonNegative(),
            MaxIterations = root["maxIterations"]?.Whole(),
            TimeLimit = root["timeLimit"]?.NonNegative() is { } seconds
                ? TimeSpan.FromSeconds(Math.Min(seconds, int.MaxValue))
                : null,
            WarmStart = PathOf(root["warmStart"]),
            Outputs = root["outputs"] is { } outputs ? ReadOutputs(outputs.WithKeys(OutputKeys)) : new(),
        };
    }

    /// <summary>Comes first, since a later version's new keys would otherwise be reported as mistakes.</summary>
    private static void CheckVersion(JsonValue root)
    {
        root.Members();
        var version = root["version"] ?? root.WithKeys(Keys)["version"]
            ?? throw root.Place.Error($"the key 'version' is missing; add \"version\": {Version}");
        if (version.Whole() != Version)
        {
            throw version.Place.Error($"the scenario has version {version.Whole()}, but this release reads version {Version}");
        }
    }

    private NetworkOptions ReadNetworkOptions(JsonValue root) => new()
    {
        Nodes = PathOf(root["nodes"]),
        Turns = PathOf(root["turns"]),
        LengthUnit = root["lengthUnit"] is { } length ? Unit.Parse(length.Text(), Unit.Lengths, length.Place).Name : null,
        SpeedUnit = root["speedUnit"] is { } speed ? Unit.Parse(speed.Text(), Unit.Speeds, speed.Place).Name : null,
        Centroids = root["centroids"]?.Choice<CentroidRule>(),
        ThroughTraffic = root["throughTraffic"]?.Flag(),
        Movements = root["movements"]?.Choice<MovementRule>() ?? default,
    };

    private ScenarioClass ReadClass(JsonValue member)
    {
        var valueOfTime = member.WithKeys(ClassKeys)["valueOfTime"];
        if (valueOfTime is not null && member["tollFactor"] is not null)
        {
            throw valueOfTime.Place.Error("give 'valueOfTime' or its inverse 'tollFactor', not both");
        }

        return new ScenarioClass
        {
            Place = member.Place,
            GivenName = member["name"]?.Text(),
            Demand = PathOf(member.Require("demand"))!,
            Matrix = member["matrix"]?.Text(),
            Lookup = member["lookup"]?.Text(),
            DemandFactor = member["demandFactor"]?.NonNegative() ?? 1,
            Pce = member["pce"]?.Positive() ?? 1,
            TollFactor = 1 / valueOfTime?.Positive() ?? member["tollFactor"]?.NonNegative(),
            DistanceFactor = member["distanceFactor"]?.NonNegative(),
            Uses = member["uses"]?.Items().ConvertAll(use => use.Text()),
            Bans = EditReader.ReadSelections(member["bannedLinks"], member["bannedTypes"]),
            Tolls = member["tolls"]?.Members().ConvertAll(EditReader.ReadLinkValue) ?? [],
        };
    }

    private List<NetworkEdit> ReadPreloads(JsonValue? preloads) =>
        preloads is null ? []
        : preloads.IsText ? [NetworkEdit.Preloads(PathOf(preloads)!)]
        : preloads.Members().ConvertAll(EditReader.ReadPreload);

    private ScenarioOutputs ReadOutputs(JsonValue outputs) => new()
    {
        Folder = PathOf(outputs["folder"]),
        Skims = outputs["skims"]?.Choice<SkimFormat>() ?? default,
        TurnFlows = outputs["turnFlows"]?.Flag() ?? false,
        Routes = outputs["routes"]?.Flag() ?? false,
        GeoJson = outputs["geoJson"]?.Flag() ?? false,
        Report = outputs["report"]?.Flag() ?? false,
        SaveState = outputs["saveState"]?.Flag() ?? false,
        SelectLinks = outputs["selectLinks"]?.Members()
            .ConvertAll(set => new SelectLinkSet(set.Key, set.SomeItems().Select(link => link.Id())) { Place = set.Place }) ?? [],
    };

    /// <summary>Backslashes count as slashes, so that a scenario written on Windows runs anywhere.</summary>
    private string? PathOf(JsonValue? value) => value?.Text() switch
    {
        null => null,
        var text when text.Any(char.IsControl) =>
            throw value.Place.Error("the path holds a control character; write / or \\\\ between folders"),
        var text => Path.Combine(Path.GetDirectoryName(path) ?? "", text.Replace('\\', '/')),
    };
}
