namespace LargeScale.Testing;

/// <summary>Finds the files that tests read.</summary>
internal static class TestPaths
{
    /// <summary>A path inside the checkout.</summary>
    public static string InRepository(string relativePath)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "LargeScale.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        }

        return Path.Combine(folder.FullName, relativePath);
    }

    /// <summary>A path inside the public data folder. Skips the test when that folder is not set.</summary>
    public static string InPublicData(string relativePath)
    {
        var folder = Environment.GetEnvironmentVariable("LARGESCALE_DATA");
        Assert.SkipWhen(string.IsNullOrEmpty(folder), "Needs the public data sets: set LARGESCALE_DATA to their folder.");
        return Path.Combine(folder!, relativePath);
    }
}
