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
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                throw new ArgumentException(FormattableString.Invariant($"{name} holds {values[i]} at index {i}."), name);
            }
        }
    }
}
