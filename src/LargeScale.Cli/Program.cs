using LargeScale.Cli;
using LargeScale.Cli.Hosting;

using var interruption = new Interruption();
interruption.ListenForSignals();
var host = new Host(Console.Out, Console.Error, interruption) { IsTerminal = !Console.IsErrorRedirected };
return (int)CommandLine.Run(args, host);
