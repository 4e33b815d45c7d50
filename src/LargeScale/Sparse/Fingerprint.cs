using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LargeScale.Kernels;

namespace LargeScale.Sparse;

/// <summary>A 64-bit hash of a matrix's values, at about half the cost of a product.</summary>
internal static class Fingerprint
{
    public static long Of(ReadOnlySpan<double> values)
    {
        var blocks = new Blocks(values.Length, values.Length);
        Span<long> total = [0];
        ThreadTeam.For(
            blocks.Count, new Loop { Blocks = blocks, Words = MemoryMarshal.Cast<double, ulong>(values), Total = total });
        return total[0];
    }

    private ref struct Loop : IParallelLoop
    {
        public Blocks Blocks;
        public ReadOnlySpan<ulong> Words;
        public Span<long> Total;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int index, int worker)
        {
            // Four chains, so that no multiplication waits for the one before it.
            ReadOnlySpan<ulong> words = Words[Blocks.Start(index)..Blocks.End(index)];
            (ulong a, ulong b, ulong c, ulong d) = ((ulong)index, 0, 0, 0);
            for (; words.Length >= 4; words = words[4..])
            {
                (a, b, c, d) = (Absorb(a, words[0]), Absorb(b, words[1]), Absorb(c, words[2]), Absorb(d, words[3]));
            }

            foreach (ulong word in words)
            {
                a = Absorb(a, word);
            }

            Interlocked.Add(ref Total[0], (long)Jitter.Mix(a + Jitter.Mix(b + Jitter.Mix(c + Jitter.Mix(d)))));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static ulong Absorb(ulong hash, ulong word) => (hash ^ (hash >> 32) ^ word ^ (word >> 29)) * 0x9E3779B97F4A7C15;
    }
}
