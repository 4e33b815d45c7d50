using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace LargeScale.Manual.Tests;

/// <summary>A project's folders, lowest first. The files in its root are above them all.</summary>
internal sealed class Layers(string[] folders)
{
    /// <summary>Source generators do not run here.</summary>
    private const string MissingGeneratedPart = "CS8795";

    private static readonly SyntaxTree ImplicitUsings = CSharpSyntaxTree.ParseText("""
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """);

    private readonly string[] _order = [.. folders, ""];

    /// <summary>Every use of a higher layer, every file in no layer, and every error that could hide a use.</summary>
    /// <param name="assembly">The name of the assembly that the files make.</param>
    /// <param name="files">Paths are relative to the project, with forward slashes.</param>
    public List<string> Faults(string assembly, IEnumerable<(string Path, string Text)> files)
    {
        SyntaxTree[] trees = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path))];
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileNameWithoutExtension(path) != assembly)
            .Select(path => MetadataReference.CreateFromFile(path));
        var options = new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true);
        var compilation = CSharpCompilation.Create(assembly, [ImplicitUsings, .. trees], references, options);
        var errors = compilation.GetDiagnostics()
            .Where(found => found.Severity == DiagnosticSeverity.Error && found.Id != MissingGeneratedPart);
        return
        [
            .. errors.Select(error => error.ToString()),
            .. trees.SelectMany(tree => LayerOf(tree) < 0
                ? [$"{tree.FilePath}: the folder {FolderOf(tree)} is not in the list of layers"]
                : UpwardUses(compilation.GetSemanticModel(tree)).Distinct()),
        ];
    }

    private static string FolderOf(SyntaxTree file) => file.FilePath.Split('/') is [var folder, _, ..] ? folder : "";

    /// <summary>The type that a name stands for, or whose member it is.</summary>
    private static INamedTypeSymbol? TypeNamed(ISymbol? symbol) => symbol as INamedTypeSymbol ?? symbol?.ContainingType;

    private int LayerOf(SyntaxTree file) => Array.IndexOf(_order, FolderOf(file));

    private IEnumerable<string> UpwardUses(SemanticModel model) =>
        from name in model.SyntaxTree.GetRoot().DescendantNodes()
        where name is SimpleNameSyntax or ImplicitObjectCreationExpressionSyntax
        let found = model.GetSymbolInfo(name)
        let type = TypeNamed(found.Symbol ?? found.CandidateSymbols.FirstOrDefault())
        where type is { IsAnonymousType: false, IsTupleType: false }
        from declaration in type.DeclaringSyntaxReferences
        where LayerOf(declaration.SyntaxTree) > LayerOf(model.SyntaxTree)
        let line = name.GetLocation().GetLineSpan().StartLinePosition.Line + 1
        select $"{model.SyntaxTree.FilePath}:{line}: uses {type.Name} from {declaration.SyntaxTree.FilePath}";
}
