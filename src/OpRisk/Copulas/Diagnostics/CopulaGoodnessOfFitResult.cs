namespace OpRisk.Copulas;

/// <summary>The outcome of a <see cref="CopulaGoodnessOfFit"/> test.</summary>
public sealed class CopulaGoodnessOfFitResult
{
    internal CopulaGoodnessOfFitResult()
    {
    }

    /// <summary>Sₙ, the sum over the rows of the squared gap between the empirical copula and the fitted one.</summary>
    public required double Statistic { get; init; }

    /// <summary>(½ + resamples at least as distant)/(1 + resamples). A small value rejects the family.</summary>
    public required double PValue { get; init; }

    /// <summary>The number of resamples.</summary>
    public required int Replicates { get; init; }

    /// <summary>The fit that was tested.</summary>
    public required CopulaFit<BivariateCopula> Fit { get; init; }

    /// <summary>The warnings of the fit.</summary>
    public IReadOnlyList<ModelWarning> Warnings => Fit.Warnings;
}
