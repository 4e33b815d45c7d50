using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Tests.Kernels;

public class LoopHandoverTests
{
    /// <summary>Far more than the frames between a test and its loop.</summary>
    private const int StackReach = 16 * 1024;

    [Fact]
    public void EverythingThatARefStructRefersToStaysPut()
    {
        using ThreadLimit limit = ThreadTeam.Limit(2);
        byte[][] arrays = [.. Enumerable.Range(0, 8).Select(_ => AfterGarbage())];
        var loop = new Collect<byte[]>
        {
            Span = arrays[0].AsSpan(3),
            EmptyEnd = arrays[1].AsSpan(arrays[1].Length),
            Reference = ref arrays[2][5],
            Generic = arrays[3],
            Nested = (1, arrays[4]),
        };
        for (int i = 0; i < 3; i++)
        {
            loop.Repeated[i] = (i, arrays[5 + i]);
        }

        nint[] Places() => Array.ConvertAll(arrays, array => AddressOf(ref array[0]));
        loop.Check = () =>
        {
            nint[] before = Places();
            GC.Collect(2, GCCollectionMode.Forced, blocking: true, compacting: true);
            Assert.Equal(before, Places());
        };
        ThreadTeam.For(2, loop);
    }

    [Fact]
    public void NoThreadReadsALoopFromTheCallersStack()
    {
        using ThreadLimit limit = ThreadTeam.Limit(2);
        byte local = 0;
        nint stack = AddressOf(ref local);
        nint[] ordinary = new nint[2], byRef = new nint[2];
        ThreadTeam.For(2, new Locate(ordinary));
        ThreadTeam.For(2, new LocateRefStruct(byRef));
        Assert.All([.. ordinary, .. byRef], place => Assert.True(place != 0 && Math.Abs(place - stack) > StackReach));
    }

    [Fact]
    public void EveryRefStructLoopOfTheSolverCanLeaveTheStack()
    {
        Type[] loops = [.. typeof(BoxSolver).Assembly.GetTypes().Where(type => type.IsAssignableTo(typeof(IParallelLoop)))];
        Assert.Contains(loops, loop => loop.IsByRefLike);
        Assert.DoesNotContain(loops, loop => loop.IsByRefLike && !LoopHandover.IsReadOnly(loop));
    }

    private static nint AddressOf(ref byte place) => Unsafe.ByteOffset(ref Unsafe.NullRef<byte>(), ref place);

    /// <summary>An array with a gap before it, which a compacting collection would close.</summary>
    private static byte[] AfterGarbage()
    {
        GC.KeepAlive(new byte[1000]);
        return new byte[16];
    }

    [InlineArray(3)]
    private struct Three
    {
        private (int, byte[]) _first;
    }

    private ref struct Collect<T> : IParallelLoop
    {
        public Span<byte> Span;
        public ReadOnlySpan<byte> EmptyEnd;
        public ref byte Reference;
        public T Generic;
        public (byte, object)? Nested;
        public Three Repeated;
        public Action Check;

        public readonly void Run(int index, int worker) => Check();
    }

    private struct Locate(nint[] places) : IParallelLoop
    {
        private byte _field;

        public void Run(int index, int worker) => places[index] = AddressOf(ref _field);
    }

    private readonly ref struct LocateRefStruct(Span<nint> places) : IParallelLoop
    {
        private readonly Span<nint> _places = places;
        private readonly byte _field = 1;

        public void Run(int index, int worker) => _places[index] = AddressOf(ref Unsafe.AsRef(in _field));
    }
}
