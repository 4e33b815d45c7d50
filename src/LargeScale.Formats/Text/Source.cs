namespace LargeScale.Formats;

/// <summary>The file, and the member of an archive, that errors and warnings are about.</summary>
internal sealed record Source(string Path, Action<string>? Warnings, string? Member = null)
{
    public InputException Error(string cause, long? line = null) => new(Locate(cause), Path, line);

    public void Warn(string cause, long? line = null) => Warnings?.Invoke(InputException.Describe(Locate(cause), Path, line));

    private string Locate(string cause) => Member is null ? cause : $"member {Spelling.Quote(Member)}: {cause}";
}
