using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LargeScale.Formats;

/// <summary>Arrays that ask Linux for huge pages. Faulting in small ones takes as long as all the parsing.</summary>
internal static class LargeArray
{
    private const int HugePageBytes = 2 << 20;
    private const int AdviceHugePage = 14;

    /// <summary>An array that is not cleared. The system provides its pages only when they are first written.</summary>
    public static T[] Allocate<T>(int length)
        where T : unmanaged
    {
        var array = GC.AllocateUninitializedArray<T>(length);
        var bytes = (nint)length * Unsafe.SizeOf<T>();
        if (bytes >= 2 * HugePageBytes && OperatingSystem.IsLinux())
        {
            // This is only advice, so neither a refusal nor a later move of the array does harm.
            var start = Marshal.UnsafeAddrOfPinnedArrayElement(array, 0);
            _ = Advise(start - (start % Environment.SystemPageSize), bytes, AdviceHugePage);
        }

        return array;
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint address, nint length, int advice);
}
