using LargeScale.Kernels;

namespace LargeScale.Problems;

/// <summary>Directions that no problem's structure is likely to share, and that are the same on every run.</summary>
internal static class Jitter
{
    /// <summary>A component of one such direction: a number of either sign and of size ½ to 1.</summary>
    public static double At(int index, int direction)
    {
        ulong bits = ((ulong)index + 1 + ((ulong)direction << 32)) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 29)) * 0xBF58476D1CE4E5B9;
        double unit = (long)bits / (double)long.MaxValue;
        return (unit + Math.Sign(unit)) / 2;
    }

    /// <summary>x + step, or x − step where only that is in the box.</summary>
    public static double Nudge(in Box box, int i, double x, double step) =>
        Math.Clamp(x + step >= box.Lower[i] && x + step <= box.Upper[i] ? x + step : x - step, box.Lower[i], box.Upper[i]);
}
