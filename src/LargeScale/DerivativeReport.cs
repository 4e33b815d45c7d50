using static System.FormattableString;

namespace LargeScale;

/// <summary>What <see cref="DerivativeChecker"/> found.</summary>
public sealed class DerivativeReport
{
    internal DerivativeReport(string subject, int? index = null, double supplied = double.NaN, double estimated = double.NaN) =>
        (Index, Supplied, Estimated, Message) = (index, supplied, estimated, index is null
            ? $"The {subject} agrees with differences."
            : Invariant($"The {subject} is wrong at index {index}: it is {supplied:G7}, but differences give {estimated:G7}."));

    /// <summary>Whether every component agrees with differences, to within their error.</summary>
    public bool IsCorrect => Index is null;

    /// <summary>The first component that was found to be wrong, or null.</summary>
    public int? Index { get; }

    /// <summary>For a Jacobian, the row of that component. Otherwise null.</summary>
    public int? Row { get; internal init; }

    /// <summary>What the objective gave for that component.</summary>
    public double Supplied { get; }

    /// <summary>What differences give for it.</summary>
    public double Estimated { get; }

    /// <summary>The finding as a sentence.</summary>
    public string Message { get; }

    /// <inheritdoc/>
    public override string ToString() => Message;
}
