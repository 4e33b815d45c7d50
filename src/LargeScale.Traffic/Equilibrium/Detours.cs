using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>A route and its pair's basic route, from which a column of the box problem is read.</summary>
internal readonly record struct DetourSample(ClassState Class, OriginRoutes Origin, int Leaf, int BasicLeaf);

/// <summary>
/// The variables of a box problem. In each pair the route with most flow is basic, and each other route can take flow from
/// it or give flow back. All routes that differ from their basic routes by the same arcs, either way round, share a variable.
/// </summary>
/// <remarks>
/// Detours are told apart by 64-bit keys. Two of a million share one with a chance below 1e-7, and that could only spoil a
/// step: each pair's flows still add up, and volumes and gap are always worked out from the routes themselves.
/// </remarks>
internal sealed class Detours
{
    private readonly (ClassState Class, ulong Salt, OriginRoutes Origin)[] _origins;
    private readonly KeyTable _table = new();
    private DetourSample[] _samples = [];
    private double[] _lower = [];
    private double[] _upper = [];

    public Detours(ClassState[] classes)
    {
        // Classes with equal costs share their variables.
        _origins = [.. classes.SelectMany(state =>
        {
            var first = Array.FindIndex(classes, other => other.FixedCosts.AsSpan().SequenceEqual(state.FixedCosts));
            return state.Origins.Select(origin => (state, ArcKeys.Of(~first - 1), origin));
        })];
    }

    public int Count => _table.Count;

    public ReadOnlySpan<DetourSample> Samples => _samples.AsSpan(0, Count);

    /// <summary>The box, in passenger-car equivalents. It lies inside every pair's simplex of route flows.</summary>
    public ReadOnlySpan<double> Lower => _lower.AsSpan(0, Count);

    public ReadOnlySpan<double> Upper => _upper.AsSpan(0, Count);

    public void Collect()
    {
        _table.Clear();
        foreach (var (state, salt, origin) in _origins)
        {
            Collect(state, salt, origin);
        }
    }

    /// <summary>Shares each variable's value among its routes, in proportion to the room that they gave it.</summary>
    public void Apply(double[] shifts) => ThreadTeam.For(_origins.Length, (at, _) => Apply(_origins[at].Origin, shifts));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MoveBasicToFront(Span<RouteFlow> routes)
    {
        for (var route = 1; route < routes.Length; route++)
        {
            if (routes[route].Flow > routes[0].Flow)
            {
                (routes[0], routes[route]) = (routes[route], routes[0]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collect(ClassState state, ulong salt, OriginRoutes origin)
    {
        for (var pair = 0; pair < origin.Destinations.Length; pair++)
        {
            var routes = origin.RoutesOf(pair);
            if (routes.Length < 2)
            {
                continue;
            }

            MoveBasicToFront(routes);
            var basic = routes[0];
            var room = state.Pce * basic.Flow / (routes.Length - 1);
            foreach (ref var route in routes[1..])
            {
                var difference = (long)(route.Key - basic.Key);
                var isForward = difference >= 0;
                if (_table.TryAdd((ulong)(isForward ? difference : -difference) ^ salt, out var column))
                {
                    AddColumn(column, isForward ? new(state, origin, route.Leaf, basic.Leaf) : new(state, origin, basic.Leaf, route.Leaf));
                }

                var flow = state.Pce * route.Flow;
                _lower[column] -= isForward ? flow : room;
                _upper[column] += isForward ? room : flow;
                route.Column = isForward ? column : ~column;
            }
        }
    }

    private void AddColumn(int column, DetourSample sample)
    {
        Buffers.Grow(ref _samples, column + 1, keep: column)[column] = sample;
        Buffers.Grow(ref _lower, column + 1, keep: column)[column] = 0;
        Buffers.Grow(ref _upper, column + 1, keep: column)[column] = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(OriginRoutes origin, double[] shifts)
    {
        for (var pair = 0; pair < origin.Destinations.Length; pair++)
        {
            var routes = origin.RoutesOf(pair);
            if (routes.Length < 2)
            {
                continue;
            }

            var (room, others, taken) = (routes[0].Flow / (routes.Length - 1), 0.0, 0.0);
            foreach (ref var route in routes[1..])
            {
                var column = route.Column >= 0 ? route.Column : ~route.Column;
                var shift = shifts[column];
                if (shift != 0)
                {
                    var share = shift / (shift > 0 ? _upper[column] : _lower[column]);
                    var gains = shift > 0 == route.Column >= 0;
                    route.Flow = gains ? route.Flow + (share * room) : route.Flow * (1 - share);
                    taken += gains ? share : 0;
                }

                others += route.Flow;
            }

            // A basic route that gave all it had keeps no rounding error as flow.
            routes[0].Flow = taken == routes.Length - 1 ? 0 : Math.Max(0, origin.Trips[pair] - others);
        }
    }
}
