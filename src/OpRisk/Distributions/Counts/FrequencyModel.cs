using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>The losses that a frequency is fitted to.</summary>
/// <param name="Counts">The number of losses in each year.</param>
/// <param name="Years">The length of each year: 1 for all but perhaps the last.</param>
internal sealed record LossHistory(int[] Counts, double[] Years);

/// <summary>
/// A cell's fitted frequency, with the doubt about it. The engine knows frequencies only through this class, whose own
/// behaviour suits a forecast of next year's rate.
/// </summary>
internal class FrequencyModel(FitResult<IFrequency> fit, MethodNote method)
{
    public FitResult<IFrequency> Fit => fit;

    public MethodNote Method => method;

    /// <summary>The fit's warnings, and what the history says against it.</summary>
    public virtual IEnumerable<ModelWarning?> Warnings => fit.Warnings;

    /// <summary>
    /// A draw from the posterior. For n Poisson events this is Jeffreys', Gamma(n + ½)/years. An overdispersed or forecast rate
    /// counts as the number of events that would give its standard error.
    /// </summary>
    public IFrequency DrawRate(Random random)
    {
        IFrequency fitted = fit.Model;
        var rate = fit.Parameters.FirstOrDefault(parameter => parameter.Name == nameof(IFrequency.Mean));
        double events = Math.Pow(fitted.Mean / (rate?.StandardError ?? 0), 2);
        if (!double.IsNormal(events)) return fitted;
        return fitted.Scaled(Math.Exp(Draw.GammaLn(random, events + 0.5)) / events) ?? fitted;
    }

    /// <summary>A bootstrap's replicate. Counts drawn from next year's frequency would have no past to fit.</summary>
    public virtual IFrequency Resample(Random random) => DrawRate(random);
}
