namespace LargeScale.Formats;

/// <summary>An input that is missing, damaged, ambiguous or at odds with another. The message gives place and cause.</summary>
public sealed class InputException : Exception
{
    /// <summary>Reports a fault, with as much of its place as is known.</summary>
    public InputException(string cause, string? filePath = null, long? line = null, int? column = null, Exception? inner = null)
        : base(Describe(cause, filePath, line, column), inner)
    {
        Cause = cause;
        FilePath = filePath;
        Line = line;
        Column = column;
    }

    /// <summary>What is wrong, without the place.</summary>
    public string Cause { get; }

    /// <summary>The file at fault, as the caller named it.</summary>
    public string? FilePath { get; }

    /// <summary>The line at fault, counted from 1.</summary>
    public long? Line { get; }

    /// <summary>The column at fault, counted from 1: a field of a table, or a character of a JSON file.</summary>
    public int? Column { get; }

    internal static string Describe(string cause, string? filePath, long? line = null, int? column = null) =>
        filePath is null ? cause
        : line is null ? $"{filePath}: {cause}"
        : column is null ? $"{filePath}, line {line}: {cause}"
        : $"{filePath}, line {line}, column {column}: {cause}";
}
