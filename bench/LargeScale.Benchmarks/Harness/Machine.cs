using System.Numerics;
using System.Runtime.InteropServices;

namespace LargeScale.Benchmarks.Harness;

/// <summary>What the operating system tells. Memory and thread figures come from Linux's /proc, and are NaN elsewhere.</summary>
internal static class Machine
{
    /// <summary>Writing 5 here resets the peak resident size; see proc(5).</summary>
    private const string PeakReset = "/proc/self/clear_refs";

    public static string Description =>
        $"Measured on {Field("/proc/cpuinfo", "model name") ?? RuntimeInformation.ProcessArchitecture.ToString()}: "
        + $"{Environment.ProcessorCount} cores, {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 1e9:F0} GB, "
        + $"{Vector<byte>.Count * 8}-bit `Vector<T>`, {RuntimeInformation.OSDescription}, "
        + $"{RuntimeInformation.FrameworkDescription}.";

    /// <summary>The most resident memory that a running process has had.</summary>
    public static double PeakBytes(int process) => 1024 * Number($"/proc/{process}/status", "VmHWM");

    /// <summary>Returns this process's garbage to the system, and starts its peak afresh.</summary>
    public static void ReleaseMemory()
    {
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        if (File.Exists(PeakReset))
        {
            File.WriteAllText(PeakReset, "5");
        }
    }

    /// <summary>How often this process's threads whose names start with <paramref name="name"/> have left a core.</summary>
    public static double ContextSwitches(string name) => !OperatingSystem.IsLinux() ? double.NaN : Directory
        .GetDirectories("/proc/self/task")
        .Select(thread => Path.Combine(thread, "status"))
        .Where(status => Field(status, "Name")?.StartsWith(name, StringComparison.Ordinal) == true)
        .Sum(status => Number(status, "voluntary_ctxt_switches") + Number(status, "nonvoluntary_ctxt_switches"));

    private static double Number(string path, string key) =>
        Field(path, key) is { } text ? double.Parse(text.Split(' ')[0]) : double.NaN;

    private static string? Field(string path, string key)
    {
        try
        {
            string? line = File.ReadLines(path).FirstOrDefault(line => line.StartsWith(key, StringComparison.Ordinal));
            return line?.Split(':', 2)[1].Trim();
        }
        catch (IOException)
        {
            // There is no /proc, or the process has just ended.
            return null;
        }
    }
}
