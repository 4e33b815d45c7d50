using LargeScale.Traffic;

namespace LargeScale.Formats;

/// <summary>Reads movement.csv, which lists the turns that are possible, with penalties in seconds.</summary>
internal static class GmnsMovements
{
    /// <returns>What was made of the file, as a sentence.</returns>
    public static string Read(string path, NetworkFile network, GmnsUses uses, MovementRule rule, Action<string>? warn)
    {
        var listed = ReadListed(path, network, uses, warn);
        var restricted = listed.Values.Where(turn => turn.Penalty > 0 || turn.AllowedUses.Count > 0).ToList();
        restricted.ForEach(network.Network.SetTurn);
        var summary = $"movement.csv lists {listed.Count} turns, {restricted.Count} of them with a penalty or allowed uses; ";
        return summary + (rule == MovementRule.ListedOnly
            ? $"the {BanOthers(network.Network, listed)} other turns off the links that it names are banned."
            : "all other turns are free.");
    }

    private static Dictionary<(string From, string To), Turn> ReadListed(
        string path, NetworkFile network, GmnsUses uses, Action<string>? warn)
    {
        using var file = TextFile.Open(path, warn);
        var table = Table.Open(file, ["ib_link_id"], ["ob_link_id"]);
        var (inbound, outbound, node) = (table.Find("ib_link_id"), table.Find("ob_link_id"), table.Find("node_id"));
        var (penalty, allowed) = (table.Find("penalty"), table.Find("allowed_uses"));
        var listed = new Dictionary<(string From, string To), Turn>();
        while (table.ReadRow())
        {
            foreach (var (from, to) in TurnFile.Meeting(table, network, inbound, outbound, node))
            {
                var turn = new Turn(from.Id, to.Id)
                {
                    Penalty = table.Optional(penalty, mayBeInfinite: true) / 60 ?? 0,
                    AllowedUses = uses.Allowed(table, allowed),
                };
                listed[(from.Id, to.Id)] = listed.TryGetValue((from.Id, to.Id), out var other) ? Either(turn, other) : turn;
            }
        }

        return listed;
    }

    /// <summary>A turn has a row for each group of lanes, and a vehicle takes the best.</summary>
    private static Turn Either(Turn first, Turn second) => first with
    {
        Penalty = Math.Min(first.Penalty, second.Penalty),
        AllowedUses = first.AllowedUses.Count == 0 || second.AllowedUses.Count == 0
            ? []
            : [.. first.AllowedUses.Union(second.AllowedUses)],
    };

    private static int BanOthers(Network network, Dictionary<(string From, string To), Turn> listed)
    {
        var (named, leaving) = (listed.Keys.Select(turn => turn.From).ToHashSet(), network.Links.ToLookup(link => link.From));
        var banned = (from inbound in network.Links
                      where named.Contains(inbound.Id)
                      from outbound in leaving[inbound.To]
                      where !listed.ContainsKey((inbound.Id, outbound.Id))
                      select new Turn(inbound.Id, outbound.Id) { IsBanned = true }).ToList();
        banned.ForEach(network.SetTurn);
        return banned.Count;
    }
}
