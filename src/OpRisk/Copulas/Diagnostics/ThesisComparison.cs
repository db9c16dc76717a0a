namespace OpRisk.Copulas;

/// <summary>The "copula VaR" of Oliveira (2012), which is no measure of risk, beside the true VaR of the sum.</summary>
public sealed class ThesisComparison
{
    internal ThesisComparison()
    {
    }

    /// <summary>The level that was asked for.</summary>
    public required double Level { get; init; }

    /// <summary>C(level, level), which is never above the level.</summary>
    public required double ReducedLevel { get; init; }

    /// <summary>The thesis' figure: the sum of the two quantiles at <see cref="ReducedLevel"/>. For reproduction only.</summary>
    public required double FigureNotForCapital { get; init; }

    /// <summary>The true probability that the sum exceeds the thesis' figure. For a VaR it would be 1 − level.</summary>
    public required double ExceedanceProbability { get; init; }

    /// <summary>The true VaR of the sum at the level.</summary>
    public required double ValueAtRisk { get; init; }

    /// <summary>The sum of the two separate VaRs at the level.</summary>
    public required double ComonotonicValueAtRisk { get; init; }

    /// <summary>Always holds <see cref="WarningCodes.NotCapital"/>.</summary>
    public required IReadOnlyList<ModelWarning> Warnings { get; init; }
}
