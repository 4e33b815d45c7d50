namespace LargeScale.Formats;

/// <summary>The formats in which vectors are written.</summary>
public enum VectorFormat
{
    /// <summary>A Matrix Market array.</summary>
    Mtx,

    /// <summary>CSV, with a header and a column for each vector.</summary>
    Csv,

    /// <summary>A NumPy array of float64: of one dimension for one vector, else with a column for each.</summary>
    Npy,
}
