namespace OpRisk.Statistics;

/// <summary>One test of fit.</summary>
/// <param name="Statistic">The distance between the sample and the distribution.</param>
/// <param name="PValue">The chance of a distance at least as large if the distribution is right.</param>
public readonly record struct GoodnessOfFitTest(double Statistic, double PValue);

/// <summary>
/// Four tests of one distribution on one sample. Each weighs the gap between the empirical CDF Fₙ and the distribution's F in its
/// own way.
/// </summary>
public class GoodnessOfFitResult
{
    internal GoodnessOfFitResult() { }

    /// <summary>D, the largest |Fₙ − F|. It looks mostly at the middle of the distribution.</summary>
    public required GoodnessOfFitTest KolmogorovSmirnov { get; init; }

    /// <summary>W² = n∫(Fₙ − F)² dF.</summary>
    public required GoodnessOfFitTest CramerVonMises { get; init; }

    /// <summary>A² = n∫(Fₙ − F)²/(F(1 − F)) dF, which stresses both tails.</summary>
    public required GoodnessOfFitTest AndersonDarling { get; init; }

    /// <summary>AU² = n∫(Fₙ − F)²/(1 − F) dF, the half of A² that stresses large losses (Sinclair, Spurr and Ahmad).</summary>
    public required GoodnessOfFitTest UpperTailAndersonDarling { get; init; }

    /// <summary>The number of values tested.</summary>
    public required int SampleSize { get; init; }

    /// <summary>Every reason to doubt the p-values; empty when there is none.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];
}

/// <summary>Tests of a fitted distribution, with p-values from a parametric bootstrap.</summary>
/// <typeparam name="TModel">The distribution that was fitted.</typeparam>
public sealed class GoodnessOfFitResult<TModel> : GoodnessOfFitResult
{
    internal GoodnessOfFitResult() { }

    /// <summary>The fit that was tested, with its own warnings.</summary>
    public required FitResult<TModel> Fit { get; init; }

    /// <summary>The number of resamples behind the p-values, none of which can be below 1/(Replicates + 1).</summary>
    public required int Replicates { get; init; }

    /// <summary>The number of further resamples that the estimator refused.</summary>
    public int FailedReplicates { get; init; }
}
