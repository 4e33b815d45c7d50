// Usage: LargeScale.Unmark SOURCE.dll COPY.dll
//
// Copies an assembly without its AggressiveOptimization marks. They give a library's kernels optimised code from the first
// call, but the ReadyToRun compiler passes over every method that has one, and so would leave out just those that matter.
using System.Buffers.Binary;
using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

// ECMA-335, II.22.26: a method's row starts with a 4-byte address, which its implementation flags follow.
const int FlagsOffset = 4;

byte[] image = File.ReadAllBytes(args[0]);
using var file = new PEReader([.. image]);
MetadataReader metadata = file.GetMetadataReader();
int table = file.PEHeaders.MetadataStartOffset + metadata.GetTableMetadataOffset(TableIndex.MethodDef);
foreach (MethodDefinitionHandle method in metadata.MethodDefinitions)
{
    int row = table + ((MetadataTokens.GetRowNumber(method) - 1) * metadata.GetTableRowSize(TableIndex.MethodDef));
    MethodImplAttributes flags =
        metadata.GetMethodDefinition(method).ImplAttributes & ~MethodImplAttributes.AggressiveOptimization;
    BinaryPrimitives.WriteUInt16LittleEndian(image.AsSpan(row + FlagsOffset), (ushort)flags);
}

File.WriteAllBytes(args[1], image);
