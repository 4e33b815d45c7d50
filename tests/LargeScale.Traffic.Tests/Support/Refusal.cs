namespace LargeScale.Traffic.Tests;

/// <summary>Checks that bad input is refused with a message that names the cause.</summary>
internal static class Refusal
{
    public static void Says(string cause, Action action) => Says<ArgumentException>(cause, action);

    public static void Says<TException>(string cause, Action action)
        where TException : Exception =>
        Assert.Contains(cause, Assert.Throws<TException>(action).Message, StringComparison.Ordinal);
}
