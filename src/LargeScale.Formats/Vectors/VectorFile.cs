namespace LargeScale.Formats;

/// <summary>One vector, or several side by side, and the way back from a component to its line.</summary>
internal sealed record VectorFile(double[][] Columns, string? Path, Func<int, long?> FindLine)
{
    public double[] Values => Columns[0];

    public static VectorFile Read(string path, VectorRule rule, Action<string>? warn)
    {
        using var input = InputFile.Open(path);
        if (input.IsNpy)
        {
            return new VectorFile(NpyFile.ReadColumns(input, rule, new Source(path, warn)), path, _ => null);
        }

        using var file = input.IsNpz
            ? throw new InputException(
                "expected a vector, but this is a NumPy .npz archive; save the vector as a dense array with numpy.save", path)
            : new TextFile(input, warn);
        return MatrixHeader.TryRead(file) is { } header
            ? MatrixMarketVectors.Read(file, header, rule)
            : new PlainVectorReader(file, rule).Read();
    }
}
