using System.Numerics;
using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Tests.Kernels;

/// <summary>Explicit, because they pass only in a Debug build. Every stray access stays inside its array.</summary>
public class AssertionTests
{
    private readonly double[] _values = new double[64];

    [Fact(Explicit = true)]
    public void AnIndexOutOfRangeIsCaught()
    {
        AssertCaught(() => _values.AsSpan(0, 3).At(3));
        AssertCaught(() => new ReadOnlySpan<double>(_values, 1, 3).At(-1));
        AssertCaught(() => Unsafe.IsNullRef(ref _values.At(_values.Length)));
    }

    [Fact(Explicit = true)]
    public void ARunMayBeEmptyAtTheEndButNotPassIt()
    {
        Assert.True(Unsafe.AreSame(ref _values[3], ref _values.AsSpan(0, 3).At(3, count: 0)));
        AssertCaught(() => _values.AsSpan(0, 3).At(2, count: 2));
        AssertCaught(() => new ReadOnlySpan<double>(_values, 0, 3).At(2, count: 2));
    }

    [Fact(Explicit = true)]
    public void LanesPastTheEndAreCaught()
    {
        AssertCaught(() => new FullLanes(1)[_values.AsSpan(0, Vector<double>.Count)].ToScalar());
        AssertCaught(() => new FullLanes(1).Store(_values.AsSpan(0, Vector<double>.Count), default));
    }

    private static void AssertCaught(Action access) => Assert.Contains("A kernel's", Record.Exception(access)?.Message);
}
