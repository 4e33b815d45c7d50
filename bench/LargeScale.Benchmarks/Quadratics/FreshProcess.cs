using System.Text.Json;
using System.Text.Json.Serialization;
using LargeScale.Benchmarks.Harness;
using LargeScale.Cli.Generators;
using LargeScale.Formats;

namespace LargeScale.Benchmarks.Quadratics;

/// <summary>Checked work in a process of its own.</summary>
/// <param name="Cold">The seconds of the first run, JIT compilation included.</param>
/// <param name="Warm">The seconds of a later run, which reuses the compiled code but no memory.</param>
/// <param name="PeakBytes">The process's peak during the first run, with the problem but not its generator's garbage.</param>
/// <param name="Solve">What the solve did, if the work was one.</param>
internal sealed record FreshRun(double Cold, double Warm, double PeakBytes, SolveCounts? Solve = null);

internal sealed record SolveCounts(int Variables, int NonZeros, int AtBound, int Iterations, long Products);

/// <summary>Library calls in a child process, where neither the JIT nor the heap remembers an earlier case.</summary>
/// <param name="Kind">The problem, which the child generates.</param>
/// <param name="Size">Its size.</param>
/// <param name="Threads">The thread limit.</param>
/// <param name="Folder">The problem's files, to read them instead of solving it.</param>
internal sealed record FreshProcess(string Kind, int Size, int Threads, string? Folder = null)
{
    /// <summary>The first argument of a child. The second is this record as JSON.</summary>
    public const string Flag = "--fresh-process";

    private static readonly JsonSerializerOptions Json = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    /// <summary>The child's side.</summary>
    public static int Serve(string request)
    {
        FreshProcess job = JsonSerializer.Deserialize<FreshProcess>(request)!;
        using ThreadLimit limit = ThreadTeam.Limit(job.Threads);
        try
        {
            Console.WriteLine(JsonSerializer.Serialize(job.Folder is null ? job.Solve() : job.Read(job.Folder), Json));
            return 0;
        }
        catch (WrongAnswerException wrong)
        {
            Console.Error.WriteLine(wrong.Message);
            return 1;
        }
    }

    public static FreshRun Medians(IReadOnlyCollection<FreshRun> runs) =>
        runs.MedianBy(run => run.Cold) with { Warm = runs.MedianBy(run => run.Warm).Warm };

    /// <summary>The parent's side: medians over several children.</summary>
    public FreshRun Measure() => Medians(Timing.Repeat(RunChild));

    public FreshRun RunChild()
    {
        string[] arguments = [Flag, JsonSerializer.Serialize(this)];
        string answer = ChildProcess.RunAssembly(GetType().Assembly.Location, arguments).Output;
        return JsonSerializer.Deserialize<FreshRun>(answer, Json)!;
    }

    private static FreshRun ColdAndWarm(Action work)
    {
        double TimeFromCleanHeap()
        {
            Machine.ReleaseMemory();
            return Timing.Seconds(work);
        }

        (double cold, double peak) = (TimeFromCleanHeap(), Machine.PeakBytes(Environment.ProcessId));
        return new FreshRun(cold, Timing.Repeat(TimeFromCleanHeap, seconds: 1).Median(), peak);
    }

    private FreshRun Solve()
    {
        Quadratic problem = Catalogue.Create(Kind, Size);
        var options = new SolverOptions { Tolerance = QuadraticCheck.Tolerance };
        List<(double[] X, int Iterations, long Products)> answers = [];
        FreshRun run = ColdAndWarm(() =>
        {
            var x = new double[problem.Q.Rows];
            SolveResult result = BoxSolver.Minimize(
                new QuadraticObjective(problem.Q, problem.Linear), problem.Lower, problem.Upper, x, options);
            answers.Add((x, result.Iterations, result.Evaluations + result.HessianProducts));
        });
        answers.ForEach(answer => problem.Check().RequireSolved(answer.X));

        var (point, iterations, products) = answers[0];
        int atBound = point.Where((value, i) => value == problem.Lower[i] || value == problem.Upper[i]).Count();
        return run with { Solve = new SolveCounts(point.Length, problem.Q.NonZeros, atBound, iterations, products) };
    }

    private FreshRun Read(string folder)
    {
        string In(string name) => Path.Combine(folder, $"{name}.mtx");
        var files = new BoxProblemFiles { Quadratic = In("Q"), Linear = In("c"), Lower = In("l"), Upper = In("u") };
        List<BoxProblem> copies = [];
        FreshRun run = ColdAndWarm(() => copies.Add(files.Read()));
        Quadratic written = Catalogue.Create(Kind, Size);
        WrongAnswerException.ThrowUnless(copies.TrueForAll(copy => IsSame(copy, written)), "the files read back differently");
        return run;
    }

    private static bool IsSame(BoxProblem read, Quadratic written)
    {
        // The gradient at the origin is c.
        var linear = new double[read.Matrix.Rows];
        read.Objective.Evaluate(new double[linear.Length], linear);
        return read.Matrix.RowStarts.SequenceEqual(written.Q.RowStarts)
            && read.Matrix.ColumnIndices.SequenceEqual(written.Q.ColumnIndices)
            && read.Matrix.Values.SequenceEqual(written.Q.Values)
            && linear.SequenceEqual(written.Linear)
            && read.Lower.SequenceEqual(written.Lower)
            && read.Upper.SequenceEqual(written.Upper);
    }
}
