namespace LargeScale.Benchmarks.Harness;

/// <summary>A limit that a measured figure should meet.</summary>
internal sealed class Target
{
    private readonly double _limit;
    private readonly bool _isCeiling;
    private readonly Func<double, string> _show;

    private Target(double limit, bool isCeiling, Func<double, string> show) =>
        (_limit, _isCeiling, _show) = (limit, isCeiling, show);

    public static Target AtLeast(double limit, Func<double, string> show) => new(limit, isCeiling: false, show);

    public static Target AtMost(double limit, Func<double, string> show) => new(limit, isCeiling: true, show);

    /// <summary>Two cells: the figure, and the target with its verdict.</summary>
    /// <param name="measured">The figure.</param>
    /// <param name="isBound">Whether the true figure is better by an unknown amount, as when a peer was stopped.</param>
    public string[] Judge(double measured, bool isBound = false)
    {
        bool isMet = _isCeiling ? measured <= _limit : measured >= _limit;
        string verdict = isMet ? "met" : isBound || double.IsNaN(measured) ? "undecided" : "**missed**";
        string bound = !isBound ? "" : _isCeiling ? "under " : "over ";
        return [bound + _show(measured), $"{(_isCeiling ? '≤' : '≥')} {_show(_limit)}: {verdict}"];
    }
}
