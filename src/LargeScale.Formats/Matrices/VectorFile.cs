using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Formats;

/// <summary>What a vector must be like.</summary>
/// <param name="Length">Its length, if that is known.</param>
/// <param name="Reason">Where the length comes from, such as "Q.mtx has 9 rows".</param>
/// <param name="MayBeInfinite">Whether it may hold infinities.</param>
internal sealed record VectorRule(int? Length, string Reason, bool MayBeInfinite)
{
    public InputException Mismatch(string content, TextFile file, long? line) =>
        new($"size mismatch: the vector has {content}, but {Reason}", file.Input.Path, line);
}

/// <summary>A vector from a Matrix Market, plain text or CSV file, and the way back from a component to its line.</summary>
internal sealed record VectorFile(double[] Values, string? Path, Func<int, long?> FindLine)
{
    public static VectorFile Read(string path, VectorRule rule, Action<string>? warn)
    {
        using var file = TextFile.Open(path, warn);
        return MatrixHeader.TryRead(file) is { } header ? Read(file, header, rule) : new PlainVectorReader(file, rule).Read();
    }

    private static VectorFile Read(TextFile file, MatrixHeader header, VectorRule rule)
    {
        if (header.Rows != 1 && header.Columns != 1)
        {
            throw file.Error($"expected a vector, but this is a {header.Shape} matrix");
        }

        var length = header.Rows * header.Columns;
        if (length != (rule.Length ?? length))
        {
            throw rule.Mismatch($"{length} values", file, header.SizeLine);
        }

        var values = header is { IsArray: true, Count: > 0 } ? LargeArray.Allocate<double>(length) : new double[length];
        new EntryReader(file, header, rule.MayBeInfinite).ReadAll(entries => Store(entries, values, header.IsArray));
        if (!header.IsArray && values.AsSpan().Contains(double.NaN))
        {
            throw new InputException("two entries for one component add up to no number", file.Input.Path);
        }

        return new VectorFile(
            values, file.Input.Path, index => EntryReader.FindLine(file, entry => entry.Row + entry.Column == index));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Store(ReadOnlySpan<Entry> entries, double[] values, bool isArray)
    {
        foreach (var entry in entries)
        {
            var index = entry.Row + entry.Column;
            values[index] = isArray ? entry.Value : values[index] + entry.Value;
        }
    }
}
