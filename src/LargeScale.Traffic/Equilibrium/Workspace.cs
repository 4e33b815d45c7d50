namespace LargeScale.Traffic;

/// <summary>What one thread needs to work on any origin.</summary>
internal sealed class Workspace(Digraph graph)
{
    public Bush Bush { get; } = new(graph);

    public BushBuilder Builder { get; } = new(graph);
}
