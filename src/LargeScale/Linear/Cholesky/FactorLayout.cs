using System.Diagnostics;
using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Cholesky;

/// <summary>Where one front's parts are.</summary>
internal struct Front
{
    public FrontSize Size;

    /// <summary>The strip of the first pivot, in a vector whose fronts are each padded to whole strips.</summary>
    public int FirstStrip;

    /// <summary>Its start in the lists of border rows, and how many of them are no padding.</summary>
    public int BorderStart, BorderRows;

    /// <summary>Its range in the lists of the matrix's entries.</summary>
    public int EntriesStart, EntriesEnd;

    /// <summary>The starts of its panel in the factor and of its update on the stacks, in vectors.</summary>
    public int Panel, Update;

    /// <summary>The first front of its subtree, which ends with itself. Its last child comes just before it.</summary>
    public int FirstDescendant;
}

/// <summary>Every index of a multifrontal factorisation, worked out once for a pattern.</summary>
internal sealed class FactorLayout
{
    public FactorLayout(CsrMatrix matrix, Supernodes supernodes)
    {
        (Fronts, Slots) = (new Front[supernodes.Sizes.Length], new int[matrix.Rows]);
        (Strips, int borderRows) = PlaceFronts(supernodes);
        (BorderSlots, BorderPlaces) = (LargeArray.Allocate<int>(borderRows), LargeArray.Allocate<int>(borderRows));
        (Sources, Targets) = (LargeArray.Allocate<int>(matrix.NonZeros / 2), LargeArray.Allocate<int>(matrix.NonZeros / 2));
        FindRows(matrix.View, supernodes);
    }

    public Front[] Fronts { get; }

    /// <summary>The strips of a padded vector. One more follows them, to which padding rows point.</summary>
    public int Strips { get; }

    /// <summary>Each variable's place in a padded vector.</summary>
    public int[] Slots { get; }

    /// <summary>The slots of each front's border rows, ascending.</summary>
    public int[] BorderSlots { get; }

    /// <summary>The same rows' places in the parent's front.</summary>
    public int[] BorderPlaces { get; }

    /// <summary>Each entry below the diagonal: its place in the matrix, and in its front's panel.</summary>
    public int[] Sources { get; }

    /// <inheritdoc cref="Sources"/>
    public int[] Targets { get; }

    /// <summary>Where a row of a front starts in its panel, in numbers. Its columns are four numbers apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int RowInPanel(int pivots, int row) => (4 * StripInPanel(pivots, row >> 2)) + (row & 3);

    /// <summary>Where a strip starts in a panel, in vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int StripInPanel(int pivots, int strip) =>
        strip < pivots ? 2 * strip * (strip + 1) : (2 * pivots * (pivots + 1)) + (4 * pivots * (strip - pivots));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Strips, int BorderRows) PlaceFronts(Supernodes supernodes)
    {
        int strips = 0, borderRows = 0, panel = 0;
        for (int index = Fronts.Length - 1; index >= 0; index--)
        {
            Fronts[index].FirstDescendant = index;
        }

        for (int index = 0; index < Fronts.Length; index++)
        {
            ref Front front = ref Fronts[index];
            (front.Size, front.FirstStrip, front.BorderStart, front.Panel) = (supernodes.Sizes[index], strips, borderRows, panel);
            for (int k = supernodes.Starts[index], slot = 4 * strips; k < supernodes.Starts[index + 1]; k++)
            {
                Slots[supernodes.Variables[k]] = slot++;
            }

            if (supernodes.Parents[index] is int parent and >= 0)
            {
                Fronts[parent].FirstDescendant = Math.Min(Fronts[parent].FirstDescendant, front.FirstDescendant);
            }

            strips += front.Size.Pivots;
            borderRows += 4 * front.Size.Border;
            panel += (int)front.Size.PanelLength;
        }

        return (strips, borderRows);
    }

    /// <summary>A front's border is what its pivots' columns and its children's borders reach beyond its pivots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindRows(CsrView matrix, Supernodes supernodes)
    {
        int[] seenBy = new int[4 * Strips], places = new int[4 * Strips], slots = Slots;
        for (int index = 0, entries = 0; index < Fronts.Length; index++)
        {
            ref Front front = ref Fronts[index];
            ReadOnlySpan<int> pivots = supernodes.Variables.AsSpan(supernodes.Starts[index]..supernodes.Starts[index + 1]);
            Span<int> border = BorderSlots.AsSpan(front.BorderStart, 4 * front.Size.Border);
            int first = 4 * front.FirstStrip, end = first + (4 * front.Size.Pivots), rows = 0;
            for (int child = index - 1; child >= front.FirstDescendant; child = Fronts[child].FirstDescendant - 1)
            {
                foreach (int slot in BorderSlots.AsSpan(Fronts[child].BorderStart, Fronts[child].BorderRows))
                {
                    Collect(slot, end, index + 1, seenBy, border, ref rows);
                }
            }

            foreach (int variable in pivots)
            {
                foreach (int neighbour in matrix.ColumnsOf(variable))
                {
                    Collect(slots[neighbour], end, index + 1, seenBy, border, ref rows);
                }
            }

            Debug.Assert(rows <= border.Length, "The column counts bound the border.");
            border[..rows].Sort();
            border[rows..].Fill(4 * Strips);
            for (int place = 0; place < end - first + rows; place++)
            {
                places[place < end - first ? first + place : border[place - (end - first)]] = place;
            }

            for (int child = index - 1; child >= front.FirstDescendant; child = Fronts[child].FirstDescendant - 1)
            {
                for (int k = Fronts[child].BorderStart, last = k + Fronts[child].BorderRows; k < last; k++)
                {
                    BorderPlaces[k] = places[BorderSlots[k]];
                }
            }

            (front.BorderRows, front.EntriesStart) = (rows, entries);
            front.EntriesEnd = entries = PlaceEntries(matrix, pivots, front.Size.Pivots, places, entries);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Collect(int slot, int pivotsEnd, int mark, int[] seenBy, Span<int> border, ref int rows)
    {
        if (slot >= pivotsEnd && seenBy[slot] != mark)
        {
            (seenBy[slot], border[rows++]) = (mark, slot);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int PlaceEntries(CsrView matrix, ReadOnlySpan<int> pivots, int strips, int[] places, int entries)
    {
        (int[] slots, int[] sources, int[] targets) = (Slots, Sources, Targets);
        for (int column = 0; column < pivots.Length; column++)
        {
            for (int k = matrix.Starts[pivots[column]]; k < matrix.Starts[pivots[column] + 1]; k++)
            {
                if (slots[matrix.Columns[k]] is int slot && slot > slots[pivots[column]])
                {
                    (sources[entries], targets[entries]) = (k, RowInPanel(strips, places[slot]) + (4 * column));
                    entries++;
                }
            }
        }

        return entries;
    }
}
