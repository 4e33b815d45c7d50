using System.Diagnostics;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Exporters;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using LargeScale.Benchmarks.Harness;
using Perfolizer.Horology;

namespace LargeScale.Benchmarks.Micro;

/// <summary>The BenchmarkDotNet classes. They run in this process, which spares a build and lets them see its settings.</summary>
internal static class MicroSuite
{
    private static readonly TimeSpan WarmUpTime = TimeSpan.FromSeconds(3);

    /// <summary>BenchmarkDotNet makes the instances, so the size cannot be passed to them.</summary>
    public static int Size { get; private set; }

    public static void Run(Bench bench)
    {
        Size = bench.Settings.Size;
        Run<KernelBenchmarks>(bench, "Kernels against their scalar forms", KernelBenchmarks.Exercises());
        Run<SolveBenchmarks>(bench, "Whole solves", SolveBenchmarks.Exercises());
    }

    private static void Run<T>(Bench bench, string title, IEnumerable<Action> exercises)
    {
        BenchmarkRunInfo benchmarks = BenchmarkConverter.TypeToBenchmarks(typeof(T), Configure(bench.Settings));
        if (benchmarks.BenchmarksCases.Length == 0)
        {
            return;
        }

        Console.WriteLine($"\n{title}: running {benchmarks.BenchmarksCases.Length} benchmarks...");
        WarmUp([.. exercises]);
        Summary summary = BenchmarkRunner.Run(benchmarks);
        var text = new AccumulationLogger();
        MarkdownExporter.Console.ExportToLog(summary, text);
        bench.Note($"### {title}");
        bench.Note("The diagnoser counts the whole process, which adds up to about 6 kB to each batch of calls.");
        IEnumerable<string> lines = text.GetLog().Split('\n', StringSplitOptions.TrimEntries);
        bench.Note(string.Join('\n', lines.Where(line => line.StartsWith('|'))));
        WrongAnswerException.ThrowUnless(
            !summary.HasCriticalValidationErrors && summary.Reports.All(report => report.Success), $"see {summary.LogFilePath}");
    }

    /// <summary>The short job ends before the JIT has optimised what it calls, so everything runs for a while first.</summary>
    private static void WarmUp(List<Action> exercises)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < WarmUpTime;)
        {
            exercises.ForEach(exercise => exercise());
        }
    }

    private static ManualConfig Configure(Settings settings)
    {
        Job job = settings.Thorough
            ? Job.Default
            : Job.ShortRun.WithWarmupCount(1).WithIterationTime(TimeInterval.FromMilliseconds(20)).WithMinInvokeCount(1)
                .WithUnrollFactor(1).WithEvaluateOverhead(false);
        return ManualConfig.CreateEmpty()
            .AddJob(job.WithToolchain(new InProcessEmitToolchain(Settings.OwnTimeLimit, logOutput: false)))
            .AddDiagnoser(new MemoryDiagnoser(new MemoryDiagnoserConfig(displayGenColumns: false)))
            .AddColumnProvider(DefaultColumnProviders.Instance)
            .HideColumns(Column.Error, Column.Median, Column.RatioSD, Column.AllocRatio)
            .AddLogger(NullLogger.Instance)
            .AddFilter(new SimpleFilter(benchmark => benchmark.Parameters.Items.Any(item => settings.Selects($"{item.Value}"))))
            .WithSummaryStyle(SummaryStyle.Default.WithMaxParameterColumnWidth(40))
            .WithArtifactsPath(Path.Combine(settings.Out, "BenchmarkDotNet"));
    }
}
