namespace LargeScale.Traffic.Tests;

/// <summary>Comparisons to a tolerance that is relative for large values and absolute for small ones.</summary>
internal static class Near
{
    public static void Equal(double expected, double actual, double tolerance = 1e-9) =>
        Assert.True(
            expected == actual || Math.Abs(expected - actual) <= tolerance * Math.Clamp(Math.Abs(expected), 1, double.MaxValue),
            $"Expected {expected:R} but got {actual:R}.");

    public static void Equal(IReadOnlyList<double> expected, IReadOnlyList<double> actual, double tolerance = 1e-9)
    {
        Assert.Equal(expected.Count, actual.Count);
        for (var at = 0; at < expected.Count; at++)
        {
            Equal(expected[at], actual[at], tolerance);
        }
    }
}
