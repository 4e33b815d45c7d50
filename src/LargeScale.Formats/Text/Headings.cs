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

    /// <summary>The first place that breaks a count from 0 or 1, or -1.</summary>
    public static int FirstMiscounted(int count, Func<int, double> number)
    {
        var first = number(0) == 0 ? 0 : 1;
        return Enumerable.Range(0, count).FirstOrDefault(place => number(place) != first + place, -1);
    }
}
