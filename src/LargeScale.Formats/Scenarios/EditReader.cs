using LargeScale.Traffic;

namespace LargeScale.Formats;

/// <summary>Reads the parts of a scenario file that pick links and change them.</summary>
internal static class EditReader
{
    public static readonly string[] DelayKeys = ["links", "linkTypes", "function", "alpha", "beta", "delayParameter", "period"];

    public static readonly string[] ChangeKeys =
        ["links", "linkTypes", "closed", "capacity", "capacityFactor", "freeFlowTime", "length", "toll"];

    private static readonly string[] Functions = ["bpr", "conical", "akcelik"];

    public static List<LinkSelection> ReadSelections(JsonValue? links, JsonValue? types) =>
    [
        .. links?.Items().Select(link => Named(link.Id(), link.Place)) ?? [],
        .. types?.Items().Select(type => OfType(type.Id(), type.Place)) ?? [],
    ];

    public static LinkValue ReadLinkValue(JsonValue member) => new(Named(member.Key, member.Place), member.NonNegative());

    public static NetworkEdit ReadPreload(JsonValue member)
    {
        var (links, volume) = ReadLinkValue(member);
        return NetworkEdit.Change([links], link => link with { Preload = link.Preload + volume }, member.Place);
    }

    public static NetworkEdit ReadDelay(JsonValue rule)
    {
        var function = Functions[rule.WithKeys(DelayKeys).Require("function").Choice(Functions)];
        string[] parameters = function switch
        {
            "bpr" => ["alpha", "beta"],
            "conical" => ["alpha"],
            _ => ["delayParameter", "period"],
        };
        if (DelayKeys[3..].Except(parameters).Select(key => rule[key]).FirstOrDefault(value => value is not null) is { } stray)
        {
            throw stray.Place.Error($"the {function} function has no '{stray.Key}'; it takes {Spelling.List(parameters)}");
        }

        var delay = rule.Place.Check(() => MakeDelay(function, rule));
        var links = rule["links"] is null && rule["linkTypes"] is null
            ? [network => network.Network.Links]
            : ReadSelections(rule["links"], rule["linkTypes"]);
        return NetworkEdit.Change(links, link => link with { Delay = delay }, rule.Place);
    }

    public static NetworkEdit ReadChange(JsonValue change)
    {
        if (change.WithKeys(ChangeKeys)["links"] is null && change["linkTypes"] is null)
        {
            throw change.Place.Error("a change needs 'links' or 'linkTypes'");
        }

        var (closed, capacity, factor) =
            (change["closed"]?.Flag(), change["capacity"]?.NonNegative(), change["capacityFactor"]?.Positive());
        var (time, length, toll) =
            (change["freeFlowTime"]?.NonNegative(), change["length"]?.NonNegative(), change["toll"]?.NonNegative());
        Link Apply(Link link) => link with
        {
            IsClosed = closed ?? link.IsClosed,
            Capacity = (capacity ?? link.Capacity) * (factor ?? 1),
            FreeFlowTime = time ?? link.FreeFlowTime,
            Length = length ?? link.Length,
            Toll = toll ?? link.Toll,
        };
        return NetworkEdit.Change(ReadSelections(change["links"], change["linkTypes"]), Apply, change.Place);
    }

    private static DelayFunction MakeDelay(string function, JsonValue rule)
    {
        var (bpr, conical, akcelik) = (new BprDelay(), new ConicalDelay(), new AkcelikDelay());
        return function switch
        {
            "bpr" => new BprDelay(rule["alpha"]?.NonNegative() ?? bpr.Alpha, rule["beta"]?.NonNegative() ?? bpr.Beta),
            "conical" => new ConicalDelay(rule["alpha"]?.NonNegative() ?? conical.Alpha),
            _ => new AkcelikDelay(
                rule["delayParameter"]?.Positive() ?? akcelik.DelayParameter, rule["period"]?.Positive() ?? akcelik.Period),
        };
    }

    private static LinkSelection Named(string name, Place place) => network => network.FindLinks(name, place);

    private static LinkSelection OfType(string type, Place place) => network => network.OfType(type, place);
}
