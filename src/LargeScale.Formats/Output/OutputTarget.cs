using System.Formats.Tar;

namespace LargeScale.Formats;

/// <summary>Where an output really goes.</summary>
/// <param name="Path">The full path, with symbolic links followed so that they are not replaced.</param>
/// <param name="IsDevice">Whether it is a device or a pipe, which is written in place.</param>
internal sealed record OutputTarget(string Path, bool IsDevice)
{
    public string Folder => System.IO.Path.GetDirectoryName(Path)!;

    /// <summary>Finds the target, and refuses one that a file may not replace.</summary>
    public static OutputTarget Of(string path)
    {
        var file = new FileInfo(path);
        if (Directory.Exists(file.FullName) || System.IO.Path.EndsInDirectorySeparator(file.FullName))
        {
            throw new IOException("it is a folder");
        }

        if (!IsSystemFile(file) && file.LinkTarget is not null)
        {
            file = (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!;
        }

        if (IsSystemFile(file) || (file is { Exists: true, Length: 0 } && !IsRegular(file.FullName)))
        {
            return new OutputTarget(path, IsDevice: true);
        }

        if (file.Exists)
        {
            // A rename would replace even a file that is protected or locked.
            File.OpenHandle(file.FullName, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();
        }

        return new OutputTarget(file.FullName, IsDevice: false);
    }

    /// <summary>A hidden name in the folder, from which a rename is atomic.</summary>
    public static string TemporaryPath(string folder) =>
        System.IO.Path.Combine(folder, $".largescale-{System.IO.Path.GetRandomFileName()}.tmp");

    /// <summary>Covers /dev/stdout and its kin, which may lead on to an ordinary file that the shell holds open.</summary>
    private static bool IsSystemFile(FileInfo file) =>
        (file.DirectoryName is "/dev" or "/dev/fd" && file.Exists)
        || (file.FullName.StartsWith("/proc/", StringComparison.Ordinal) && file.Directory?.Name == "fd");

    /// <summary>The tar writer is the one part of .NET that tells a named pipe from a file without opening it.</summary>
    private static bool IsRegular(string emptyFile)
    {
        using var archive = new MemoryStream();
        using (var writer = new TarWriter(archive, leaveOpen: true))
        {
            writer.WriteEntry(emptyFile, "file");
        }

        archive.Position = 0;
        using var reader = new TarReader(archive);
        return reader.GetNextEntry()?.EntryType == TarEntryType.RegularFile;
    }
}
