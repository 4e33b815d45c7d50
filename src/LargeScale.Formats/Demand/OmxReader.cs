using System.Globalization;
using System.Numerics;
using LargeScale.Traffic;
using PureHDF;
using PureHDF.Selections;

namespace LargeScale.Formats;

/// <summary>Reads one matrix of an OMX file, with its zone ids.</summary>
internal sealed class OmxReader(InputFile input, DemandOptions options, Action<string>? warn)
{
    private const int BlockCells = 1 << 20;

    /// <summary>With room to spare, since a chunk of zeros need not be stored at all.</summary>
    private const int MaxCompression = 2 * CheckedGzipStream.MaxDeflateRatio;

    public ZoneMatrix Read()
    {
        if (input.IsPacked || input.Size is null)
        {
            throw Error("an OMX file cannot be read through gzip or a pipe; unpack it first");
        }

        using var stream = InputFile.OpenBytes(input.Path);
        try
        {
            using var file = H5File.Open(new Hdf5Stream(stream));
            var dataset = ChooseMatrix(file);
            var matrix = new ZoneMatrix(ReadZones(file, CheckShape(dataset)));
            ReadCells(dataset, matrix);
            if (matrix.Sum() == 0)
            {
                Warn($"matrix {Spelling.Quote(dataset.Name)} holds no trips");
            }

            return matrix;
        }
        catch (Exception error) when (error is not InputException)
        {
            // PureHDF has no exception type of its own, and a damaged file can make it throw any.
            throw new InputException(
                $"the OMX file is damaged, cut short, or uses a part of HDF5 that is not supported ({error.Message})",
                input.Path,
                inner: error);
        }
    }

    private IH5Dataset ChooseMatrix(IH5Group file)
    {
        var matrices = Datasets(file, "data");
        return options.Matrix is not null ? Named(matrices, options.Matrix, "matrix")
            : matrices.Find(matrix => matrix.Name.Equals(options.ClassName, StringComparison.OrdinalIgnoreCase))
                ?? matrices switch
                {
                    [] => throw Error("this HDF5 file is not OMX: it has no matrix under /data"),
                    [var only] => only,
                    _ => throw Error($"the file has several matrices; name the one to use: {Spelling.List(Names(matrices))}"),
                };
    }

    private int CheckShape(IH5Dataset dataset)
    {
        var shape = dataset.Space.Dimensions;
        var claim = $"matrix {Spelling.Quote(dataset.Name)} is {string.Join(" x ", shape)}";
        return shape is not [var size, var columns] || size != columns ? throw Error($"{claim}, but demand must be square")
            : size is 0 or > Limits.Zones ? throw Error($"{claim}, but must have 1 to {Limits.Zones} zones")
            : (long)(size * size) * dataset.Type.Size > Math.Max(Limits.FreeUnpackedBytes, MaxCompression * input.Size!.Value)
                ? throw Error($"{claim}, more than the file can hold")
            : (int)size;
    }

    private string[] ReadZones(IH5Group file, int size)
    {
        var lookups = Datasets(file, "lookup");
        if (options.Lookup is null && lookups.Count == 0)
        {
            Warn($"the file has no zone lookup, so its zones are taken to be 1 to {size}");
            return [.. Enumerable.Range(1, size).Select(zone => zone.ToString(CultureInfo.InvariantCulture))];
        }

        var lookup = options.Lookup is not null ? Named(lookups, options.Lookup, "lookup")
            : lookups is [var only] ? only
            : throw Error($"the file has several lookups; name the one with the zone ids: {Spelling.List(Names(lookups))}");
        if (lookup.Space.Dimensions is not [var length] || length != (ulong)size)
        {
            throw Error($"lookup {Spelling.Quote(lookup.Name)} does not have one id for each of the {size} zones");
        }

        var zones = lookup.Type switch
        {
            { Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength } =>
                Array.ConvertAll(lookup.Read<string[]>(), id => Spelling.Id(id.Trim())),
            { Class: H5DataTypeClass.FixedPoint, Size: 8 } =>
                Array.ConvertAll(lookup.Read<long[]>(), id => id.ToString(CultureInfo.InvariantCulture)),
            _ => Array.ConvertAll(ReadNumbers(lookup, null, size), Spelling.Show),
        };
        var seen = new HashSet<string>();
        return Array.Find(zones, zone => zone.Length == 0 || !seen.Add(zone)) is { } faulty
            ? throw Error($"lookup {Spelling.Quote(lookup.Name)} has the blank or repeated zone {Spelling.Quote(faulty)}")
            : zones;
    }

    private void ReadCells(IH5Dataset dataset, ZoneMatrix matrix)
    {
        var size = matrix.Zones.Count;
        var chunkRows = dataset.Layout.Class == H5DataLayoutClass.Chunked
            ? (int)Math.Clamp(dataset.Layout.Chunks[0], 1, Limits.Zones)
            : 1;
        var blockRows = chunkRows * Math.Max(1, BlockCells / chunkRows / size);
        for (var first = 0; first < size; first += blockRows)
        {
            var rows = Math.Min(blockRows, size - first);
            var cells = ReadNumbers(
                dataset, new HyperslabSelection(2, [(ulong)first, 0], [(ulong)rows, (ulong)size]), rows * size);
            if (Array.FindIndex(cells, trips => !double.IsFinite(trips) || trips < 0) is >= 0 and var cell)
            {
                throw Error(
                    $"matrix {Spelling.Quote(dataset.Name)} has {Spelling.Show(cells[cell])} trips from zone " +
                    $"{Spelling.Quote(matrix.Zones[first + (cell / size)])} to {Spelling.Quote(matrix.Zones[cell % size])}; " +
                    "trips must be finite and not negative");
            }

            for (var row = 0; row < rows; row++)
            {
                matrix.SetRow(first + row, cells.AsSpan(row * size, size));
            }
        }
    }

    private double[] ReadNumbers(IH5Dataset dataset, Selection? part, int count) => dataset.Type switch
    {
        { Class: H5DataTypeClass.FloatingPoint, Size: 8 } => dataset.Read<double[]>(part, memoryDims: [(ulong)count]),
        { Class: H5DataTypeClass.FloatingPoint, Size: 4 } => ReadAs<float>(dataset, part, count),
        { Class: H5DataTypeClass.FixedPoint } type => (type.Size, type.FixedPoint.IsSigned) switch
        {
            (1, true) => ReadAs<sbyte>(dataset, part, count),
            (1, false) => ReadAs<byte>(dataset, part, count),
            (2, true) => ReadAs<short>(dataset, part, count),
            (2, false) => ReadAs<ushort>(dataset, part, count),
            (4, true) => ReadAs<int>(dataset, part, count),
            (4, false) => ReadAs<uint>(dataset, part, count),
            _ => ReadAs<long>(dataset, part, count),
        },
        _ => throw Error($"{Spelling.Quote(dataset.Name)} holds neither integers nor 32- or 64-bit floating-point numbers"),
    };

    private static double[] ReadAs<T>(IH5Dataset dataset, Selection? part, int count)
        where T : INumberBase<T> =>
            Array.ConvertAll(dataset.Read<T[]>(part, memoryDims: [(ulong)count]), double.CreateTruncating);

    private static List<IH5Dataset> Datasets(IH5Group file, string group) =>
        file.LinkExists(group) ? [.. file.Group(group).Children().OfType<IH5Dataset>()] : [];

    private static List<string> Names(List<IH5Dataset> datasets) => datasets.ConvertAll(dataset => dataset.Name);

    private IH5Dataset Named(List<IH5Dataset> datasets, string name, string kind) =>
        datasets.Find(dataset => dataset.Name == name)
        ?? throw Error($"the file has no {kind} {Spelling.Quote(name)}; {Spelling.Suggest(name, Names(datasets))}");

    private void Warn(string cause) => warn?.Invoke(InputException.Describe(cause, input.Path));

    private InputException Error(string cause) => new(cause, input.Path);
}
