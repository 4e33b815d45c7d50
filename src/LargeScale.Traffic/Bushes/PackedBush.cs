using System.Runtime.InteropServices;

namespace LargeScale.Traffic;

/// <summary>A <see cref="Bush"/> at rest: the side arcs' shares, and each slot's arc in the fewest bits.</summary>
internal sealed class PackedBush
{
    // Bushes change size at every step. Some room to grow spares the collector most of the work.
    private const double Headroom = 1.08;

    private byte[] _bytes = [];
    private int _arcBytes;

    /// <summary>The number of slots, but for the origin's.</summary>
    public int ArcCount { get; private set; }

    public int SideCount { get; private set; }

    /// <summary>The number of routes that <see cref="RouteLister"/> lists.</summary>
    public long RouteCount { get; set; }

    public Span<double> Shares => MemoryMarshal.Cast<byte, double>(_bytes.AsSpan(0, SideCount * sizeof(double)));

    public Span<byte> Arcs => PaddedArcs[.._arcBytes];

    public Span<byte> PaddedArcs => _bytes.AsSpan(SideCount * sizeof(double));

    public static int BytesFor(int arcCount, Digraph graph) => (int)((((long)arcCount * graph.ArcBits) + 7) / 8);

    /// <summary>Makes room for another bush, whose arcs and shares the caller then writes.</summary>
    public void Resize(int arcCount, int sideCount, Digraph graph)
    {
        (ArcCount, SideCount, _arcBytes) = (arcCount, sideCount, BytesFor(arcCount, graph));
        var length = (sideCount * sizeof(double)) + _arcBytes + BushKernels.Padding;
        if (length > _bytes.Length)
        {
            _bytes = GC.AllocateUninitializedArray<byte>((int)(Headroom * length));
        }
    }
}
