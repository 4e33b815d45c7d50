using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>
/// Reads the choices off bushes. A vertex's dominator is the last one that all its routes pass. What lies between the two is one
/// item: an arc, or a choice whose ways climb the tree of dominators from each inbound arc.
/// </summary>
internal sealed class ChoiceFinder(RoadGraph graph)
{
    private readonly int[] _dominators = new int[graph.ArcCount + 1], _items = new int[graph.ArcCount + 1];

    /// <summary>The sum of the items' keys from the origin down the tree.</summary>
    private readonly ulong[] _keys = new ulong[graph.ArcCount + 1];
    private readonly ChoiceTable _table = new(graph.ArcCount);

    /// <summary>Entropy is weighted by PCE, so that all classes split alike between the same ways.</summary>
    public static ChoiceTable Find(RoadGraph graph, IEnumerable<(Origin Origin, Bush Bush)> bushes, double pce)
    {
        var finder = new ChoiceFinder(graph);
        foreach (var (origin, bush) in bushes)
        {
            bush.PlaceTrips(origin);
            finder.Add(bush, pce);
        }

        return finder._table;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(Bush bush, double pce)
    {
        for (int first = 1, place; first < bush.Count; first = place + 1)
        {
            place = bush.HeadOf(first);
            var dominator = _dominators[place] = CommonDominator(bush.Tails.AsSpan(first..(place + 1)));
            var arc = bush.Arcs[first];
            (_items[place], var key) = first == place ? (arc, ArcKeys.Of(arc)) : ChoiceAt(bush, first, place);
            _keys[place] = _keys[dominator] + key;
        }

        var demands = _table.Demands;
        for (var place = bush.Count - 1; place > 0; place = bush.FirstInto(place) - 1)
        {
            demands[_items[place]] += pce * bush.Flows[place];
            bush.Flows[_dominators[place]] += bush.Flows[place];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CommonDominator(ReadOnlySpan<int> places)
    {
        var common = places[0];
        foreach (var place in places[1..])
        {
            for (var other = place; other != common;)
            {
                (common, other) = (Math.Min(common, other), _dominators[Math.Max(common, other)]);
            }
        }

        return common;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Item, ulong Key) ChoiceAt(Bush bush, int first, int place)
    {
        var (dominator, key) = (_dominators[place], 0UL);
        for (var slot = first; slot <= place; slot++)
        {
            key += ArcKeys.Scramble(_keys[bush.Tails[slot]] - _keys[dominator] + ArcKeys.Of(bush.Arcs[slot]));
        }

        if (_table.TryFind(key, out var known))
        {
            return (known, key);
        }

        for (var slot = first; slot <= place; slot++)
        {
            _table.AddItem(bush.Arcs[slot]);
            for (var above = bush.Tails[slot]; above != dominator; above = _dominators[above])
            {
                _table.AddItem(_items[above]);
            }

            _table.EndWay();
        }

        return (_table.EndChoice(key), key);
    }
}
