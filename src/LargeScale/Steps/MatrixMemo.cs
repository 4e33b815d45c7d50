using System.Runtime.CompilerServices;
using LargeScale.Problems;
using LargeScale.Sparse;

namespace LargeScale.Steps;

/// <summary>Keeps a set-up for the last matrix, for as long as the user keeps that matrix and its values.</summary>
internal sealed class MatrixMemo<T>(Budget budget, Func<CsrMatrix, T?> build)
    where T : class
{
    private readonly ConditionalWeakTable<MatrixForms, StrongBox<T?>> _kept = [];

    /// <summary>The set-up for a symmetric matrix, or null if the matrix does not suit it.</summary>
    public T? For(MatrixForms forms)
    {
        if (_kept.TryGetValue(forms, out StrongBox<T?>? kept))
        {
            return kept.Value;
        }

        _kept.Clear();
        T? made = build(forms.Symmetric.Matrix);

        // A set-up that was interrupted says nothing about the matrix.
        if (budget.AllowsWork())
        {
            _kept.Add(forms, new StrongBox<T?>(made));
        }

        return made;
    }
}
