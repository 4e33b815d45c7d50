namespace LargeScale.Formats;

/// <summary>Recognises the labels that pandas, R and spreadsheets put beside and above a table of numbers.</summary>
internal static class Headings
{
    /// <summary>Whether a column with this heading labels the rows, and so holds no data.</summary>
    public static bool LabelsRows(string heading) =>
        heading.Length == 0 || Spelling.Key(heading) is "index" or "idx" or "id" or "row" or "rownames" or "unnamed0";

    /// <summary>Whether a row is 0, 1, 2 and so on, which is how pandas heads columns that have no names.</summary>
    public static bool NumbersColumns(ReadOnlySpan<double> row)
    {
        var counted = 0;
        while (counted < row.Length && row[counted] == counted)
        {
            counted++;
        }

        return counted > 1 && counted == row.Length;
    }

    /// <summary>
    /// Refuses a header of numbers after a first cell that is none: it is a row with a faulty first value, unless it counts
    /// the columns, as pandas has it.
    /// </summary>
    public static void RefuseDamagedRow(string[] cells, Place place)
    {
        double ValueAt(int column) => NumberText.TryParseUnusual(cells[column + 1], out var value, out _) ? value : double.NaN;
        if (cells.Length > 1 && cells.Skip(1).All(NumberText.IsNumber)
            && !(LabelsRows(cells[0]) && FirstMiscounted(cells.Length - 1, ValueAt) < 0))
        {
            var fault = cells[0].Length == 0 ? "is empty" : $"{Spelling.Quote(cells[0])} is not a number";
            throw place.Error($"the value {fault}; if this line is a header, name its columns with words");
        }
    }

    /// <summary>The first place that breaks a count from 0 or 1, or -1.</summary>
    public static int FirstMiscounted(int count, Func<int, double> number)
    {
        var first = number(0) == 0 ? 0 : 1;
        return Enumerable.Range(0, count).FirstOrDefault(place => number(place) != first + place, -1);
    }
}
