namespace LargeScale.Traffic.Tests;

public sealed class DelayFunctionTests
{
    private static readonly Link Road = new("road", "1", "2") { FreeFlowTime = 3, Capacity = 1000 };

    private static readonly DelayFunction[] BuiltIn =
    [
        new BprDelay(), new BprDelay(0.5, 1.5), new ConicalDelay(), new ConicalDelay(1.2),
        new AkcelikDelay(), new AkcelikDelay(900, 15),
    ];

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1000, 2)]
    [InlineData(2000, 9)]
    public void ConicalHasItsKnownValues(double volume, double ratio) =>
        Near.Equal(3 * ratio, new ConicalDelay(4).Time(Road, volume), 1e-14);

    [Theory]
    [InlineData(0, 3)]
    [InlineData(1000, 3.6)]
    [InlineData(2000, 33.02398)]
    public void AkcelikHasItsKnownValues(double volume, double time) =>
        Near.Equal(time, new AkcelikDelay(delayParameter: 0.2, period: 60).Time(Road, volume), 1e-6);

    [Theory]
    [InlineData(1)]
    [InlineData(400)]
    [InlineData(1000)]
    [InlineData(5000)]
    public void FormulasAgreeWithNumericalSlopesAndIntegrals(double volume) => Assert.All(BuiltIn, delay =>
    {
        var numerical = DelayFunction.From(delay.Time);
        Near.Equal(1000 * numerical.Slope(Road, volume), 1000 * delay.Slope(Road, volume), 1e-6);
        Near.Equal(numerical.Integral(Road, volume), delay.Integral(Road, volume), 1e-12);
    });

    [Fact]
    public void UnlimitedCapacityMeansNoDelay() => Assert.All(BuiltIn, delay =>
    {
        var link = Road with { Capacity = double.PositiveInfinity };
        Assert.Equal((3.0, 0.0, 1500.0), (delay.Time(link, 500), delay.Slope(link, 500), delay.Integral(link, 500)));
    });
}
