using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>The variables of a box problem and their bounds: one for each distinct detour of a range of origins.</summary>
internal sealed class ShiftBox
{
    // The groups depend on the size alone, so the numbering and the sums are the same for any number of threads.
    private const int MaxGroups = 8;
    private const int OriginsPerGroup = 32;

    private readonly DetourTable _table = new();
    private readonly DetourGroup[] _groups = new DetourGroup[MaxGroups];
    private double[] _lower = [];
    private double[] _upper = [];
    private int _groupCount;

    public ShiftBox(ClassState[] classes)
    {
        var origins = new List<ClassOrigin>();
        foreach (var state in classes)
        {
            var firstAlike = Array.FindIndex(classes, other => other.FixedCosts.AsSpan().SequenceEqual(state.FixedCosts));
            Array.ForEach(state.Origins, origin => origins.Add(new ClassOrigin(state, ArcKeys.Of(-2 - firstAlike), origin)));
        }

        Origins = [.. origins];
    }

    /// <summary>The origins of all classes.</summary>
    public ClassOrigin[] Origins { get; }

    public ReadOnlySpan<Detour> Detours => _table.Detours;

    public ReadOnlySpan<double> Lower => _lower.AsSpan(0, Detours.Length);

    public ReadOnlySpan<double> Upper => _upper.AsSpan(0, Detours.Length);

    public void Collect(Range origins)
    {
        var (first, count) = origins.GetOffsetAndLength(Origins.Length);
        _groupCount = Math.Clamp(2 * (count / (2 * OriginsPerGroup)), 1, MaxGroups);
        ThreadTeam.For(_groupCount, (group, _) =>
            (_groups[group] ??= new DetourGroup(Origins)).Collect(Parts.Of(count, group, _groupCount, first)));
        _table.Clear();
        foreach (var group in _groups.AsSpan(0, _groupCount))
        {
            group.MergeInto(_table);
        }

        CopyBounds();
    }

    /// <summary>Moves the route flows to a point of the box.</summary>
    public void Apply(double[] shifts) => ThreadTeam.For(_groupCount, (group, _) => _groups[group].Apply(Detours, shifts));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyBounds()
    {
        var detours = Detours;
        Span<double> lower = Buffers.Grow(ref _lower, detours.Length), upper = Buffers.Grow(ref _upper, detours.Length);
        for (var column = 0; column < detours.Length; column++)
        {
            (lower[column], upper[column]) = (detours[column].Lower, detours[column].Upper);
        }
    }
}
