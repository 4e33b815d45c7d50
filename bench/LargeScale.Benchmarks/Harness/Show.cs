namespace LargeScale.Benchmarks.Harness;

/// <summary>Figures as the tables show them, to three significant digits.</summary>
internal static class Show
{
    public static string Seconds(double seconds) => seconds switch
    {
        < 1e-3 => $"{Digits(seconds * 1e6)} µs",
        < 1 => $"{Digits(seconds * 1e3)} ms",
        _ => $"{Digits(seconds)} s",
    };

    public static string Seconds(double seconds, bool isLowerBound) => (isLowerBound ? "over " : "") + Seconds(seconds);

    public static string Ratio(double ratio) => $"{Digits(ratio)}×";

    public static string Ratio(double ratio, bool isLowerBound) => (isLowerBound ? "over " : "") + Ratio(ratio);

    public static string Percent(double share) => $"{100 * share:F0}%";

    public static string Megabytes(double bytes) => $"{bytes / 1e6:N0} MB";

    public static string Rate(double bytesPerSecond) =>
        bytesPerSecond < 1e9 ? $"{Digits(bytesPerSecond / 1e6)} MB/s" : $"{Digits(bytesPerSecond / 1e9)} GB/s";

    public static string Count(double count) => $"{count:N0}";

    /// <summary>A residual or a gap.</summary>
    public static string Error(double error) => double.IsNaN(error) ? "unknown" : $"{error:0.#e0}";

    public static string Threads(int threads) => threads == 1 ? "1 thread" : $"{threads} threads";

    private static string Digits(double value) => value.ToString(value < 10 ? "0.##" : value < 100 ? "0.#" : "N0");
}
