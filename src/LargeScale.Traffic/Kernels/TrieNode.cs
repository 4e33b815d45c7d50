namespace LargeScale.Traffic;

/// <summary>A node of a route trie: the route to its parent, and one more arc.</summary>
internal struct TrieNode(int parent, int arc)
{
    public int Parent = parent;
    public int Arc = arc;
}
