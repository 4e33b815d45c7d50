using System.ComponentModel;
using System.Diagnostics;
using LargeScale.Benchmarks.Harness;
using LargeScale.Formats;

namespace LargeScale.Benchmarks.Regression;

/// <summary>Ridge and L1 logistic regression against liblinear.</summary>
internal static class LogisticSuite
{
    /// <summary>liblinear's default tolerance, and a tight one.</summary>
    private static readonly double[] PeerTolerances = [1e-2, 1e-4];

    private static readonly double[] OurTolerances = [1e-2, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 1e-6];

    public static void Run(Bench bench)
    {
        bench.Table(
            "Logistic regression against liblinear",
            "Whole processes on one thread, from a LIBSVM file to written coefficients, with a penalty of weight 1. "
            + "LargeScale runs at the loosest tolerance that reaches liblinear's objective, and then at 1e-6. The benchmark "
            + "computes both objectives from the coefficients. Each time is the median of up to 5 runs.",
            "Data", "Rows", "Penalty", "liblinear's `-e`", "Its objective", "Its time", "LargeScale to that", "Speed-up",
            "To 1e-6");
        bench.Case("a9a", () => Race(bench, "a9a", Samples.Read(bench.Settings.FindData("libsvm", "a9a"))));
        bench.Case("documents", () => Race(bench, "documents", Samples.Documents(bench.Settings.Size)));
    }

    private static void Race(Bench bench, string name, Samples samples)
    {
        string data = Path.Combine(bench.Scratch, "samples.libsvm"), answer = Path.Combine(bench.Scratch, "x.mtx");
        samples.Write(data);
        foreach (bool isL1 in (bool[])[false, true])
        {
            double Solve(double tolerance) => Tool.Run(
                1, "solve", "--matrix", data, "--loss", "logistic", isL1 ? "--l1" : "--ridge", "1", "--tolerance", $"{tolerance}",
                "--out", answer).Seconds;

            double tight = Timing.Repeat(() => Solve(OurTolerances[^1])).Median();
            Queue<double> untried = new(OurTolerances);
            (double tolerance, double ours) = (double.NaN, double.PositiveInfinity);
            foreach (double epsilon in PeerTolerances)
            {
                (double seconds, double[] x) =
                    Timing.Repeat(() => Train(bench, data, isL1, epsilon)).MedianBy(run => run.Seconds);
                double theirs = samples.Objective(x, isL1);
                while (ours > theirs * (1 + 1e-12))
                {
                    WrongAnswerException.ThrowUnless(untried.TryDequeue(out tolerance), "liblinear's objective is not reached");
                    Solve(tolerance);
                    ours = samples.Objective(MatrixMarket.ReadVector(answer), isL1);
                }

                double time = Timing.Repeat(() => Solve(tolerance)).Median();
                bench.Row(
                    name, Show.Count(samples.Rows), isL1 ? "L1" : "ridge", Show.Error(epsilon), $"{theirs:F3}",
                    Show.Seconds(seconds),
                    Show.Seconds(time), Show.Ratio(seconds / time), Show.Seconds(tight));
            }
        }
    }

    private static (double Seconds, double[] X) Train(Bench bench, string data, bool isL1, double epsilon)
    {
        string model = Path.Combine(bench.Scratch, "model");
        try
        {
            ChildProcess run = ChildProcess.Run(
                new ProcessStartInfo("liblinear-train", ["-q", "-s", isL1 ? "6" : "0", "-e", $"{epsilon}", data, model]),
                bench.Settings.TimeLimit);
            string[] lines = run.WasStopped ? throw new SkipException("liblinear was stopped") : File.ReadAllLines(model);

            // The coefficients predict whichever label the model lists first.
            double sign = lines.Contains("label 1 -1") ? 1 : -1;
            return (run.Seconds, Array.ConvertAll(lines[(Array.IndexOf(lines, "w") + 1)..], line => sign * double.Parse(line)));
        }
        catch (Win32Exception)
        {
            throw new SkipException("`liblinear-train` is not on the path");
        }
    }
}
