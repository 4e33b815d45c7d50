namespace LargeScale.Formats;

/// <summary>Which part of a demand file to read, where it holds several.</summary>
public sealed record DemandOptions
{
    /// <summary>The matrix of an OMX file, or the column of trips of a long CSV file.</summary>
    public string? Matrix { get; init; }

    /// <summary>The lookup of an OMX file that holds the zone ids.</summary>
    public string? Lookup { get; init; }

    /// <summary>The matrix to use, if the file has it and none is named.</summary>
    internal string? ClassName { get; init; }
}
