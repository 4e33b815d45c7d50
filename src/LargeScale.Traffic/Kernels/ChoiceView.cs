using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>Choices between ways, each a run of items. Items are the arcs and then the choices, in order of nesting.</summary>
internal readonly ref struct ChoiceView(
    int arcCount, ReadOnlySpan<int> firstWays, ReadOnlySpan<int> firstItems, ReadOnlySpan<int> items)
{
    private readonly ReadOnlySpan<int> _firstWays = firstWays, _firstItems = firstItems, _items = items;

    public int ArcCount { get; } = arcCount;

    public int ItemCount => ArcCount + _firstWays.Length - 1;

    public int WayCount => _firstItems.Length - 1;

    /// <summary>The ways of the choice that has this number as an item.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int First, int End) WaysOf(int choice) => (_firstWays[choice - ArcCount], _firstWays[choice - ArcCount + 1]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> ItemsOf(int way) => _items[_firstItems[way].._firstItems[way + 1]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SumAlong(int way, ReadOnlySpan<double> byItem)
    {
        var sum = 0.0;
        foreach (var item in ItemsOf(way))
        {
            sum += byItem.At(item);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddAlong(int way, double value, Span<double> byItem)
    {
        foreach (var item in ItemsOf(way))
        {
            byItem.At(item) += value;
        }
    }
}
