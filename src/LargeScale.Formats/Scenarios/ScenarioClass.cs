using LargeScale.Traffic;

namespace LargeScale.Formats;

/// <summary>A class of vehicles in a <see cref="Scenario"/>.</summary>
public sealed record ScenarioClass
{
    /// <summary>The name, unique in the scenario. The default is "car".</summary>
    public string Name
    {
        get => GivenName ?? "car";
        init => GivenName = value;
    }

    /// <summary>The TNTP, CSV or OMX file of trips.</summary>
    public required string Demand { get; init; }

    /// <summary>The OMX matrix or CSV column. The default is the one with the name given to the class, or the only one.</summary>
    public string? Matrix { get; init; }

    /// <inheritdoc cref="DemandOptions.Lookup"/>
    public string? Lookup { get; init; }

    /// <summary>Multiplies this class's demand, on top of the scenario's factor. The default is 1.</summary>
    public double DemandFactor { get; init; } = 1;

    /// <inheritdoc cref="TrafficClass.Pce"/>
    public double Pce { get; init; } = 1;

    /// <summary>The time that one unit of toll is worth. The default is the scenario's.</summary>
    public double? TollFactor { get; init; }

    /// <summary>The time that one unit of length is worth. The default is the scenario's.</summary>
    public double? DistanceFactor { get; init; }

    /// <summary>What the class counts as where links list allowed uses. The default is its name, or else a car's uses.</summary>
    public IReadOnlyList<string>? Uses { get; init; }

    internal string? GivenName { get; init; }

    internal Place Place { get; init; } = Place.Nowhere;

    internal IReadOnlyList<LinkSelection> Bans { get; init; } = [];

    internal IReadOnlyList<LinkValue> Tolls { get; init; } = [];
}
