using LargeScale.Cli.Hosting;
using LargeScale.Cli.Options;
using LargeScale.Cli.Reports;
using LargeScale.Formats;

namespace LargeScale.Cli.Solving;

/// <summary>The files that <c>solve</c> was asked to write.</summary>
internal sealed record SolveOutputs(string? Solution, string? Multipliers, string? Report, VectorFormat? ChosenFormat)
{
    public bool NeedMultipliers => Multipliers is not null;

    private VectorFormat Format => ChosenFormat ?? VectorFormat.Mtx;

    public void Check(BoxProblemFiles inputs, Host host)
    {
        // The solution may replace the start: that is how a stopped solve is taken up again.
        OutputGuard.Check([Solution, Multipliers, Report], ProblemFlags.ProtectedPaths(inputs));
        OutputGuard.Check([Multipliers, Report], [inputs.Start]);
        foreach (var path in new[] { Solution, Multipliers }.OfType<string>())
        {
            if (SuggestedFormat(path) is { } suggested && suggested != Format)
            {
                host.Warn(
                    $"{path} will be written as {Describe(Format)}, whatever its name; " +
                    $"give --out-format {suggested.ToString().ToLowerInvariant()} for {Describe(suggested)}");
            }
        }
    }

    public void Write(SolveRun run, Func<Page> buildReport)
    {
        using var files = new OutputFiles();
        if (Solution is not null)
        {
            MatrixFiles.WriteVectors(files.Create(Solution), [.. run.Columns.Select(column => column.X)], Format);
        }

        if (Multipliers is not null)
        {
            MatrixFiles.WriteVectors(files.Create(Multipliers), [.. run.Columns.Select(column => column.Multipliers)], Format);
        }

        if (Report is not null)
        {
            PageWriter.Write(files.Create(Report), buildReport());
        }

        files.Commit();
    }

    private static VectorFormat? SuggestedFormat(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".gz" => SuggestedFormat(Path.GetFileNameWithoutExtension(path)),
        ".mtx" or ".mm" => VectorFormat.Mtx,
        ".csv" or ".tsv" => VectorFormat.Csv,
        ".npy" or ".npz" => VectorFormat.Npy,
        _ => null,
    };

    private static string Describe(VectorFormat format) => format switch
    {
        VectorFormat.Csv => "CSV",
        VectorFormat.Npy => "a NumPy .npy array",
        _ => "Matrix Market",
    };
}
