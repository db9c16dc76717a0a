using System.Buffers;
using System.Numerics.Tensors;
using OpRisk.Distributions;

namespace OpRisk.Capital;

/// <summary>A cell's events, its two fits, and the model built from them.</summary>
internal sealed class FittedCell(
    CellData data, FitResult<IFrequency> frequency, ChosenSeverity severity, ScenarioFloor? knownFloor = null)
{
    private const double MostEventsInAYear = 1e9;

    public CellData Data => data;

    public FitResult<IFrequency> Frequency => frequency;

    public ChosenSeverity Severity => severity;

    public CellModel Model { get; } =
        CellErrors.Named(data.Name, () => new CellModel(data.Settings, frequency.Model, severity.Fit, knownFloor));

    public bool IsAveraged => severity.Fit.Averaging is not null && severity.Estimator is AveragedSeverity;

    /// <summary>Whether the size of its losses comes from its events, and not from the user.</summary>
    public bool RestsOnItsLosses => severity.Estimator is not FixedSeverity && !Model.IsRaisedByFloor && !data.Settings.IsShocked;

    public FittedCell With(ChosenSeverity other) => new(data, frequency, other, Model.Floor);

    /// <summary>The cell's model if its recorded losses had another severity.</summary>
    public CellModel ModelWith(IDistribution recordedSeverity) => ModelOf(frequency.Model, SeverityFit.Of(recordedSeverity));

    public CellModel ModelWithoutFloor() =>
        Model.IsRaisedByFloor ? new(data.Settings with { Floor = [] }, frequency.Model, severity.Fit) : Model;

    /// <summary>A draw from the posterior, whose severity was drawn together with the other cells'.</summary>
    public CellModel Draw(Random random, IDistribution drawnSeverity) => ModelOf(DrawRate(random), SeverityFit.Of(drawnSeverity));

    /// <summary>
    /// The parametric bootstrap: the same procedure on data drawn from this fit. The number of losses is held, since counts and
    /// amounts have separate likelihoods. A resample of the losses themselves could never exceed the largest one.
    /// </summary>
    public CellModel Bootstrap(Random random, SeverityFitter fitter, double[] yearLengths)
    {
        double threshold = data.Settings.CollectionThreshold;
        double[] rented = ArrayPool<double>.Shared.Rent(data.Losses.Length);
        Span<double> losses = rented.AsSpan(0, data.Losses.Length);
        severity.Fit.Model.Samples(random, losses);
        TensorPrimitives.Clamp(losses, Math.Max(threshold, 1e-300), Math.Max(threshold, 1e300), losses);
        SeverityFit refitted = fitter.Fit(severity.Estimator, losses, threshold).Fit;
        ArrayPool<double>.Shared.Return(rented);

        // Counts drawn from next year's frequency would have no trend to fit.
        if (frequency is TrendFit) return ModelOf(DrawRate(random), refitted);
        int[] counts = [.. yearLengths.Select(years => DrawCount(random, years))];
        return ModelOf(data.Settings.Frequency.Fit(counts, yearLengths).Model, refitted);
    }

    private CellModel ModelOf(IFrequency counts, SeverityFit amounts) => new(data.Settings, counts, amounts, Model.Floor);

    /// <summary>
    /// For n Poisson events this is Jeffreys' posterior, Gamma(n + ½)/years. An overdispersed or forecast rate counts as the
    /// number of events that would give its standard error.
    /// </summary>
    private IFrequency DrawRate(Random random)
    {
        IFrequency fitted = frequency.Model;
        var rate = frequency.Parameters.FirstOrDefault(parameter => parameter.Name == nameof(IFrequency.Mean));
        double events = Math.Pow(fitted.Mean / (rate?.StandardError ?? 0), 2);
        if (!double.IsNormal(events)) return fitted;
        return fitted.Scaled(Math.Exp(Numerics.Draw.GammaLn(random, events + 0.5)) / events) ?? fitted;
    }

    private int DrawCount(Random random, double years)
    {
        IFrequency yearly = frequency.Model;
        double count = yearly.Scaled(years, years)?.Sample(random) ?? Math.Round(years * yearly.Sample(random));
        return (int)Math.Min(MostEventsInAYear, count);
    }
}
