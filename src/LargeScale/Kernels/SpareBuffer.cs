namespace LargeScale.Kernels;

/// <summary>Scratch space for an object that threads may share: one buffer is kept, and a second taker gets a new one.</summary>
internal sealed class SpareBuffer(int length)
{
    private double[]? _idle;

    public double[] Take() => Interlocked.Exchange(ref _idle, null) ?? LargeArray.Allocate<double>(length);

    public void Return(double[] buffer) => Volatile.Write(ref _idle, buffer);
}
