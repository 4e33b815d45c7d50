// The current folder and the console belong to the whole process.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace LargeScale.Manual.Tests;

/// <summary>Makes a scratch folder with a copy of <c>data</c> the current one, as a reader of the manual would have it.</summary>
internal sealed class ReadersFolder : IDisposable
{
    private readonly string _previous = Environment.CurrentDirectory;
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("largescale-manual-");

    public ReadersFolder()
    {
        foreach (var file in Directory.GetFiles(TestPaths.InRepository("data"), "*", SearchOption.AllDirectories))
        {
            var copy = Path.Combine(_folder.FullName, Path.GetRelativePath(TestPaths.InRepository(""), file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        Environment.CurrentDirectory = _folder.FullName;
    }

    public void Dispose()
    {
        Environment.CurrentDirectory = _previous;
        _folder.Delete(recursive: true);
    }
}
