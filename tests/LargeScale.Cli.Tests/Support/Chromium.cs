using PuppeteerSharp;

namespace LargeScale.Cli.Tests.Support;

/// <summary>One headless browser for a class of tests.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];

    private static readonly string[] Offline =
        ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];

    private IBrowser? _browser;

    /// <summary>Opens a file, checks it, and fails if the page had a script error or asked for anything else.</summary>
    public async Task CheckAsync(string path, Func<IPage, Task> check)
    {
        _browser ??= await LaunchAsync();
        await using var page = await _browser.NewPageAsync();
        var address = new Uri(path).AbsoluteUri;
        var faults = new System.Collections.Concurrent.ConcurrentQueue<string>();
        page.PageError += (_, error) => faults.Enqueue(error.Message);
        page.Console += (_, entry) => faults.Enqueue(entry.Message.Text);
        page.Request += (_, request) => faults.Enqueue(request.Request.Url);

        await page.GoToAsync(address);
        await check(page);
        Assert.DoesNotContain(faults, fault => fault != address && !fault.StartsWith("data:", StringComparison.Ordinal));
    }

    public ValueTask DisposeAsync() => _browser?.DisposeAsync() ?? ValueTask.CompletedTask;

    private static Task<IBrowser> LaunchAsync()
    {
        var executable = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => Names.Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(executable is null, "Needs Chromium on PATH.");

        // Chromium refuses to start as root with its sandbox on.
        return Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = executable,
            Args = Environment.IsPrivilegedProcess ? [.. Offline, "--no-sandbox"] : Offline,
            DefaultViewport = new ViewPortOptions { Width = 1440, Height = 900 },
            Timeout = 120_000,
        });
    }
}
