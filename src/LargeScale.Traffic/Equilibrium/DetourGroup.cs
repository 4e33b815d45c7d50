using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>An origin with its class. Classes with equal costs have one salt, so that their detours merge.</summary>
internal readonly record struct ClassOrigin(ClassState Class, ulong Salt, OriginRoutes Routes);

/// <summary>The detours of some consecutive origins, which one thread finds and later moves flow along.</summary>
/// <remarks>
/// In each pair the route with most flow is basic. Each of the k other routes may give up all its flow, or take a k-th of
/// the basic route's. That box lies inside the pair's simplex of route flows (Dembo and Sahi's Remark 5.4).
/// </remarks>
internal sealed class DetourGroup(ClassOrigin[] origins)
{
    private readonly DetourTable _table = new();
    private int[] _columns = [];
    private double[] _shares = [];
    private Range _range;

    public void Collect(Range range)
    {
        _range = range;
        _table.Clear();
        for (var origin = range.Start.Value; origin < range.End.Value; origin++)
        {
            Collect(origin);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MergeInto(DetourTable all)
    {
        var detours = _table.Detours;
        var columns = Buffers.Grow(ref _columns, detours.Length);
        for (var detour = 0; detour < detours.Length; detour++)
        {
            columns[detour] = all.Add(detours[detour]);
        }
    }

    /// <summary>Moves every route by the same share of its room as its merged detour has moved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<Detour> all, ReadOnlySpan<double> shifts)
    {
        var shares = Buffers.Grow(ref _shares, _table.Detours.Length);
        for (var detour = 0; detour < shares.Length; detour++)
        {
            var (shift, merged) = (shifts[_columns[detour]], all[_columns[detour]]);
            shares[detour] = shift == 0 ? 0 : shift / (shift > 0 ? merged.Upper : -merged.Lower);
        }

        foreach (var origin in origins.AsSpan(_range))
        {
            Apply(origin.Routes, shares);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Apply(OriginRoutes origin, ReadOnlySpan<double> shares)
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
                var share = route.Detour >= 0 ? shares[route.Detour] : -shares[~route.Detour];
                route.Flow += share * (share > 0 ? room : route.Flow);
                (others, taken) = (others + route.Flow, taken + share);
            }

            // A basic route that gave all it had keeps no rounding error as flow.
            routes[0].Flow = taken == routes.Length - 1 ? 0 : Math.Max(0, origin.Trips[pair] - others);
        }
    }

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
    private void Collect(int position)
    {
        var (state, salt, origin) = origins[position];
        for (var pair = 0; pair < origin.Destinations.Length; pair++)
        {
            var routes = origin.RoutesOf(pair);
            if (routes.Length < 2)
            {
                continue;
            }

            MoveBasicToFront(routes);
            var (basic, room) = (routes[0], state.Pce * routes[0].Flow / (routes.Length - 1));
            foreach (ref var route in routes[1..])
            {
                // The sign of the difference gives a detour and its opposite one direction.
                var (difference, flow) = ((long)(route.Key - basic.Key), state.Pce * route.Flow);
                var gains = difference >= 0;
                var number = _table.Add(new Detour
                {
                    Key = (ulong)(gains ? difference : -difference) ^ salt,
                    Lower = gains ? -flow : -room,
                    Upper = gains ? room : flow,
                    Origin = position,
                    GainingLeaf = gains ? route.Leaf : basic.Leaf,
                    LosingLeaf = gains ? basic.Leaf : route.Leaf,
                });
                route.Detour = gains ? number : ~number;
            }
        }
    }
}
