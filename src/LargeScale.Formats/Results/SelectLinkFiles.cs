using LargeScale.Traffic;

namespace LargeScale.Formats;

/// <summary>One class's trips through one named set of links.</summary>
internal sealed record SelectedTrips(string Set, ClassResult Class, SelectLinkResult Result);

/// <summary>Writes the link flows and the trips of every select-link set and class.</summary>
internal sealed class SelectLinkFiles
{
    private readonly OrderedDictionary<string, string[]> _sets = [];

    public SelectLinkFiles(NetworkFile network, IEnumerable<SelectLinkSet> sets)
    {
        foreach (var set in sets)
        {
            string[] ids =
                [.. set.Links.SelectMany(name => network.FindLinks(name, set.Place)).Select(link => link.Id).Distinct()];
            if (ids.Length == 0 || string.IsNullOrWhiteSpace(set.Name) || !_sets.TryAdd(set.Name, ids))
            {
                throw set.Place.Error($"the select-link set {Spelling.Quote(set.Name)} needs links and a name of its own");
            }
        }
    }

    public void WriteFlows(Stream stream, Solved solved)
    {
        ResultTables.PutClassColumns(new TextOutput().Put("set,link_id,from_node,to_node,flow"), solved.Result).Put('\n')
            .MoveTo(stream);
        foreach (var set in Select(solved).Chunk(solved.Result.Classes.Count))
        {
            TextOutput.WriteItems(stream, solved.Result.Links.Count, TextOutput.RowsPerBlock, (output, index) =>
            {
                var link = solved.Result.Links[index];
                output.PutField(set[0].Set).Cell(link.Id).Cell(link.From).Cell(link.To)
                    .Cell(set.Sum(part => part.Class.Pce * part.Result.Flows[index]));
                Array.ForEach(set, part => output.Cell(part.Result.Flows[index]));
                output.Put('\n');
            });
        }
    }

    public void WriteTrips(Stream stream, Solved solved)
    {
        stream.Write("set,class,origin,destination,trips\n"u8);
        foreach (var (set, member, result) in Select(solved))
        {
            var zones = result.Trips.Zones;
            TextOutput.WriteItems(stream, zones.Count, 16, (output, origin) =>
            {
                var row = result.Trips.Row(origin);
                for (var destination = 0; destination < row.Length; destination++)
                {
                    if (row[destination] > 0)
                    {
                        output.PutField(set).Cell(member.Name).Cell(zones[origin]).Cell(zones[destination]).Cell(row[destination])
                            .Put('\n');
                    }
                }
            });
        }
    }

    public void WriteOmx(Stream stream, Solved solved) =>
        Omx.WriteUnderSafeNames(stream, Select(solved).Select(part => ($"{part.Set}_{part.Class.Name}", part.Result.Trips)));

    private List<SelectedTrips> Select(Solved solved) => solved.Selected ??=
    [
        .. _sets.SelectMany(_ => solved.Result.Classes, (set, member) =>
        {
            solved.Cancellation.ThrowIfCancellationRequested();
            return new SelectedTrips(set.Key, member, member.SelectLinks(set.Value));
        }),
    ];
}
