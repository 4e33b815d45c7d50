using LargeScale.Benchmarks.Harness;
using LargeScale.Benchmarks.Quadratics;

namespace LargeScale.Benchmarks;

/// <summary>The suites by name, in the order of a full run.</summary>
internal static class Suites
{
    public static readonly OrderedDictionary<string, Action<Session>> All = new()
    {
        ["resolve"] = ResolveSuite.Run,
    };
}
