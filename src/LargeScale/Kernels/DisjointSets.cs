using System.Runtime.CompilerServices;

namespace LargeScale.Kernels;

/// <summary>Sets as trees in an array of parents, in which a root is its own parent.</summary>
internal static class DisjointSets
{
    /// <summary>The root of a member's set. The path to it is halved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Find(int[] parents, int member)
    {
        while (parents[member] != member)
        {
            member = parents[member] = parents[parents[member]];
        }

        return member;
    }
}
