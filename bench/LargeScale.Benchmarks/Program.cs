using LargeScale.Benchmarks;

return BenchmarkCommand.Run(args);
