namespace OpRisk.Copulas;

/// <summary>A copula that can draw the rest of a row when one coordinate is known.</summary>
internal interface IConditionalCopula
{
    /// <summary>As <see cref="IMultivariateCopula.Samples"/>, with a condition for each row.</summary>
    void SamplesGiven(Random random, ReadOnlySpan<KnownCoordinate> known, Span<double> destination);
}

/// <summary>One coordinate of a row, and its value.</summary>
/// <param name="Index">The coordinate; −1 for a row that is drawn freely.</param>
/// <param name="Value">From a half to 1 − 1e-12.</param>
internal readonly record struct KnownCoordinate(int Index, double Value)
{
    public static KnownCoordinate None => new(-1, 0.5);
}
