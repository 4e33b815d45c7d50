using LargeScale.Traffic;

namespace LargeScale.Formats;

/// <summary>Reads turn penalties and bans from a CSV file that names each turn by its two links or its three nodes.</summary>
internal static class TurnFile
{
    private static readonly string[] FromLink = ["from_link", "ib_link_id", "from_link_id"];
    private static readonly string[] ToLink = ["to_link", "ob_link_id", "to_link_id"];
    private static readonly string[] FromNode = ["from_node", "from_node_id", "from", "a_node", "a"];
    private static readonly string[] ViaNode =
        ["via_node", "via_node_id", "via", "at_node", "at", "node", "node_id", "b_node", "b"];
    private static readonly string[] ToNode = ["to_node", "to_node_id", "to", "c_node", "c"];

    public static void Read(string path, NetworkFile network, Action<string>? warn)
    {
        using var file = TextFile.Open(path, warn);
        var table = Table.TryOpen(file, table => HasLinks(table) || HasNodes(table))
            ?? throw new InputException("the header needs from_link and to_link, or from_node, via_node and to_node", path, 1);
        var (penalty, banned) = (table.Find("penalty"), table.Find("banned", "ban", "prohibited"));
        if (penalty < 0 && banned < 0)
        {
            throw file.Error("the header needs a column 'penalty' or 'banned'");
        }

        var minutes = MinutesPerUnit(table, penalty);
        var findPairs = PairFinder(table, network);
        var listed = new HashSet<(string, string)>();
        while (table.ReadRow())
        {
            var isBanned = table.Flag(banned) ?? false;
            var time = table.IsEmpty(penalty) && (isBanned || table.Has(banned)) ? 0
                : penalty < 0 ? throw table.Error(banned, "is neither true nor false")
                : table.NonNegative(penalty, mayBeInfinite: true);
            foreach (var (from, to) in findPairs())
            {
                network.Network.SetTurn(listed.Add((from.Id, to.Id))
                    ? new Turn(from.Id, to.Id) { Penalty = minutes * time, IsBanned = isBanned }
                    : throw file.Error("this turn is listed twice"));
            }
        }
    }

    /// <summary>The directions of the row's two links that meet, at the given node if there is one.</summary>
    public static List<(Link From, Link To)> Meeting(Table table, NetworkFile network, int fromLink, int toLink, int node)
    {
        var (inbound, outbound) = (Directions(table, network, fromLink), Directions(table, network, toLink));
        var at = table.Has(node) ? table.Id(node) : null;
        var pairs = (from first in inbound
                     from second in outbound
                     where first.To == second.From && first.To == (at ?? first.To)
                     select (first, second)).ToList();
        return pairs.Count > 0 ? pairs : throw table.File.Error(
            $"link {Spelling.Quote(inbound[0].Id)} does not lead to link {Spelling.Quote(outbound[0].Id)}" +
            (at is null ? "" : $" at node {Spelling.Quote(at)}"));
    }

    private static bool HasLinks(Table table) => table.Find(FromLink) >= 0 && table.Find(ToLink) >= 0;

    private static bool HasNodes(Table table) => table.Find(FromNode) >= 0 && table.Find(ViaNode) >= 0 && table.Find(ToNode) >= 0;

    /// <summary>
    /// Penalties are in the links' unit of time, but in seconds in a GMNS movement table or where the header says so.
    /// </summary>
    private static double MinutesPerUnit(Table table, int penalty)
    {
        var unit = penalty < 0 ? null : table.Columns[penalty].Unit ?? (table.Find("mvmt_id") >= 0 ? "s" : null);
        return Spelling.Key(unit ?? "min") switch
        {
            "min" or "mins" or "minute" or "minutes" => 1,
            "s" or "sec" or "secs" or "second" or "seconds" => 1.0 / 60,
            _ => throw table.File.Error($"the unit {Spelling.Quote(unit!)} is neither minutes nor seconds", penalty + 1),
        };
    }

    private static Func<List<(Link From, Link To)>> PairFinder(Table table, NetworkFile network)
    {
        var (fromLink, toLink) = (table.Find(FromLink), table.Find(ToLink));
        var (start, via, end) = (table.Find(FromNode), table.Find(ViaNode), table.Find(ToNode));
        return HasLinks(table)
            ? () => Meeting(table, network, fromLink, toLink, via)
            : () => [.. from first in Between(table, network, start, via)
                        from second in Between(table, network, via, end)
                        select (first, second)];
    }

    private static List<Link> Between(Table table, NetworkFile network, int from, int to) =>
        network.Between(table.Id(from), table.Id(to)).ToList() is [_, ..] links
            ? links
            : throw table.File.Error(
                $"no link leads from node {Spelling.Quote(table.Id(from))} to {Spelling.Quote(table.Id(to))}", from + 1);

    private static List<Link> Directions(Table table, NetworkFile network, int column) =>
        network.WithId(table.Id(column)) is [_, ..] links ? links : throw table.Error(column, "is not a link of the network");
}
