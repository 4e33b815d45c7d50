using System.Text.Json;
using LargeScale.Benchmarks.Harness;

namespace LargeScale.Benchmarks.Families;

/// <summary>A run as <c>families.py</c> reports it, with the residual that it recomputed.</summary>
internal sealed record FamilyRun(string Solver, bool HasPassed, double Seconds);

/// <summary>A problem that <c>families.py</c> has written, until it is disposed of.</summary>
internal sealed class FamilyFolder : IDisposable
{
    private const string Script = "Families/families.py";

    private readonly Python _python;
    private readonly string _folder;

    public FamilyFolder(Bench bench, string kind, double size, string? source)
    {
        (_python, _folder) = (new Python(bench.Settings).Require("scipy"), Path.Combine(bench.Scratch, kind));
        JsonElement written = Run([kind, $"{size}", _folder, .. source is null ? [] : (string[])["--source", source]]);
        (Variables, NonZeros) = (written.GetProperty("n").GetInt32(), written.GetProperty("nnz").GetInt32());
    }

    public int Variables { get; }

    public int NonZeros { get; }

    /// <summary>The processor time of the tool's solve.</summary>
    public FamilyRun Ours() => Read(Run("ours", Tool.Executable, _folder)) is { HasPassed: true } run
        ? run
        : throw new WrongAnswerException("the answer fails the check");

    public FamilyRun Peer(string name, double seconds)
    {
        if (name is not ("descent" or "lbfgsb"))
        {
            _python.Require("petsc4py");
        }

        return Read(Run("peer", name, _folder, "--seconds", $"{seconds}"));
    }

    /// <summary>A whole run of the tool on one thread.</summary>
    public Tool Solve(bool isChecked)
    {
        string In(string name) => Path.Combine(_folder, $"{name}.mtx");
        string[] problem = File.Exists(In("A"))
            ? ["--matrix", In("A"), "--rhs", In("b")]
            : ["--quadratic", In("Q"), "--linear", In("c")];
        Tool run =
            Tool.Run(1, ["solve", .. problem, "--lower", In("l"), "--upper", In("u"), "--tolerance", "1e-6", "--out", In("x")]);
        WrongAnswerException.ThrowUnless(
            !isChecked || Read(Run("check", _folder, In("x"))).HasPassed, "the answer fails the check");
        return run;
    }

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    private static FamilyRun Read(JsonElement report) => new(
        report.GetProperty("solver").GetString()!,
        report.GetProperty("passed").GetBoolean(),
        report.TryGetProperty("seconds", out JsonElement seconds) ? seconds.GetDouble() : double.NaN);

    private JsonElement Run(params string[] arguments) =>
        JsonElement.Parse(_python.Run(Script, Settings.OwnTimeLimit, arguments).Lines[^1].Text);
}
