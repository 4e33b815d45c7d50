using LargeScale.Benchmarks.Harness;

namespace LargeScale.Benchmarks.Quadratics;

/// <summary>The sample quadratics against PETSc/TAO and SciPy.</summary>
internal static class PeerSuite
{
    public static void Run(Bench bench)
    {
        bench.Table(
            $"Quadratics against PETSc/TAO and SciPy, n = {bench.Settings.Size:N0}",
            $"Solve time with all set-up to residual {Show.Error(QuadraticCheck.Tolerance)}, each side on one thread in a fresh "
            + $"process. The memory is the peak of `largescale solve`, reading included. {Timing.Method}",
            "Problem", "Solver", "Time", "Residual", "Our speed-up", "Peak memory");
        foreach (string kind in Catalogue.Samples)
        {
            bench.Case(kind, () => Race(bench, kind));
        }
    }

    private static void Race(Bench bench, string kind)
    {
        using var files = new ProblemFolder(bench, kind);
        (Tool ours, double ourResidual) = files.Solve(threads: 1);
        bench.Row(
            kind, "**LargeScale**", Show.Seconds(ours.SolveSeconds), Show.Error(ourResidual), "", Show.Megabytes(ours.PeakBytes));
        foreach (QuadraticPeer peer in Opponents(bench.Settings, kind))
        {
            bench.Attempt($"{kind}, {peer.Name}", () =>
            {
                (double seconds, double residual) = peer.Solve(bench.Settings, files);
                bool isBound = !QuadraticCheck.IsSolved(residual);
                string time = isBound && seconds < peer.Limit.TotalSeconds
                    ? $"gave up after {Show.Seconds(seconds)}"
                    : Show.Seconds(seconds, isBound);
                bench.Row(kind, peer.Name, time, Show.Error(residual), Show.Ratio(seconds / ours.SolveSeconds, isBound));
            });
        }
    }

    private static IEnumerable<QuadraticPeer> Opponents(Settings settings, string kind)
    {
        string fastestTao = kind switch
        {
            "network" => "gpcg",
            "bearing" => "tron-hypre",
            _ => "gpcg-hypre",
        };
        return settings.Tao.DefaultIfEmpty(fastestTao)
            .Select(configuration => QuadraticPeer.Tao(configuration, settings.TimeLimit))
            .Append(QuadraticPeer.Lbfgsb(settings.TimeLimit));
    }
}
