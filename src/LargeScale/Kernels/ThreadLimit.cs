namespace LargeScale;

/// <summary>A limit set by <see cref="ThreadTeam.Limit"/>. Disposing of it restores the limit before it.</summary>
public readonly ref struct ThreadLimit : IDisposable
{
    private readonly int _previous;
    private readonly bool _isNested;

    internal ThreadLimit(int previous, bool isNested) => (_previous, _isNested) = (previous, isNested);

    /// <summary>Restores the previous limit.</summary>
    public void Dispose() => ThreadTeam.Restore(_previous, _isNested);
}
