using System.Text.RegularExpressions;

namespace LargeScale.Manual.Tests;

/// <summary>A Markdown page of the manual, named by its path in the checkout.</summary>
internal sealed partial class ManualPage(string name)
{
    private readonly string _text = File.ReadAllText(TestPaths.InRepository(name));

    public static IEnumerable<string> Names => Directory.GetFiles(TestPaths.InRepository("docs"), "*.md")
        .Select(path => $"docs/{Path.GetFileName(path)}")
        .Order()
        .Prepend("data/README.md")
        .Prepend("README.md");

    /// <summary>The targets of the links and images outside code.</summary>
    public IEnumerable<string> Links => Link().Matches(Prose).Select(link => link.Groups["target"].Value);

    /// <summary>The anchors that GitHub gives the headings.</summary>
    public IEnumerable<string> Anchors => Heading().Matches(Fence().Replace(_text, ""))
        .Select(heading => NotInAnchors().Replace(heading.Groups["text"].Value.ToLowerInvariant(), "").Replace(' ', '-'));

    private string Prose => InlineCode().Replace(Fence().Replace(_text, ""), "");

    public IReadOnlyList<string> CodeBlocks(params string[] languages) =>
    [
        .. Fence().Matches(_text)
            .Where(block => languages.Contains(block.Groups["language"].Value))
            .Select(block => block.Groups["code"].Value),
    ];

    [GeneratedRegex(@"^ *```(?<language>\w*)\n(?<code>.*?)^ *```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex("`[^`\n]*`")]
    private static partial Regex InlineCode();

    [GeneratedRegex(@"\]\((?<target>[^)\s]+)\)")]
    private static partial Regex Link();

    [GeneratedRegex("^#+ (?<text>.+)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w\- ]")]
    private static partial Regex NotInAnchors();
}
