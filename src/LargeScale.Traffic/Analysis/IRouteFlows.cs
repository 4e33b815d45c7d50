namespace LargeScale.Traffic;

/// <summary>Which routes one class's trips take.</summary>
internal interface IRouteFlows
{
    /// <summary>Adds to a matrix the trips that use any of the selected arcs, and returns their flows by arc.</summary>
    double[] Select(bool[] selected, ZoneMatrix trips);

    /// <summary>The routes that carry flow, by origin and destination.</summary>
    IEnumerable<ArcRoute> Enumerate();

    /// <summary>Reports flows from one arc's last link to another's first, passing over arcs with no link.</summary>
    void CountTurns(Action<int, int, double> add);
}

/// <summary>A route between two zones. Its arcs run back from the destination, and last until the next route.</summary>
internal readonly record struct ArcRoute(int Origin, int Destination, List<int> Arcs, double Flow);
