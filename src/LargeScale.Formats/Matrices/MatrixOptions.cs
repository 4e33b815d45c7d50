namespace LargeScale.Formats;

/// <summary>How a CSV file holds a matrix.</summary>
public enum CsvLayout
{
    /// <summary>A line for each row, with every cell.</summary>
    Dense,

    /// <summary>A line for each entry: row, column and value.</summary>
    Triplets,
}

/// <summary>
/// What a LIBSVM or CSV file may not show about its matrix. Messages name each property as the command line spells it.
/// </summary>
public sealed record MatrixOptions
{
    /// <summary>The layout of a CSV file. By default its header, its numbers or the other inputs tell.</summary>
    public CsvLayout? CsvLayout { get; init; }

    /// <summary>The index of the first row and column, 0 or 1. The default is 0 if that index occurs, else 1.</summary>
    public int? IndexBase
    {
        get;
        init => field = value is null or 0 or 1 ? value : throw new ArgumentOutOfRangeException(nameof(IndexBase));
    }

    /// <summary>The number of rows, with any empty ones at the end. A file that states another number is refused.</summary>
    public int? Rows
    {
        get;
        init => field = value is null or >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(Rows));
    }

    /// <summary>The number of columns, with any empty ones at the end. A file that states another number is refused.</summary>
    public int? Columns
    {
        get;
        init => field = value is null or >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(Columns));
    }
}
