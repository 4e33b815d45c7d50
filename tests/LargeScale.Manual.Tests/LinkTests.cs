namespace LargeScale.Manual.Tests;

public sealed class LinkTests
{
    public static TheoryData<string> Pages => new(ManualPage.Names);

    [Theory]
    [MemberData(nameof(Pages))]
    public void RelativeLinksLeadSomewhere(string page)
    {
        var relative = new ManualPage(page).Links.Where(link => !link.Contains("://", StringComparison.Ordinal));
        Assert.All(relative, link =>
        {
            var parts = link.Split('#');
            var target = parts[0] == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, parts[0]);
            Assert.True(Path.Exists(TestPaths.InRepository(target)), $"{target} does not exist.");
            if (parts is [_, var anchor])
            {
                Assert.Contains(anchor, new ManualPage(target).Anchors);
            }
        });
    }

    [Fact]
    public void TheReadmeLinksToEveryPage()
    {
        var pages = ManualPage.Names.Where(page => page.StartsWith("docs/", StringComparison.Ordinal));
        Assert.Empty(pages.Except(new ManualPage("README.md").Links));
    }
}
