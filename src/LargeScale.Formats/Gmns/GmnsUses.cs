namespace LargeScale.Formats;

/// <summary>Turns an allowed_uses cell into a list of uses, with the members of the groups in use_group.csv.</summary>
internal sealed class GmnsUses
{
    private readonly Dictionary<string, string[]> _groups = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, string[]> _expanded = [];

    public static GmnsUses Read(string? groupTable, Action<string>? warn)
    {
        var uses = new GmnsUses();
        if (groupTable is not null)
        {
            using var file = TextFile.Open(groupTable, warn);
            var table = Table.Open(file, ["use_group"], ["uses"]);
            while (table.ReadRow())
            {
                uses._groups[table.Id(table.Find("use_group"))] = Split(table.Text(table.Find("uses")));
            }
        }

        return uses;
    }

    public static bool AreUnmotorised(string[] uses) => uses.Length > 0
        && Array.TrueForAll(uses, use => Spelling.Key(use) is "walk" or "bike" or "ped" or "pedestrian" or "bicycle");

    /// <summary>The uses that the current row allows. None means all.</summary>
    public string[] Allowed(Table table, int column)
    {
        var cell = table.Has(column) ? table.Text(column) : "";
        if (!_expanded.TryGetValue(cell, out var allowed))
        {
            var found = Split(cell).ToList();
            for (var next = 0; next < found.Count; next++)
            {
                found.AddRange([.. _groups.GetValueOrDefault(found[next], []).Except(found, StringComparer.OrdinalIgnoreCase)]);
            }

            _expanded[cell] = allowed = found.Contains("all", StringComparer.OrdinalIgnoreCase) ? [] : [.. found];
        }

        return allowed;
    }

    private static string[] Split(string cell) =>
        cell.Split([',', ';', '|'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
}
