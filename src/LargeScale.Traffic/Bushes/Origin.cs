using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>All that belongs to one origin of one class. Working on it takes nothing but the graph and the arcs' costs.</summary>
/// <param name="zones">The class's zones.</param>
/// <param name="zone">The origin's position among them.</param>
/// <param name="row">Its row of the demand matrix.</param>
/// <param name="factor">What the row is multiplied by.</param>
internal sealed class Origin(Gates[] zones, int zone, SparseRow row, double factor)
{
    public int Zone { get; } = zone;

    public int Source => zones[Zone].Source;

    /// <summary>The stored cells of its row, a few of which may be empty.</summary>
    public int MostPairs => row.Values.Length;

    public PackedBush Routes { get; set; } = new();

    /// <summary>Makes a bush the origin's routes, and adds their flows to those given by arc.</summary>
    public void Store(Bush bush, Span<double> arcFlows, bool listsAllRoutes = false)
    {
        bush.Load(this, arcFlows);
        bush.Pack(Routes);
        Routes.RouteCount = RouteLister.Count(bush, this, listsAllRoutes);
    }

    /// <summary>The pairs that have trips to another zone, by rising destination.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PairWalk GetEnumerator() => new(zones, Zone, row, factor);

    internal ref struct PairWalk(Gates[] zones, int origin, SparseRow row, double factor)
    {
        private readonly ReadOnlySpan<int> _destinations = row.Columns;
        private readonly ReadOnlySpan<double> _trips = row.Values;
        private int _cell = -1;

        public readonly Pair Current
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => new(_destinations[_cell], zones[_destinations[_cell]].Sink, factor * _trips[_cell]);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            while (++_cell < _trips.Length)
            {
                if (factor * _trips[_cell] > 0 && _destinations[_cell] != origin)
                {
                    return true;
                }
            }

            return false;
        }
    }
}

/// <summary>An origin's trips to one zone, which end at the vertex <paramref name="Sink"/>.</summary>
internal readonly record struct Pair(int Destination, int Sink, double Trips);
