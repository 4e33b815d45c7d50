namespace LargeScale.Traffic.Tests;

/// <summary>Explicit, because they pass only in a Debug build. Every stray access stays inside its array.</summary>
public sealed class AssertionTests
{
    private readonly double[] _values = new double[8];

    [Fact(Explicit = true)]
    public void AnIndexOutOfRangeIsCaught() => AssertCaught(() => _values.AsSpan(0, 3).At(3));

    [Fact(Explicit = true)]
    public void AVectorPastTheEndIsCaught() => AssertCaught(() => _values.AsSpan(0, 3).At(2, count: 2));

    private static void AssertCaught(Action access) => Assert.Contains("A kernel's", Record.Exception(access)?.Message);
}
