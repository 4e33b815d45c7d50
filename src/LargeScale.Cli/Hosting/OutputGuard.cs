using LargeScale.Formats;

namespace LargeScale.Cli.Hosting;

/// <summary>Finds, before any long work, the outputs that cannot be written or would destroy something.</summary>
internal static class OutputGuard
{
    private static readonly StringComparison FileNames =
        OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;

    /// <summary>Checks each output against the inputs, the other outputs and the file system. Nulls are skipped.</summary>
    public static void Check(IEnumerable<string?> outputs, IEnumerable<string?> inputs)
    {
        var earlier = new List<string>();
        foreach (var output in outputs.OfType<string>())
        {
            if (inputs.FirstOrDefault(input => File.Exists(input) && IsSameFile(input, output)) is { } input)
            {
                throw new UsageException($"Writing {output} would overwrite the input {input}. Choose another place for it.");
            }

            if (earlier.Exists(other => IsSameFile(other, output)))
            {
                throw new UsageException($"Two outputs would both be written to {output}.");
            }

            OutputFiles.CheckFile(output);
            earlier.Add(output);
        }
    }

    public static bool IsSameFile(string first, string second) => string.Equals(Resolve(first), Resolve(second), FileNames);

    /// <summary>The full path, with the symbolic links in all its parts followed.</summary>
    private static string Resolve(string path, int linksLeft = 40)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } parent)
        {
            return full;
        }

        var folder = Resolve(parent, linksLeft);
        var file = new FileInfo(Path.Combine(folder, Path.GetFileName(full)));
        return linksLeft > 0 && file.LinkTarget is { } target
            ? Resolve(Path.Combine(folder, target), linksLeft - 1)
            : file.FullName;
    }
}
