namespace LargeScale.Formats;

/// <summary>Writes every class's skims into one file, as they are worked out.</summary>
internal static class SkimFiles
{
    private static readonly string[] Measures = ["cost", "time", "distance", "toll"];

    public static void WriteOmx(Stream stream, Solved solved)
    {
        var matrices = from member in solved.Result.Classes
                       let names = Array.ConvertAll(Measures, measure => $"{member.Name}_{measure}")
                       select new StreamedMatrices(
                           names, member.Analysis.Zones, member.Analysis.StreamSkims(solved.Cancellation));
        OmxWriter.Write(stream, [.. matrices]);
    }

    public static void WriteCsv(Stream stream, Solved solved)
    {
        new TextOutput().Put($"class,origin,destination,{string.Join(',', Measures)}\n").MoveTo(stream);
        foreach (var member in solved.Result.Classes)
        {
            var zones = member.Analysis.Zones;
            foreach (var slab in member.Analysis.StreamSkims(solved.Cancellation))
            {
                TextOutput.WriteItems(stream, slab.Count, 4, (output, row) =>
                {
                    for (var (origin, destination) = (slab.First + row, 0); destination < zones.Count; destination++)
                    {
                        output.PutField(member.Name).Cell(zones[origin]).Cell(zones[destination]);
                        for (var table = 0; table < slab.TableCount; table++)
                        {
                            output.Cell(slab.Row(table, origin)[destination]);
                        }

                        output.Put('\n');
                    }
                });
            }
        }
    }
}
