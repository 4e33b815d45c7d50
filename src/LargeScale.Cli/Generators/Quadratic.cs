using LargeScale.Formats;

namespace LargeScale.Cli.Generators;

/// <summary>The problem min x'Qx/2 + c'x with l ≤ x ≤ u.</summary>
internal sealed record Quadratic(CsrMatrix Q, double[] Linear, double[] Lower, double[] Upper) : ISample
{
    public string Description => $"{Q.Rows:N0} variables and {Q.NonZeros:N0} nonzeros";

    public string[] Write(OutputFiles files, string folder)
    {
        string In(string name) => Path.Combine(folder, name);

        MatrixMarket.Write(files.Create(In("Q.mtx")), Q, symmetric: true);
        MatrixMarket.Write(files.Create(In("c.mtx")), Linear);
        MatrixMarket.Write(files.Create(In("l.mtx")), Lower);
        MatrixMarket.Write(files.Create(In("u.mtx")), Upper);
        return ["solve", "--quadratic", In("Q.mtx"), "--linear", In("c.mtx"), "--lower", In("l.mtx"), "--upper", In("u.mtx")];
    }
}
