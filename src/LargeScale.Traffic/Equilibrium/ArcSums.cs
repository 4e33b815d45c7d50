namespace LargeScale.Traffic;

/// <summary>Adds up, by class and arc, what groups of origins load on many threads, always in the same order.</summary>
internal sealed class ArcSums(int arcCount)
{
    private const int ArcsPerRange = 256;

    private readonly List<double[]> _parts = [];

    /// <param name="groups">The groups.</param>
    /// <param name="load">Given a group's position and the worker's number, adds the group's flows to a vector by arc.</param>
    /// <param name="sums">By class and arc.</param>
    public void Add(OriginGroup[] groups, Action<int, int, double[]> load, double[][] sums)
    {
        while (_parts.Count < groups.Length)
        {
            _parts.Add(GC.AllocateArray<double>(arcCount, pinned: true));
        }

        ThreadTeam.For(groups.Length, (group, worker) => load(group, worker, _parts[group]));
        var ranges = Math.Clamp(arcCount / ArcsPerRange, 1, Parts.Most);
        ThreadTeam.For(ranges, (range, _) =>
        {
            var arcs = Parts.Of(arcCount, range, ranges);
            for (var group = 0; group < groups.Length; group++)
            {
                ColumnKernels.Add(_parts[group].AsSpan(arcs), sums[groups[group].Class].AsSpan(arcs));
                _parts[group].AsSpan(arcs).Clear();
            }
        });
    }
}
