namespace LargeScale.Traffic;

/// <summary>Splits work into ranges.</summary>
internal static class Parts
{
    /// <summary>The parts of a large loop: enough for the cores of a large machine.</summary>
    public const int Most = 64;

    /// <summary>One of several nearly equal parts of the numbers from <paramref name="first"/> on.</summary>
    public static Range Of(int length, int part, int parts, int first = 0) =>
        (first + (int)((long)part * length / parts))..(first + (int)((part + 1L) * length / parts));
}
