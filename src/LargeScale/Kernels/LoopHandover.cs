using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LargeScale.Kernels;

/// <summary>
/// Puts a loop's struct where its crew may read it. .NET's memory model leaves it undefined for one thread to read references
/// on another's stack, so an ordinary struct is copied to the heap. A ref struct cannot be: what it refers to is pinned, and
/// its bits are copied.
/// </summary>
/// <remarks>
/// Two kinds stay in the caller's frame, which works because the collector stops all threads to update a frame. One is any
/// loop where no code can be generated, since nothing else can reach a struct's private references. The other is a ref struct
/// whose Run is not readonly: it may store a reference, which the collector would not see among copied bits.
/// </remarks>
internal static unsafe class LoopHandover
{
    private static readonly Spares<byte[]> Buffers = new();

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Run<TLoop>(int count, int helpers, TLoop loop)
        where TLoop : struct, IParallelLoop, allows ref struct
    {
        var call = new LoopCall(count, helpers, Unsafe.SizeOf<TLoop>(), &Typed<TLoop>.Run);
        if (!typeof(TLoop).IsByRefLike && RuntimeFeature.IsDynamicCodeSupported)
        {
            Typed<TLoop>.RunOnHeap(loop, call);
        }
        else
        {
            // Not in a type initialiser, which would remember an interrupt as a lasting failure.
            (Typed<TLoop>.Start ??= ChooseStart(typeof(TLoop)))(ref Unsafe.As<TLoop, byte>(ref loop), call);
        }
    }

    /// <summary>Whether a loop's Run is declared to leave its struct alone.</summary>
    public static bool IsReadOnly(Type loop) =>
        loop.IsDefined(typeof(IsReadOnlyAttribute), inherit: false)
        || loop.GetInterfaceMap(typeof(IParallelLoop)).TargetMethods[0].IsDefined(typeof(IsReadOnlyAttribute), inherit: false);

    private static LoopStart ChooseStart(Type loop) =>
        RuntimeFeature.IsDynamicCodeSupported && IsReadOnly(loop) ? LoopPinning.Around(RunOnBits, loop) : RunInFrame;

    private static void RunInFrame(ref byte loop, in LoopCall call) => Crew.Run(Unsafe.AsPointer(ref loop), call);

    private static void RunOnBits(ref byte pinnedLoop, in LoopCall call)
    {
        byte[] buffer = Buffers.Take() is { } spare && spare.Length >= call.Size ? spare : new byte[call.Size];
        MemoryMarshal.CreateReadOnlySpan(ref pinnedLoop, call.Size).CopyTo(buffer);
        fixed (byte* bits = buffer)
        {
            Crew.Run(bits, call);
        }

        Buffers.Return(buffer);
    }

    private static class Typed<TLoop>
        where TLoop : struct, IParallelLoop, allows ref struct
    {
        public static LoopStart? Start;

        /// <summary>Arrays of one loop each, which C# cannot name for a type that might be a ref struct.</summary>
        private static Spares<Array>? _cells;

        public static void Run(void* loop, int index, int worker) => Unsafe.AsRef<TLoop>(loop).Run(index, worker);

        public static void RunOnHeap(in TLoop loop, in LoopCall call)
        {
            Array cell = (_cells ??= new()).Take() ?? Array.CreateInstance(typeof(TLoop), 1);
            fixed (byte* copy = &MemoryMarshal.GetArrayDataReference(cell))
            {
                Unsafe.AsRef<TLoop>(copy) = loop;
                Crew.Run(copy, call);
            }

            Array.Clear(cell);
            _cells.Return(cell);
        }
    }
}
