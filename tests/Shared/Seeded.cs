using CsCheck;

namespace LargeScale.Testing;

/// <summary>Property tests that are repeatable.</summary>
internal static class Seeded
{
    /// <summary>Checks the same cases on every run: CsCheck's own seed fixes only the first.</summary>
    public static void Check<T>(Gen<T> cases, int count, Action<T> assert)
    {
        var random = new PCG(1, 1983);
        for (var run = 0; run < count; run++)
        {
            assert(cases.Generate(random, null, out _));
        }
    }
}
