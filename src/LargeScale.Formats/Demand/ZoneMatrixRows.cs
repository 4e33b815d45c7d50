using LargeScale.Traffic;

namespace LargeScale.Formats;

internal static class ZoneMatrixRows
{
    /// <summary>A row with all its cells, as a new array.</summary>
    public static double[] Row(this ZoneMatrix matrix, int origin)
    {
        var row = new double[matrix.Zones.Count];
        matrix.GetRow(origin, row);
        return row;
    }
}
