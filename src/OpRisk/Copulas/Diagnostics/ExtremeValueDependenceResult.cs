namespace OpRisk.Copulas;

/// <summary>The outcome of an <see cref="ExtremeValueDependenceTest"/>.</summary>
public sealed class ExtremeValueDependenceResult
{
    internal ExtremeValueDependenceResult()
    {
    }

    /// <summary>The statistic, whose mean is 0 under every extreme-value copula when there are no ties.</summary>
    public required double Statistic { get; init; }

    /// <summary>Its jackknife standard error.</summary>
    public required double StandardError { get; init; }

    /// <summary>Its simulated mean under a Gumbel copula with the ties of the data; 0 when there are none.</summary>
    public required double TieBias { get; init; }

    /// <summary>The two-sided p-value of the statistic less its bias. A small value rejects every extreme-value copula.</summary>
    public required double PValue { get; init; }

    /// <summary>The number of pairs.</summary>
    public required int SampleSize { get; init; }

    /// <summary>Every reason to doubt the test; empty when there is none.</summary>
    public required IReadOnlyList<ModelWarning> Warnings { get; init; }
}
