using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>Random numbers for arcs. Their sum identifies a route, and the difference of two sums a detour.</summary>
internal static class ArcKeys
{
    /// <summary>The SplitMix64 generator's output at this position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Of(int arc) => Scramble(((ulong)arc + 1) * 0x9E37_79B9_7F4A_7C15);

    /// <summary>A key that tells nothing of how this one was summed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Scramble(ulong key)
    {
        key = (key ^ (key >> 30)) * 0xBF58_476D_1CE4_E5B9;
        key = (key ^ (key >> 27)) * 0x94D0_49BB_1331_11EB;
        return key ^ (key >> 31);
    }
}
