namespace LargeScale.Problems;

/// <summary>
/// Moré and Wild's estimate of the noise in f. Along a short line the differences of a smooth function dwindle from order to
/// order, and those of its noise do not.
/// </summary>
internal static class NoiseEstimate
{
    public const int Samples = 7;

    /// <summary>The relative distance between samples: long enough to register in single precision.</summary>
    public const double Spacing = 1e-5;

    /// <summary>What exceeds this share of f is the shape of a function that varies quickly, and no noise.</summary>
    private const double Loudest = 1e-5;

    /// <summary>Estimates from two orders agree if they are within this factor.</summary>
    private const double Agreement = 4;

    /// <summary>The noise relative to f or to its curvature, whichever is larger; or 0 if the samples do not show it.</summary>
    /// <param name="values">Evenly spaced values of f, which are overwritten.</param>
    public static double From(Span<double> values)
    {
        double size = Math.Abs(values[0]), reach = Samples / 2 * Spacing;
        double curvature = Math.Abs(values[0] - (2 * values[Samples / 2]) + values[^1]) / (reach * reach);
        double noise = 0, lowerOrder = 0;

        // Differences of independent errors have 2, 6, 20 and 70 times their variance.
        foreach (double variance in (ReadOnlySpan<double>)[2, 6, 20, 70])
        {
            double norm = 0;
            for (int k = 0; k < values.Length - 1; k++)
            {
                norm = double.Hypot(norm, values[k] = values[k + 1] - values[k]);
            }

            values = values[..^1];
            (lowerOrder, noise) = (noise, norm / Math.Sqrt(values.Length * variance));
        }

        return noise <= Loudest * size && lowerOrder < Agreement * noise ? noise / Math.Max(size, curvature) : 0;
    }
}
