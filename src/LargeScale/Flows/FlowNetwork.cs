using System.Runtime.InteropServices;
using LargeScale.Kernels;
using static System.FormattableString;

namespace LargeScale;

/// <summary>A directed graph with a supply at each node, and bounds and a cost on each arc. Both are numbered from 0.</summary>
/// <remarks>It must not change during a solve. Solves may share it.</remarks>
public sealed class FlowNetwork
{
    private readonly double[] _supplies;
    private readonly List<int> _tails = [], _heads = [];
    private readonly List<double> _lower = [], _upper = [], _linear = [], _quadratic = [];
    private readonly List<CurvedArc> _curved = [];

    /// <summary>A network with no arcs yet.</summary>
    /// <param name="supplies">Each node's outflow less its inflow. A demand is negative.</param>
    /// <exception cref="ArgumentException">A supply is not finite.</exception>
    public FlowNetwork(ReadOnlySpan<double> supplies)
    {
        Require.Finite(supplies, nameof(supplies));
        _supplies = supplies.ToArray();
    }

    /// <summary>Each node's supply.</summary>
    public ReadOnlySpan<double> Supplies => _supplies;

    /// <summary>The node that each arc leaves.</summary>
    public ReadOnlySpan<int> Tails => CollectionsMarshal.AsSpan(_tails);

    /// <summary>The node that each arc enters.</summary>
    public ReadOnlySpan<int> Heads => CollectionsMarshal.AsSpan(_heads);

    internal Box Box => new(CollectionsMarshal.AsSpan(_lower), CollectionsMarshal.AsSpan(_upper));

    /// <summary>The costs cx + qx²/2. Both are 0 on a curved arc.</summary>
    internal ReadOnlySpan<double> Linear => CollectionsMarshal.AsSpan(_linear);

    /// <inheritdoc cref="Linear"/>
    internal ReadOnlySpan<double> Quadratic => CollectionsMarshal.AsSpan(_quadratic);

    /// <summary>The arcs whose costs are not quadratics.</summary>
    internal ReadOnlySpan<CurvedArc> Curved => CollectionsMarshal.AsSpan(_curved);

    /// <summary>Adds an arc, which may be parallel to another or a loop, and returns its number.</summary>
    /// <param name="tail">The node that it leaves.</param>
    /// <param name="head">The node that it enters.</param>
    /// <param name="lower">The least flow, which may be negative or −∞.</param>
    /// <param name="upper">The greatest flow, which may be +∞.</param>
    /// <param name="cost">Its cost.</param>
    /// <exception cref="ArgumentException">A node does not exist, or the cost is defined nowhere between the bounds.</exception>
    public int AddArc(int tail, int head, double lower, double upper, ArcCost cost)
    {
        if ((uint)tail >= _supplies.Length || (uint)head >= _supplies.Length)
        {
            throw new ArgumentException($"The arc joins nodes {tail} and {head}, but the nodes are 0 to {_supplies.Length - 1}.");
        }

        (double first, double last) = cost.Domain;
        (double least, double most) = (Math.Max(lower, first), Math.Min(upper, last));
        if (!Box.Encloses(least, most))
        {
            throw new ArgumentException(Box.Encloses(lower, upper)
                ? Invariant($"The cost is defined from {first} to {last}, outside the bounds {lower} and {upper}.")
                : Invariant($"No flow lies between the bounds {lower} and {upper}."));
        }

        if (!cost.IsQuadratic)
        {
            _curved.Add(new CurvedArc(_tails.Count, cost));
        }

        _tails.Add(tail);
        _heads.Add(head);
        _lower.Add(least);
        _upper.Add(most);
        _linear.Add(cost.IsQuadratic ? cost.C : 0);
        _quadratic.Add(cost.IsQuadratic ? cost.K : 0);
        return _tails.Count - 1;
    }

    internal void Reserve(int arcs) =>
        _tails.Capacity = _heads.Capacity = _lower.Capacity = _upper.Capacity = _linear.Capacity = _quadratic.Capacity = arcs;

    /// <summary>The same arcs with no costs.</summary>
    internal FlowNetwork WithoutCosts()
    {
        var free = new FlowNetwork(_supplies);
        for (int arc = 0; arc < _tails.Count; arc++)
        {
            free.AddArc(_tails[arc], _heads[arc], _lower[arc], _upper[arc], default);
        }

        return free;
    }
}

internal readonly record struct CurvedArc(int Arc, ArcCost Cost);
