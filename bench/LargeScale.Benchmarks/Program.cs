using LargeScale.Benchmarks;
using LargeScale.Benchmarks.Quadratics;

return args is [FreshProcess.Flag, string request] ? FreshProcess.Serve(request) : BenchmarkCommand.Run(args);
