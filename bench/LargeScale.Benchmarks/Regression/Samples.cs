using System.IO.Compression;

namespace LargeScale.Benchmarks.Regression;

/// <summary>Labelled rows, kept apart from the solver's own types so that they can check its answers.</summary>
internal sealed class Samples(List<(double Label, int[] Columns, double[] Values)> rows)
{
    public int Rows => rows.Count;

    /// <summary>Reads a gzipped LIBSVM file.</summary>
    public static Samples Read(string path)
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
        return new([
            .. from line in reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
               let words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
               let pairs = Array.ConvertAll(words[1..], word => word.Split(':'))
               select (double.Parse(words[0]),
                   Array.ConvertAll(pairs, pair => int.Parse(pair[0]) - 1),
                   Array.ConvertAll(pairs, pair => double.Parse(pair[1])))]);
    }

    /// <summary>Documents of about 20 words whose frequencies follow Zipf's law, labelled by a logistic model.</summary>
    public static Samples Documents(int count)
    {
        var random = new Random(1983);
        double[] truth = [.. Enumerable.Range(0, count / 20).Select(_ => 4 * (random.NextDouble() - 0.5))];
        List<(double, int[], double[])> rows = [];
        while (rows.Count < count)
        {
            int[] words = [.. Enumerable.Range(0, 22).Select(_ => (int)Math.Pow(truth.Length + 1, random.NextDouble()) - 1)
                .Distinct().Order()];
            double[] values = Array.ConvertAll(words, _ => Math.Round(0.1 + (0.9 * random.NextDouble()), 3));
            rows.Add((random.NextDouble() * (1 + Math.Exp(-Predict(words, values, truth))) < 1 ? 1 : -1, words, values));
        }

        return new(rows);
    }

    public void Write(string path) => File.WriteAllLines(
        path, rows.Select(
            row => $"{row.Label} {string.Join(' ', row.Columns.Zip(row.Values, (j, value) => $"{j + 1}:{value}"))}"));

    /// <summary>The logistic loss, with ‖x‖₁ or ½‖x‖₂².</summary>
    public double Objective(double[] x, bool isL1) =>
        rows.Sum(row => Math.Log(1 + Math.Exp(-row.Label * Predict(row.Columns, row.Values, x))))
        + x.Sum(entry => isL1 ? Math.Abs(entry) : entry * entry / 2);

    private static double Predict(int[] columns, double[] values, double[] x) =>
        columns.Zip(values, (j, value) => value * x[j]).Sum();
}
