using System.Numerics;

namespace LargeScale.Traffic;

/// <summary>A directed graph whose arcs are numbered by their heads.</summary>
internal sealed class Digraph(int vertexCount, int[] tails, int[] heads)
{
    public int VertexCount { get; } = vertexCount;

    public int ArcCount => Tails.Length;

    public int[] Tails { get; } = tails;

    public int[] Heads { get; } = heads;

    /// <summary>The arcs into vertex v are those from FirstInbound[v] up to FirstInbound[v + 1].</summary>
    public int[] FirstInbound { get; } = Groups.ByKey(heads, vertexCount).Starts;

    /// <summary>The bits that an arc's number takes.</summary>
    public int ArcBits { get; } = BitOperations.Log2((uint)tails.Length) + 1;
}
