namespace LargeScale.Cli.Hosting;

/// <summary>Arguments that are each well formed, but cannot be carried out together.</summary>
internal sealed class UsageException(string message) : Exception(message);
