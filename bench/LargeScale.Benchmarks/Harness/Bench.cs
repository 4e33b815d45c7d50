using System.Diagnostics;

namespace LargeScale.Benchmarks.Harness;

/// <summary>A peer or a data set is absent.</summary>
internal sealed class SkipException(string message) : Exception(message);

/// <summary>A run gave no answer, or one that fails its check. Its time does not count.</summary>
internal sealed class WrongAnswerException(string message) : Exception(message)
{
    public static void ThrowUnless(bool holds, string message)
    {
        if (!holds)
        {
            throw new WrongAnswerException(message);
        }
    }
}

/// <summary>One run of the benchmarks. Each line goes at once to the console, the suite's file and results.md.</summary>
internal sealed class Bench : IDisposable
{
    private readonly string _results;
    private string? _suiteFile;
    private string? _heading;
    private int _columns;

    public Bench(Settings settings)
    {
        Settings = settings;
        _results = Path.Combine(Directory.CreateDirectory(settings.Out).FullName, "results.md");
        File.Delete(_results);
        Write(Machine.Description);
        Console.CancelKeyPress += (_, _) => Dispose();
    }

    public Settings Settings { get; }

    /// <summary>A folder that is deleted when the bench ends.</summary>
    public string Scratch { get; } = Directory.CreateTempSubdirectory("largescale-benchmarks-").FullName;

    public int Failures { get; private set; }

    public void RunSuite(string name, Action<Bench> suite)
    {
        long start = Stopwatch.GetTimestamp();
        (_suiteFile, _heading, _columns) = (Path.Combine(Settings.Out, $"{name}.md"), null, 0);
        File.WriteAllLines(_suiteFile, [Machine.Description]);
        Attempt(name, () => suite(this));
        Console.WriteLine($"\n({name} took {Show.Seconds(Stopwatch.GetElapsedTime(start).TotalSeconds)})");

        // The next suite's child processes and timings should not share the machine with this one's gigabytes.
        Machine.ReleaseMemory();
    }

    /// <summary>Begins a table. It appears with its first row.</summary>
    public void Table(string title, string method, params string[] columns) => (_heading, _columns) =
        ($"\n### {title}\n\n{method}\n\n{Line(columns)}\n|{string.Concat(columns.Select(_ => "---|"))}", columns.Length);

    public void Row(params string[] cells)
    {
        if (_heading is not null)
        {
            Write(_heading);
            _heading = null;
        }

        Write(Line([.. cells, .. Enumerable.Repeat("", Math.Max(0, _columns - cells.Length))]));
    }

    public void Note(string text) => Write($"\n{text}");

    /// <summary>Measures a case if the filter selects it.</summary>
    public void Case(string name, Action measure)
    {
        if (Settings.Selects(name))
        {
            Attempt(name, measure);
        }
    }

    /// <summary>Turns a skip or a failure into a row, so that a long run survives it.</summary>
    public void Attempt(string name, Action measure)
    {
        try
        {
            measure();
        }
        catch (SkipException skip)
        {
            Row(name, $"skipped: {skip.Message}");
        }
        catch (Exception failure)
        {
            Failures++;
            Row(name, $"**failed**: {failure.Message}");
            if (failure is not WrongAnswerException)
            {
                Console.Error.WriteLine(failure);
            }
        }
    }

    public void Dispose() => Directory.Delete(Scratch, recursive: true);

    private static string Line(string[] cells) =>
        $"| {string.Join(" | ", cells.Select(cell => cell.Replace("|", "\\|").ReplaceLineEndings(" ")))} |";

    private void Write(string text)
    {
        Console.WriteLine(text);
        File.AppendAllLines(_results, [text]);
        if (_suiteFile is not null)
        {
            File.AppendAllLines(_suiteFile, [text]);
        }
    }
}
