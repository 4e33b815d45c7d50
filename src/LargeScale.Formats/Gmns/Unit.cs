namespace LargeScale.Formats;

/// <summary>A unit of length or speed.</summary>
/// <param name="Name">The name in messages.</param>
/// <param name="Size">Its size in meters, or in meters an hour.</param>
/// <param name="Spellings">Its other names, without punctuation. A length's plural comes first.</param>
internal sealed record Unit(string Name, double Size, params string[] Spellings)
{
    public static Unit[] Lengths { get; } =
    [
        new("mile", 1609.344, "miles", "mi"),
        new("kilometer", 1000, "kilometers", "kilometre", "kilometres", "km"),
        new("meter", 1, "meters", "metre", "metres", "m"),
        new("foot", 0.3048, "feet", "ft"),
    ];

    public static Unit[] Speeds { get; } =
    [
        new("mph", 1609.344, "mih", "milesperhour", "mileperhour"),
        new("km/h", 1000, "kph", "kmph", "kmhr", "kmperhour", "kilometersperhour", "kilometresperhour", "kilometerperhour"),
        new("m/s", 3600, "mps", "meterspersecond", "metrespersecond", "meterpersecond"),
        new("ft/s", 0.3048 * 3600, "fps", "feetpersecond", "footpersecond"),
    ];

    public string Plural => Spellings[0];

    public static Unit Parse(string text, Unit[] units, Place place) =>
        Array.Find(units, unit => Spelling.Key(unit.Name) == Spelling.Key(text) || unit.Spellings.Contains(Spelling.Key(text)))
        ?? throw place.Error(
            $"the unit {Spelling.Quote(text)} is not one of {Spelling.List(Array.ConvertAll(units, unit => unit.Name))}");
}
