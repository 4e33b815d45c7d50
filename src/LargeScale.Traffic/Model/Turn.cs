namespace LargeScale.Traffic;

/// <summary>A penalty or ban on moving from one link to the next. Turns that are not listed, U-turns too, are free.</summary>
public sealed record Turn
{
    /// <summary>Creates a turn with no penalty between two links, given by id.</summary>
    public Turn(string fromLink, string toLink)
    {
        FromLink = Require.Text(fromLink, "A turn's inbound link");
        ToLink = Require.Text(toLink, "A turn's outbound link");
    }

    /// <summary>The id of the inbound link.</summary>
    public string FromLink { get; }

    /// <summary>The id of the outbound link.</summary>
    public string ToLink { get; }

    /// <summary>The time that the turn adds, in the links' unit. Infinity bans the turn.</summary>
    public double Penalty { get; init => field = Require.NonNegative(value, "A turn's penalty"); }

    /// <summary>Bans the turn for every class.</summary>
    public bool IsBanned { get; init; }

    /// <summary>The <see cref="TrafficClass.Uses"/> that may turn here, in any letter case. Empty admits all.</summary>
    public IReadOnlyList<string> AllowedUses { get; init => field = Require.Texts(value, "An allowed use"); } = [];
}
