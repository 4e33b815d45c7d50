namespace LargeScale.Traffic;

/// <summary>Numbered lists of integers, stored end to end.</summary>
internal sealed class Groups(int[] starts, int[] items)
{
    public int[] Starts { get; } = starts;

    public int[] Items { get; } = items;

    public int Count => Starts.Length - 1;

    public ReadOnlySpan<int> this[int group] => Items.AsSpan(Starts[group], Starts[group + 1] - Starts[group]);

    /// <summary>Lists the positions at which each key occurs, in rising order. Negative keys are left out.</summary>
    public static Groups ByKey(ReadOnlySpan<int> keys, int keyCount)
    {
        var starts = new int[keyCount + 1];
        foreach (var key in keys)
        {
            if (key >= 0)
            {
                starts[key]++;
            }
        }

        for (var key = 0; key < keyCount; key++)
        {
            starts[key + 1] += starts[key];
        }

        var items = new int[starts[keyCount]];
        for (var position = keys.Length - 1; position >= 0; position--)
        {
            if (keys[position] >= 0)
            {
                items[--starts[keys[position]]] = position;
            }
        }

        return new Groups(starts, items);
    }
}
