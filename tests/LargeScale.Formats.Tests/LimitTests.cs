using System.Text;

namespace LargeScale.Formats.Tests;

public sealed class LimitTests : FileTest
{
    [Theory]
    [InlineData("coordinate real general\n1000 1000 1999999999", "more than the file can hold")]
    [InlineData("coordinate real general\n1000 1000 9999999", "more than the file can hold")]
    [InlineData("array real general\n40000 40000", "more than the file can hold")]
    [InlineData("array real general\n2000000000 2000000000", "too many")]
    [InlineData("coordinate real symmetric\n9 9 1073741824", "too many")]
    [InlineData("coordinate real general\n2147483647 1 1", "above the limit")]
    [InlineData("coordinate real general\n9 9 4294967297", "above the limit")]
    [InlineData("coordinate real general\n9 9 99999999999999999999999", "too large")]
    [InlineData("coordinate real general\n1999999999 1999999999 1", "for only 1 entries")]
    [InlineData("coordinate real general\n-1 9 1", "must not be negative")]
    public void AHeaderThatLiesIsRefusedWithoutAllocating(string header, string cause)
    {
        var content = Encoding.UTF8.GetBytes($"%%MatrixMarket matrix {header}\n1 1 1\n");
        string[] paths = [Save(content), Save(Gzip(content), "packed")];
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.All(paths, path => Refused(() => MatrixMarket.ReadMatrix(path), cause, line: 2));

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2 << 20);
    }

    [Fact]
    public void AnEndlessLineIsRefused()
    {
        var path = Save(Repeated("1", megabytes: 200));
        var before = GC.GetAllocatedBytesForCurrentThread();

        Refused(() => MatrixMarket.ReadMatrix(path), "longer than the limit", line: 1);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 70 << 20);
    }

    [Fact]
    public void AGzipBombOfCommentsIsRefused() =>
        Refused(
            () => MatrixMarket.ReadMatrix(Save(Repeated(new string('%', 1023) + '\n', megabytes: 1000))), "expands more than");

    [Fact]
    public void AGzipBombOfSoundRowsIsRefusedBeforeTheyAreStored()
    {
        var path = Save([.. Gzip("o,d,trips\n"u8.ToArray()), .. Repeated("1,2,3.5\n", megabytes: 1000)]);
        var before = GC.GetAllocatedBytesForCurrentThread();

        Refused(() => TrafficFiles.ReadDemand(path), "expands more than");

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100 << 20);
    }

    [Fact]
    public void ALongVectorOfZerosIsNoBomb()
    {
        var header = Gzip("%%MatrixMarket matrix array real general\n4194304 1\n"u8.ToArray());

        Assert.Equal(1 << 22, MatrixMarket.ReadVector(Save([.. header, .. Repeated("0\n", megabytes: 8)])).Length);
    }

    [Fact]
    public void ADeclaredNumberOfZonesTakesNoMemory() =>
        Assert.Equal(["1", "2"], TrafficFiles.ReadDemand(Save("<NUMBER OF ZONES> 2147483647\nOrigin 1\n2 : 5;\n")).Zones);

    [Fact]
    public void DeeplyNestedJsonIsRefused() => Refused(() => Scenario.Read(Save(new string('[', 100_000))), "not valid JSON");

    private static byte[] Repeated(string text, int megabytes)
    {
        var member = Gzip(Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat(text, (1 << 20) / text.Length))));
        return [.. Enumerable.Repeat(member, megabytes).SelectMany(bytes => bytes)];
    }
}
