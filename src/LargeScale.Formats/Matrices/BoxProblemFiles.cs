using System.Text;

namespace LargeScale.Formats;

/// <summary>
/// The files of min xᵀQx/2 + cᵀx or min ‖Ax − b‖²/2 with l ≤ x ≤ u. Matrices are Matrix Market files. A vector is a Matrix
/// Market, plain text or CSV file, or one number that stands for every component.
/// </summary>
public sealed record BoxProblemFiles
{
    /// <summary>The symmetric matrix Q. Give this or <see cref="Matrix"/>.</summary>
    public string? Quadratic { get; init; }

    /// <summary>The vector c. The default is zero.</summary>
    public string? Linear { get; init; }

    /// <summary>The matrix A.</summary>
    public string? Matrix { get; init; }

    /// <summary>The vector b, which A needs.</summary>
    public string? Rhs { get; init; }

    /// <summary>The lower bounds. The default is minus infinity.</summary>
    public string? Lower { get; init; }

    /// <summary>The upper bounds. The default is infinity.</summary>
    public string? Upper { get; init; }

    /// <summary>The starting point. The default is zero.</summary>
    public string? Start { get; init; }

    /// <summary>Reads the files, and checks their sizes, the symmetry of Q and the order of the bounds.</summary>
    /// <param name="warn">Receives what is doubtful but not wrong.</param>
    /// <exception cref="InputException">A file is missing or faulty, or the files do not fit together.</exception>
    public BoxProblem Read(Action<string>? warn = null)
    {
        var isQuadratic = (Quadratic, Linear, Matrix, Rhs) switch
        {
            (not null, _, null, null) => true,
            (null, null, not null, not null) => false,
            _ => throw new InputException("give either a quadratic and its linear term, or a matrix and its right-hand side"),
        };
        var path = (Quadratic ?? Matrix)!;
        var matrix = isQuadratic ? ReadSymmetric(path, warn) : MatrixMarket.ReadMatrix(path, warn);
        var byRow = new VectorRule(matrix.Rows, $"{path} has {matrix.Rows} rows", MayBeInfinite: false);
        var byColumn = new VectorRule(matrix.Columns, $"{path} has {matrix.Columns} columns", MayBeInfinite: false);
        var vector = ReadVector(Linear ?? Rhs ?? "0", isQuadratic ? "the linear term" : "the right-hand side", byRow, warn);
        var lower = ReadVector(Lower ?? "-inf", "the lower bound", byColumn with { MayBeInfinite = true }, warn);
        var upper = ReadVector(Upper ?? "inf", "the upper bound", byColumn with { MayBeInfinite = true }, warn);
        if (FindEmptyInterval(lower.Values, upper.Values) is >= 0 and var index)
        {
            throw EmptyInterval(lower, upper, index);
        }

        var start = ReadVector(Start ?? "0", "the start", byColumn, warn);
        return new BoxProblem(matrix, vector.Values, isQuadratic)
        {
            Lower = lower.Values,
            Upper = upper.Values,
            Start = start.Values,
        };
    }

    private static CsrMatrix ReadSymmetric(string path, Action<string>? warn)
    {
        using var file = TextFile.Open(path, warn);
        var header = MatrixHeader.Read(file);
        if (header.Rows != header.Columns)
        {
            throw file.Error($"Q must be square, but is {header.Shape}");
        }

        var matrix = MatrixBuilder.Read(file, header);
        if (header.Symmetry == Symmetry.Symmetric || matrix.IsSymmetric(out var row, out var column))
        {
            return matrix;
        }

        throw new InputException(
            $"Q is not symmetric: {ShowCell(matrix, row, column)} but {ShowCell(matrix, column, row)}",
            path,
            EntryReader.FindLine(
                file, entry => (entry.Row, entry.Column) == (row, column) || (entry.Column, entry.Row) == (row, column)));
    }

    private static string ShowCell(CsrMatrix matrix, int row, int column)
    {
        var entries = matrix.RowStarts[row]..matrix.RowStarts[row + 1];
        var place = matrix.ColumnIndices[entries].IndexOf(column);
        return $"entry ({row + 1}, {column + 1}) is {Spelling.Show(place < 0 ? 0 : matrix.Values[entries][place])}";
    }

    private static VectorFile ReadVector(string source, string name, VectorRule rule, Action<string>? warn)
    {
        if (!NumberText.TryParseUnusual(source, out var value, out _))
        {
            return source.TrimStart('-').Equals("nan", StringComparison.OrdinalIgnoreCase)
                ? throw new InputException($"{name} is NaN, not a number")
                : VectorFile.Read(source, rule, warn);
        }

        var text = Encoding.UTF8.GetBytes(source);
        if (text.IndexOf((byte)',') is >= 0 and var comma && NumberText.MayBeThousands(text, comma))
        {
            throw new InputException($"{name} '{source}' is ambiguous: its comma may be decimal or separate thousands");
        }

        var values = double.IsFinite(value) || rule.MayBeInfinite
            ? new double[rule.Length!.Value]
            : throw new InputException($"{name} must be finite, but is {source}");
        if (value != 0)
        {
            Array.Fill(values, value);
        }

        return new VectorFile(values, null, _ => null);
    }

    private static int FindEmptyInterval(double[] lower, double[] upper)
    {
        for (var index = 0; index < lower.Length; index++)
        {
            if (lower[index] > upper[index] || lower[index] == double.PositiveInfinity || upper[index] == double.NegativeInfinity)
            {
                return index;
            }
        }

        return -1;
    }

    private static InputException EmptyInterval(VectorFile lower, VectorFile upper, int index)
    {
        var (low, high) = (lower.Values[index], upper.Values[index]);
        var cause = low > high
            ? $"the bounds of variable {index + 1} are crossed: lower {Spelling.Show(low)} is above upper {Spelling.Show(high)}"
            : $"both bounds of variable {index + 1} are {Spelling.Show(low)}, which leaves it no value";
        if (lower.Path is null)
        {
            return new InputException(cause, upper.Path, upper.FindLine(index));
        }

        var other = upper.Path is null
            ? ""
            : upper.FindLine(index) is { } line ? $" ({upper.Path}, line {line})" : $" ({upper.Path})";
        return new InputException(cause + other, lower.Path, lower.FindLine(index));
    }
}
