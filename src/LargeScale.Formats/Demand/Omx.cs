using System.Globalization;
using System.Text;
using LargeScale.Traffic;
using PureHDF;
using PureHDF.Filters;
using PureHDF.Selections;

namespace LargeScale.Formats;

/// <summary>Writes Open Matrix (OMX) files, version 0.2. <see cref="TrafficFiles.ReadDemand"/> reads them.</summary>
public static class Omx
{
    private const int ChunkCells = 1 << 15;

    /// <summary>Writes matrices, chunked and compressed, with their zone ids as the lookup "zone".</summary>
    /// <param name="stream">Where to write.</param>
    /// <param name="matrices">The matrices by name. All must have the same zones in the same order.</param>
    /// <exception cref="ArgumentException">There is no matrix or no zone, the zones differ, or a name holds a slash.</exception>
    public static void Write(Stream stream, IReadOnlyDictionary<string, ZoneMatrix> matrices)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(matrices);
        var zones = CheckZones(matrices);
        if (stream is not { CanSeek: true, CanRead: true, Position: 0 })
        {
            using var copy = new MemoryStream();
            Write(copy, matrices);
            copy.WriteTo(stream);
            return;
        }

        var (size, rowsPerChunk) = ((ulong)zones.Count, Math.Clamp(ChunkCells / zones.Count, 1, zones.Count));
        var filters =
            new List<H5Filter> { ShuffleFilter.Id, new(DeflateFilter.Id, new() { [DeflateFilter.COMPRESSION_LEVEL] = 1 }) };
        var data = new H5Group();
        foreach (var name in matrices.Keys)
        {
            data[name] = new H5Dataset<double[]>([size, size], [(uint)rowsPerChunk, (uint)size], new(Filters: filters));
        }

        var lookup = Lookup(zones);
        var file = new H5File
        {
            ["data"] = data,
            ["lookup"] = new H5Group { ["zone"] = lookup },
            Attributes = { ["OMX_VERSION"] = "0.2", ["SHAPE"] = new[] { zones.Count, zones.Count } },
        };

        // Readers of OMX expect strings of a fixed length, and PureHDF takes one length for the whole file.
        var stringLength = Math.Max(3, lookup is string[] ids ? ids.Max(Encoding.UTF8.GetByteCount) : 0);
        using var writer = file.BeginWrite(stream, new H5WriteOptions(DefaultStringLength: stringLength));
        foreach (var (name, matrix) in matrices)
        {
            WriteRows(writer, (H5Dataset<double[]>)data[name], matrix, rowsPerChunk);
        }
    }

    /// <summary>For names made from a user's: a slash would start a group, and two names may come out the same.</summary>
    internal static void WriteUnderSafeNames(Stream stream, IEnumerable<(string Name, ZoneMatrix Matrix)> matrices)
    {
        var named = new Dictionary<string, ZoneMatrix>();
        foreach (var (name, matrix) in matrices)
        {
            var safe = name.Replace('/', '_').Replace('\0', '_');
            while (!named.TryAdd(safe, matrix))
            {
                safe += '_';
            }
        }

        Write(stream, named);
    }

    private static void WriteRows(H5NativeWriter writer, H5Dataset<double[]> dataset, ZoneMatrix matrix, int rowsPerChunk)
    {
        var size = matrix.Zones.Count;
        var cells = new double[rowsPerChunk * size];
        for (var first = 0; first < size; first += rowsPerChunk)
        {
            var rows = Math.Min(rowsPerChunk, size - first);
            for (var row = 0; row < rows; row++)
            {
                matrix.GetRow(first + row, cells.AsSpan(row * size, size));
            }

            var chunk = new HyperslabSelection(2, [(ulong)first, 0], [(ulong)rows, (ulong)size]);
            writer.Write(dataset, rows == rowsPerChunk ? cells : cells[..(rows * size)], fileSelection: chunk);
        }
    }

    private static Array Lookup(IReadOnlyList<string> zones)
    {
        var numbers = zones.Select(zone => long.TryParse(zone, CultureInfo.InvariantCulture, out var number) ? number : 0)
            .ToArray();
        return !numbers.Select(number => number.ToString(CultureInfo.InvariantCulture)).SequenceEqual(zones) ? zones.ToArray()
            : numbers.All(number => number == (int)number) ? Array.ConvertAll(numbers, number => (int)number)
            : numbers;
    }

    private static IReadOnlyList<string> CheckZones(IReadOnlyDictionary<string, ZoneMatrix> matrices)
    {
        var zones = matrices.Values.FirstOrDefault()?.Zones ?? [];
        var fault = zones.Count is 0 or > Limits.Zones ? $"An OMX file needs a matrix with 1 to {Limits.Zones} zones."
            : matrices.Values.Any(matrix => !matrix.Zones.SequenceEqual(zones))
                ? "All matrices must have the same zones in the same order."
            : matrices.Keys.Any(name => name is "" or "." || name.Contains('/', StringComparison.Ordinal))
                ? "A matrix needs a name with no slash."
            : null;
        return fault is null ? zones : throw new ArgumentException(fault, nameof(matrices));
    }
}
