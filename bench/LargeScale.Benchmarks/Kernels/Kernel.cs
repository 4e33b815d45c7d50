namespace LargeScale.Benchmarks.Kernels;

/// <summary>One of the solver's passes and its scalar form. Each returns the total of the sums that it computes.</summary>
/// <param name="Name">Its name in the tables.</param>
/// <param name="Traffic">What it moves for each entry, or for each row of a matrix.</param>
/// <param name="Fast">The solver's kernel.</param>
/// <param name="Scalar">A plain loop with the same result.</param>
internal sealed record Kernel(string Name, MemoryTraffic Traffic, Func<Operands, double> Fast, Func<Operands, double> Scalar)
{
    /// <summary>For a kernel that computes no sum.</summary>
    public Kernel(string name, MemoryTraffic traffic, Action<Operands> fast, Action<Operands> scalar)
        : this(name, traffic, ReturningZero(fast), ReturningZero(scalar))
    {
    }

    private static Func<Operands, double> ReturningZero(Action<Operands> action) => operands =>
    {
        action(operands);
        return 0;
    };
}

/// <summary>The least that a pass must move: each vector once, however often its entries are used.</summary>
/// <param name="Reads">Vectors that are only read.</param>
/// <param name="Writes">Vectors that are only written.</param>
/// <param name="Updates">Vectors that are read and written.</param>
/// <param name="MatrixBytes">A matrix's bytes for each row.</param>
internal readonly record struct MemoryTraffic(int Reads, int Writes = 0, int Updates = 0, double MatrixBytes = 0)
{
    /// <summary>As STREAM counts them.</summary>
    public double Bytes => MatrixBytes + (sizeof(double) * (Reads + Writes + (2 * Updates)));

    /// <summary>The factor by which bytes grow if each line is read into the cache before it is overwritten.</summary>
    public double FillFactor => 1 + (sizeof(double) * Writes / Bytes);
}
