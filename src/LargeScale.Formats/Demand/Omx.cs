using LargeScale.Traffic;

namespace LargeScale.Formats;

/// <summary>Writes Open Matrix (OMX) files, version 0.2. <see cref="TrafficFiles.ReadDemand"/> reads them.</summary>
public static class Omx
{
    /// <summary>Writes matrices, chunked and compressed, with their zone ids as the lookup "zone".</summary>
    /// <param name="stream">Where to write.</param>
    /// <param name="matrices">The matrices by name. All must have the same zones in the same order.</param>
    /// <exception cref="ArgumentException">There is no matrix or no zone, the zones differ, or a name holds a slash.</exception>
    public static void Write(Stream stream, IReadOnlyDictionary<string, ZoneMatrix> matrices)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(matrices);
        if (matrices.Keys.Any(name => name is "" or "." || name.Contains('/', StringComparison.Ordinal)))
        {
            throw new ArgumentException("A matrix needs a name with no slash.", nameof(matrices));
        }

        var streamed = matrices.Select(named => new StreamedMatrices([named.Key], named.Value.Zones, RowSlab.Of(named.Value)));
        OmxWriter.Write(stream, [.. streamed]);
    }
}
