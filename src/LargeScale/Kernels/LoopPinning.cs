using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace LargeScale.Kernels;

/// <summary>Runs a loop, given the first byte of its struct.</summary>
internal delegate void LoopStart(ref byte loop, in LoopCall call);

/// <summary>Generates, for one type of loop, a <c>fixed</c> statement over every span, reference and object in it.</summary>
internal static class LoopPinning
{
    /// <summary>Wraps a static method, so that it runs with everything that the loop refers to pinned.</summary>
    public static LoopStart Around(LoopStart start, Type loop)
    {
        Type[] parameters = [typeof(byte).MakeByRefType(), typeof(LoopCall).MakeByRefType()];
        var method = new DynamicMethod("Pin", null, parameters, typeof(LoopPinning).Module, skipVisibility: true);
        ILGenerator code = method.GetILGenerator();
        code.Emit(OpCodes.Ldarg_0);
        Pin(code, loop);
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ldarg_1);
        code.Emit(OpCodes.Call, start.Method);
        code.Emit(OpCodes.Ret);
        return method.CreateDelegate<LoopStart>();
    }

    /// <summary>Emits code that takes the address of a value off the stack, and pins whatever the value refers to.</summary>
    private static void Pin(ILGenerator code, Type type)
    {
        if (!type.IsValueType)
        {
            code.Emit(OpCodes.Ldind_Ref);
            code.Emit(OpCodes.Stloc, code.DeclareLocal(typeof(object), pinned: true));
            return;
        }

        foreach (FieldInfo field in type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic))
        {
            if (field.FieldType.IsByRef)
            {
                code.Emit(OpCodes.Dup);
                code.Emit(OpCodes.Ldfld, field);
                code.Emit(OpCodes.Stloc, code.DeclareLocal(field.FieldType, pinned: true));
            }
            else if (!IsPlain(field.FieldType))
            {
                PinElements(code, field, type.GetCustomAttribute<InlineArrayAttribute>()?.Length ?? 1);
            }
        }

        code.Emit(OpCodes.Pop);
    }

    /// <summary>An inline array declares one field and repeats it. The struct's address stays on the stack.</summary>
    private static void PinElements(ILGenerator code, FieldInfo field, int count)
    {
        for (int element = 0; element < count; element++)
        {
            code.Emit(OpCodes.Dup);
            code.Emit(OpCodes.Ldflda, field);
            if (element > 0)
            {
                code.Emit(OpCodes.Ldc_I4, element * RuntimeHelpers.SizeOf(field.FieldType.TypeHandle));
                code.Emit(OpCodes.Add);
            }

            Pin(code, field.FieldType);
        }
    }

    private static bool IsPlain(Type type) => type.IsPrimitive || type.IsEnum || type.IsPointer || type.IsFunctionPointer;
}
