using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>
/// Reads the choices off bushes. A vertex's dominator is the last one that all its routes pass. What lies between the two is one
/// item: an arc, or a choice whose ways climb the tree of dominators from each inbound arc.
/// </summary>
internal sealed class ChoiceFinder(RoadGraph graph)
{
    private readonly int[] _dominators = new int[graph.VertexCount], _items = new int[graph.VertexCount];
    private readonly double[] _flows = new double[graph.VertexCount];

    /// <summary>The sum of the items' keys from the origin down the tree.</summary>
    private readonly ulong[] _keys = new ulong[graph.VertexCount];
    private readonly ChoiceTable _table = new(graph.ArcCount);

    /// <summary>Entropy is weighted by PCE, so that all classes split alike between the same ways.</summary>
    public static ChoiceTable Find(RoadGraph graph, IEnumerable<Bush> bushes, double pce)
    {
        var finder = new ChoiceFinder(graph);
        foreach (var bush in bushes)
        {
            finder.Add(bush, pce);
        }

        return finder._table;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(Bush bush, double pce)
    {
        for (var place = 1; place < bush.Count; place++)
        {
            var (first, end) = bush.SlotsInto(place);
            var dominator = _dominators[place] = CommonDominator(bush.Tails.AsSpan(first..end));
            var arc = bush.Arcs[first];
            (_items[place], var key) = end - first == 1 ? (arc, ArcKeys.Of(arc)) : ChoiceAt(bush, place);
            _keys[place] = _keys[dominator] + key;
        }

        Array.Copy(bush.Trips, _flows, bush.Count);
        var demands = _table.Demands;
        for (var place = bush.Count - 1; place > 0; place--)
        {
            demands[_items[place]] += pce * _flows[place];
            _flows[_dominators[place]] += _flows[place];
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
    private (int Item, ulong Key) ChoiceAt(Bush bush, int place)
    {
        var ((first, end), dominator, key) = (bush.SlotsInto(place), _dominators[place], 0UL);
        for (var slot = first; slot < end; slot++)
        {
            key += ArcKeys.Scramble(_keys[bush.Tails[slot]] - _keys[dominator] + ArcKeys.Of(bush.Arcs[slot]));
        }

        if (_table.TryFind(key, out var known))
        {
            return (known, key);
        }

        for (var slot = first; slot < end; slot++)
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
