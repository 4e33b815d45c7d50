using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace LargeScale.Formats;

/// <summary>
/// Reads the usual decimal numbers with correct rounding, several times faster than <see cref="double.Parse(string)"/>, and
/// declines the rest. It is inlined into its callers, so unlike a library's parser it is at full speed in a fresh process.
/// </summary>
internal static class FastNumber
{
    private const int MaxDigits = 19;
    private const int MaxExactPower = 22;

    private static ReadOnlySpan<double> PowersOfTen =>
    [
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21,
        1e22,
    ];

    /// <summary>Reads digits with an optional point and exponent, but no sign, and moves past them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryRead(ReadOnlySpan<byte> text, ref int position, out double value)
    {
        var (digits, exponent) = (0UL, 0);
        var count = ReadDigits(text, ref position, ref digits);
        var isValid = count > 0;
        if (Next(text, position) == '.')
        {
            var start = ++position;
            while (digits == 0 && count <= 1 && Next(text, position) == '0')
            {
                (position, count) = (position + 1, 0);
            }

            count += ReadManyDigits(text, ref position, ref digits);
            exponent = start - position;
        }

        if ((Next(text, position) | 0x20) is 'e' or 'd')
        {
            var (sign, power) = (Next(text, ++position), 0UL);
            position += sign is '-' or '+' ? 1 : 0;
            isValid &= ReadDigits(text, ref position, ref power) is > 0 and <= 3;
            exponent += sign == '-' ? -(int)power : (int)power;
        }

        value = isValid && count <= MaxDigits ? Scale(digits, exponent) : double.NaN;
        return !double.IsNaN(value);
    }

    /// <summary>Appends digits to a value and counts them. The value is meaningless beyond 19.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ReadDigits(ReadOnlySpan<byte> text, ref int position, ref ulong value)
    {
        var start = position;
        while ((uint)position < (uint)text.Length && (uint)(text[position] - '0') <= 9)
        {
            value = (10 * value) + (uint)(text[position++] - '0');
        }

        return position - start;
    }

    /// <summary>Takes eight digits at a time, adding neighbours within one 64-bit word: pairs, fours, then all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadManyDigits(ReadOnlySpan<byte> text, ref int position, ref ulong value)
    {
        const ulong Bytes = 0x0101010101010101;
        var start = position;
        while (BinaryPrimitives.TryReadUInt64LittleEndian(text[position..], out var word)
            && (((word -= '0' * Bytes) | (word + (0x76 * Bytes))) & (0x80 * Bytes)) == 0)
        {
            word = ((word * 10) + (word >> 8)) & 0x00FF00FF00FF00FF;
            word = ((word * 100) + (word >> 16)) & 0x0000FFFF0000FFFF;
            value = (value * 100_000_000) + (uint)((word * 10_000) + (word >> 32));
            position += 8;
        }

        ReadDigits(text, ref position, ref value);
        return position - start;
    }

    /// <summary>digits × 10^exponent, or NaN where this method cannot be sure of the rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Scale(ulong digits, int exponent)
    {
        var (high, size) = ((double)digits, Math.Abs(exponent));
        if (digits <= 1UL << 53 && size <= MaxExactPower)
        {
            // Both operands are exact, so one operation rounds correctly (Clinger).
            return exponent < 0 ? high / PowersOfTen[size] : high * PowersOfTen[size];
        }

        if (size > 2 * MaxExactPower)
        {
            return double.NaN;
        }

        // Digits and power are each exactly the sum of two doubles, which gives the result to about 30 digits.
        var low = (double)(long)(digits - (ulong)high);
        var (first, second) = (PowersOfTen[size / 2], PowersOfTen[size - (size / 2)]);
        var power = first * second;
        var powerLow = Math.FusedMultiplyAdd(first, second, -power);
        var head = exponent < 0 ? high / power : high * power;
        var tail = exponent < 0
            ? (Math.FusedMultiplyAdd(-head, power, high) + low - (head * powerLow)) / power
            : Math.FusedMultiplyAdd(high, power, -head) + (low * power) + (high * powerLow);
        var doubt = 1e-28 * head;
        return head + (tail + doubt) == head + (tail - doubt) ? head + tail : double.NaN;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Next(ReadOnlySpan<byte> text, int position) => (uint)position < (uint)text.Length ? text[position] : 0;
}
