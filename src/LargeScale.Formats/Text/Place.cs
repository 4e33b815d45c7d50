namespace LargeScale.Formats;

/// <summary>Where something was written, kept for a fault that shows only later.</summary>
internal sealed record Place(string? Path, long? Line = null, int? Column = null)
{
    /// <summary>The place of what was given in code or on a command line.</summary>
    public static Place Nowhere { get; } = new(Path: null);

    public InputException Error(string cause) => new(cause, Path, Line, Column);

    /// <summary>The traffic model checks its own rules. This gives its refusal a place.</summary>
    public InputException Error(ArgumentException refusal) => new(refusal.Message, Path, Line, Column, refusal);

    public T Check<T>(Func<T> make)
    {
        try
        {
            return make();
        }
        catch (ArgumentException refusal)
        {
            throw Error(refusal);
        }
    }
}
