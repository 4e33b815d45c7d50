namespace LargeScale.Traffic;

/// <summary>Two arcs that gain flow and two that lose it.</summary>
internal readonly record struct ArcQuad(int Gain0, int Gain1, int Loss0, int Loss1);
