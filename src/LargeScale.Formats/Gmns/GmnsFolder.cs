namespace LargeScale.Formats;

/// <summary>Finds the tables of a GMNS network, in any letter case and gzipped or not.</summary>
internal sealed class GmnsFolder(string folder, string? linkTable = null)
{
    private static readonly string[] Tables = ["node", "link", "config", "movement", "geometry", "use_group"];

    public IEnumerable<string> Files => Tables.Select(Find).OfType<string>();

    public static GmnsFolder Around(string linkTable) =>
        new(Path.GetDirectoryName(linkTable) is [_, ..] folder ? folder : ".", linkTable);

    public string? Find(string table)
    {
        var search = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        return table == "link" && linkTable is not null
            ? linkTable
            : Directory.EnumerateFiles(folder, $"{table}.csv", search).Max(StringComparer.Ordinal)
                ?? Directory.EnumerateFiles(folder, $"{table}.csv.gz", search).Max(StringComparer.Ordinal);
    }

    public string Require(string table) => Find(table) ?? throw new InputException(
        Directory.EnumerateFiles(folder, "*net.tntp*").FirstOrDefault() is { } tntp
            ? $"this is not a GMNS folder; for a TNTP network name its file, such as {tntp}"
            : $"a GMNS folder needs node.csv and link.csv, but {table}.csv is missing",
        folder);
}
