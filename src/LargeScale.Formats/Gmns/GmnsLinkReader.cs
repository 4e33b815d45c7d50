using LargeScale.Traffic;

namespace LargeScale.Formats;

/// <summary>Reads link.csv as the specification has it, and with the vdf_ columns of DTALite and GMNS Plus, which win.</summary>
internal sealed class GmnsLinkReader
{
    private static readonly string[] Id = ["link_id", "id"];
    private static readonly string[] From = ["from_node_id", "from_node"];
    private static readonly string[] To = ["to_node_id", "to_node"];

    private readonly Table _table;
    private readonly NetworkFile _network;
    private readonly GmnsUses _uses;
    private readonly GmnsShapes? _shapes;
    private readonly Columns _at;
    private readonly Dictionary<string, (long FirstLine, int Count)> _doubts = [];
    private BprDelay _delay = new();
    private int _twoWayLinks;

    public GmnsLinkReader(TextFile file, NetworkFile network, GmnsUses uses, GmnsShapes? shapes)
    {
        (_table, _network, _uses, _shapes) = (Table.Open(file, Id, From, To), network, uses, shapes);
        _at = new Columns(_table);
        if (_at.Time < 0 && (_at.Length < 0 || _at.Speed < 0))
        {
            throw file.Error("the header needs length and free_speed, or vdf_fftt, to give the links a time");
        }
    }

    public void OfferHeaderUnits(GmnsUnits units)
    {
        string? UnitOf(int column) => column < 0 ? null : _table.Columns[column].Unit;
        units.Offer(UnitOf(_at.Length), UnitOf(_at.Speed), "from the header", _table.Here);
    }

    public void Read(GmnsUnits units)
    {
        if (_table.Find("vdf_length_mi", "vdf_free_speed_mph") >= 0)
        {
            units.Offer("meter", "km/h", "as in GMNS Plus", Place.Nowhere);
        }

        units.Settle();
        while (_table.ReadRow())
        {
            AddLinks(units);
        }

        if (_network.Network.Links.Count == 0)
        {
            throw _table.File.Error("the table has a header but no links");
        }

        Report(units);
    }

    private void AddLinks(GmnsUnits units)
    {
        var (id, from, to) = (_table.Id(_at.Id), ReadNode(_at.From), ReadNode(_at.To));
        var direction = _table.Has(_at.Direction) ? _table.Finite(_at.Direction) : 1;
        var shape = _shapes?.Find(_table, _at.Geometry, _at.GeometryId);
        Add(Describe(new Link(id, from, to), units), shape, isAgainstShape: direction < 0);

        // dir_flag only orders the shape, but files without `directed` use its zero for a two-way link.
        if (!(_table.Flag(_at.Directed) ?? direction != 0))
        {
            Add(Describe(new Link(id + NetworkFile.ReverseSuffix, to, from), units), shape, isAgainstShape: direction >= 0);
            _twoWayLinks++;
        }
    }

    private Link Describe(Link link, GmnsUnits units)
    {
        var (alpha, beta) =
            (Number(_at.Alpha, "have no alpha and get 0.15") ?? 0.15, Number(_at.Beta, "have no beta and get 4") ?? 4);
        _delay = alpha == _delay.Alpha && beta == _delay.Beta ? _delay : new BprDelay(alpha, beta);
        var capacity = ReadCapacity(out var isClosed);
        var type = _table.Has(_at.Type) ? _at.Type : _at.Facility;
        var uses = _uses.Allowed(_table, _at.Uses);
        var isBarePath = GmnsUses.AreUnmotorised(uses) && (capacity == 0 || !HasTime());
        if (isBarePath)
        {
            Doubt("are for walking or cycling, lack a time or a capacity, and are closed");
        }

        return link with
        {
            FreeFlowTime = isBarePath
                ? double.PositiveInfinity
                : _table.Optional(_at.Time, mayBeInfinite: true) ?? TimeFromSpeed(units),
            Length = Number(_at.Length, "have no length and get 0") ?? 0,
            Capacity = capacity,
            IsClosed = isClosed || isBarePath,
            Toll = _table.Optional(_at.VdfToll) ?? _table.Optional(_at.Toll) ?? 0,
            Delay = _delay,
            Type = _table.Has(type) ? _table.Id(type) : null,
            AllowedUses = uses,
        };
    }

    private bool HasTime() => _table.Has(_at.Time) || (_table.Has(_at.Length) && _table.Optional(_at.Speed) > 0);

    private double TimeFromSpeed(GmnsUnits units)
    {
        if (_at.Length < 0 || _at.Speed < 0)
        {
            return _table.NonNegative(_at.Time);
        }

        var (length, speed) = (_table.NonNegative(_at.Length), _table.NonNegative(_at.Speed));
        return length == 0
            ? 0
            : speed > 0 ? units.Minutes(length, speed) : throw _table.Error(_at.Speed, "leaves the link no time");
    }

    private double ReadCapacity(out bool isClosed)
    {
        isClosed = false;
        if (_table.Optional(_at.WholeCapacity, mayBeInfinite: true) is { } whole)
        {
            return whole;
        }

        var perLane = _table.Optional(_at.Capacity, mayBeInfinite: true);
        var lanes = Number(_at.Lanes, "have no number of lanes and get one") ?? 1;
        isClosed = lanes == 0;
        if (isClosed || perLane is null)
        {
            Doubt(isClosed ? "have zero lanes and are closed" : "have no capacity and never congest");
        }

        return isClosed ? 0 : perLane * lanes ?? double.PositiveInfinity;
    }

    private void Add(Link link, double[]? shape, bool isAgainstShape)
    {
        try
        {
            _network.Network.AddLink(link);
        }
        catch (ArgumentException refusal)
        {
            throw _table.Here.Error(refusal);
        }

        if (_table.Has(_at.Type) && _table.Has(_at.Facility))
        {
            _network.FacilityTypes[link.Id] = _table.Id(_at.Facility);
        }

        if (shape is not null)
        {
            _network.Shapes[link.Id] = isAgainstShape ? GmnsShapes.Reverse(shape) : shape;
        }
    }

    private string ReadNode(int column) => _network.Network.IndexOfNode(_table.Id(column)) is >= 0 and var index
        ? _network.Network.Nodes[index].Id
        : throw _table.Error(column, "is not in node.csv");

    /// <summary>An optional number. A gap in a column that the file does have is worth a warning.</summary>
    private double? Number(int column, string doubt)
    {
        if (column >= 0 && !_table.Has(column))
        {
            Doubt(doubt);
        }

        return _table.Optional(column);
    }

    private void Doubt(string doubt)
    {
        var (line, count) = _doubts.GetValueOrDefault(doubt, (_table.File.LineNumber, 0));
        _doubts[doubt] = (line, count + 1);
    }

    private void Report(GmnsUnits units)
    {
        foreach (var (doubt, (line, count)) in _doubts)
        {
            _table.File.Warn($"{count} of the links, starting here, {doubt}", line);
        }

        if (units.FindAbsurdity(_network.Network.Links) is { } absurdity)
        {
            _table.File.Warn(absurdity, line: null);
        }

        if (_twoWayLinks > 0)
        {
            _network.Notes.Add(
                $"{_twoWayLinks} undirected links each became two, with the same capacity; " +
                $"the second one's id ends in '{NetworkFile.ReverseSuffix}'.");
        }
    }

    private sealed class Columns(Table table)
    {
        public int Id { get; } = table.Find(GmnsLinkReader.Id);
        public int From { get; } = table.Find(GmnsLinkReader.From);
        public int To { get; } = table.Find(GmnsLinkReader.To);
        public int Directed { get; } = table.Find("directed");
        public int Direction { get; } = table.Find("dir_flag");
        public int Length { get; } = table.Find("length");
        public int Speed { get; } = table.Find("free_speed", "free_flow_speed", "speed");
        public int Time { get; } = table.Find("vdf_fftt1", "vdf_fftt", "free_flow_time");
        public int Capacity { get; } = table.Find("capacity");
        public int WholeCapacity { get; } = table.Find("vdf_cap1", "vdf_cap");
        public int Lanes { get; } = table.Find("lanes", "number_of_lanes");
        public int Alpha { get; } = table.Find("vdf_alpha1", "vdf_alpha", "bpr_alpha1", "bpr_alpha", "alpha");
        public int Beta { get; } = table.Find("vdf_beta1", "vdf_beta", "bpr_beta1", "bpr_beta", "beta");
        public int Toll { get; } = table.Find("toll");
        public int VdfToll { get; } = table.Find("vdf_toll1", "vdf_toll");
        public int Type { get; } = table.Find("link_type");
        public int Facility { get; } = table.Find("facility_type", "link_type_name");
        public int Uses { get; } = table.Find("allowed_uses", "allowed_use");
        public int Geometry { get; } = table.Find("geometry");
        public int GeometryId { get; } = table.Find("geometry_id");
    }
}
