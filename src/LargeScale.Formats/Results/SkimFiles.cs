using LargeScale.Traffic;

namespace LargeScale.Formats;

/// <summary>Writes every class's skims into one file.</summary>
internal static class SkimFiles
{
    private static readonly string[] Measures = ["cost", "time", "distance", "toll"];

    public static void WriteOmx(Stream stream, Solved solved) => Omx.WriteUnderSafeNames(
        stream,
        solved.Result.Classes.SelectMany(member =>
            Measures.Zip(Matrices(member, solved), (measure, matrix) => ($"{member.Name}_{measure}", matrix))));

    public static void WriteCsv(Stream stream, Solved solved)
    {
        new TextOutput().Put($"class,origin,destination,{string.Join(',', Measures)}\n").MoveTo(stream);
        foreach (var member in solved.Result.Classes)
        {
            var matrices = Matrices(member, solved);
            var zones = matrices[0].Zones;
            TextOutput.WriteItems(stream, zones.Count, 4, (output, origin) =>
            {
                solved.Cancellation.ThrowIfCancellationRequested();
                var rows = Array.ConvertAll(matrices, matrix => matrix.Row(origin));
                for (var destination = 0; destination < zones.Count; destination++)
                {
                    output.PutField(member.Name).Cell(zones[origin]).Cell(zones[destination]);
                    foreach (var row in rows)
                    {
                        output.Cell(row[destination]);
                    }

                    output.Put('\n');
                }
            });
        }
    }

    private static ZoneMatrix[] Matrices(ClassResult member, Solved solved)
    {
        var skims = member.GetSkims(solved.Cancellation);
        return [skims.Cost, skims.Time, skims.Distance, skims.Toll];
    }
}
