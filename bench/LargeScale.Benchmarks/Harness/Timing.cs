using System.Diagnostics;

namespace LargeScale.Benchmarks.Harness;

/// <summary>Short runs are repeated, and their median counts.</summary>
internal static class Timing
{
    public const string Method = "Our times are the median of up to 5 runs, as many as start within 6 s.";

    private const int MostRuns = 5;

    public static double Seconds(Action action)
    {
        long start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>The results of at least one run, and of more while <paramref name="seconds"/> have not passed.</summary>
    public static List<T> Repeat<T>(Func<T> run, double seconds = 6)
    {
        long start = Stopwatch.GetTimestamp();
        List<T> results = [run()];
        while (results.Count < MostRuns && Stopwatch.GetElapsedTime(start).TotalSeconds < seconds)
        {
            results.Add(run());
        }

        return results;
    }

    /// <summary>The run with the median figure: of two in the middle, the larger.</summary>
    public static T MedianBy<T>(this IReadOnlyCollection<T> runs, Func<T, double> figure) =>
        runs.OrderBy(figure).ElementAt(runs.Count / 2);

    public static double Median(this IReadOnlyCollection<double> figures) => figures.MedianBy(figure => figure);
}
