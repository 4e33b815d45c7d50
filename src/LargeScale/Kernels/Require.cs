using System.Runtime.CompilerServices;
using LargeScale.Kernels;
using static System.FormattableString;

namespace LargeScale;

/// <summary>Argument checks whose messages name the value at fault.</summary>
internal static class Require
{
    public static void Length(int actual, int expected, string name)
    {
        if (actual != expected)
        {
            throw new ArgumentException(
                $"{name} has {actual} entries where {expected} are needed: they differ from index {Math.Min(actual, expected)}.",
                name);
        }
    }

    public static void Finite(ReadOnlySpan<double> values, string name)
    {
        if (double.IsFinite(new Space(values.Length).Dot(values, values)))
        {
            return;
        }

        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                throw new ArgumentException(Invariant($"{name} holds {values[i]} at index {i}."), name);
            }
        }
    }

    /// <summary>Checks that the bounds enclose at least one finite point and that x can be projected onto them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Box(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> x)
    {
        Length(lower.Length, x.Length, nameof(lower));
        Length(upper.Length, x.Length, nameof(upper));
        for (int i = 0; i < x.Length; i++)
        {
            if (!Kernels.Box.Encloses(lower[i], upper[i]))
            {
                throw new ArgumentException(
                    Invariant($"No value lies between the bounds at index {i}: lower is {lower[i]} and upper is {upper[i]}."),
                    double.IsNaN(upper[i]) ? nameof(upper) : nameof(lower));
            }

            if (!double.IsFinite(x[i]) && !double.IsFinite(Math.Clamp(x[i], lower[i], upper[i])))
            {
                throw new ArgumentException(Invariant($"The start holds {x[i]} at index {i}."), nameof(x));
            }
        }
    }
}
