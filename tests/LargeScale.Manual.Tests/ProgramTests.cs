using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace LargeScale.Manual.Tests;

/// <summary>
/// Every C# block is a whole program, as <c>dotnet new console</c> would build it, and prints what it says that it does.
/// </summary>
public sealed class ProgramTests
{
    private static readonly SyntaxTree ImplicitUsings = CSharpSyntaxTree.ParseText("""
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """);

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static TheoryData<string, int> Blocks => new(ManualPage.Names.SelectMany(page =>
        Enumerable.Range(1, new ManualPage(page).CodeBlocks("csharp", "cs").Count).Select(number => (page, number))));

    [Theory]
    [MemberData(nameof(Blocks))]
    public void CompilesWithoutWarningsAndRuns(string page, int number)
    {
        using var image = new MemoryStream();
        var source = new ManualPage(page).CodeBlocks("csharp", "cs")[number - 1];
        Assert.Empty(Compile(source, image));
        var (exitCode, output) = Run(image);
        Assert.Equal(0, exitCode);
        Assert.All(source.Split("// Prints ").Skip(1), rest => Assert.Contains(rest[..rest.IndexOf('\n')], output));
    }

    [Fact]
    public void AProgramThatIsWrongIsCaught()
    {
        Assert.Contains("CS0117", Assert.Single(Compile("LargeScale.BoxSolver.Maximize();", Stream.Null)));

        using var image = new MemoryStream();
        Assert.Empty(Compile("""File.ReadAllText("data/absent.mtx");""", image));
        Assert.Throws<FileNotFoundException>(() => Run(image));
    }

    private static IEnumerable<string> Compile(string source, Stream image)
    {
        var options = new CSharpCompilationOptions(
            OutputKind.ConsoleApplication,
            optimizationLevel: OptimizationLevel.Release,
            nullableContextOptions: NullableContextOptions.Enable);
        return CSharpCompilation.Create("Sample", [ImplicitUsings, CSharpSyntaxTree.ParseText(source)], References, options)
            .Emit(image).Diagnostics
            .Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning && diagnostic.Id != "CS1701")
            .Select(diagnostic => diagnostic.ToString());
    }

    private static (int ExitCode, string Output) Run(MemoryStream image)
    {
        using var folder = new ReadersFolder();
        using var output = new StringWriter();
        var console = Console.Out;
        Console.SetOut(output);
        try
        {
            var main = Assembly.Load(image.ToArray()).EntryPoint!;
            var exitCode = main.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [Array.Empty<string>()], null) as int? ?? 0;
            return (exitCode, output.ToString());
        }
        finally
        {
            Console.SetOut(console);
            TestContext.Current.TestOutputHelper?.Write(output.ToString());
        }
    }
}
