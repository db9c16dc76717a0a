using System.Buffers;
using System.Numerics.Tensors;
using OpRisk.Distributions;

namespace OpRisk.Capital;

/// <summary>A cell's events, its two fits, and the model built from them.</summary>
internal sealed class FittedCell(CellData data, FitResult<IFrequency> frequency, ChosenSeverity severity)
{
    private const double MostEventsInAYear = 1e9;

    public CellData Data => data;

    public FitResult<IFrequency> Frequency => frequency;

    public ChosenSeverity Severity => severity;

    public CellModel Model { get; } = new(data.Settings, frequency.Model, severity.Fit);

    /// <summary>Whether the size of its losses comes from its events, and not from the user.</summary>
    public bool RestsOnItsLosses => severity.Estimator is not FixedSeverity;

    /// <summary>
    /// The parametric bootstrap: the same procedure on data drawn from this fit. The number of losses is held, since counts and
    /// amounts have separate likelihoods. A resample of the losses themselves could never exceed the largest one.
    /// </summary>
    public CellModel Bootstrap(Random random, SeverityFitter fitter, double[] yearLengths)
    {
        CellSettings settings = data.Settings;
        double[] rented = ArrayPool<double>.Shared.Rent(data.Losses.Length);
        Span<double> losses = rented.AsSpan(0, data.Losses.Length);
        severity.Fit.Model.Samples(random, losses);
        TensorPrimitives.Clamp(losses, Math.Max(settings.CollectionThreshold, 1e-300), 1e300, losses);
        int[] counts = [.. yearLengths.Select(years => DrawCount(random, years))];

        IFrequency refittedFrequency = settings.Frequency.Fit(counts, yearLengths).Model;
        SeverityFit refittedSeverity = fitter.Fit(severity.Estimator, losses, settings.CollectionThreshold).Fit;
        ArrayPool<double>.Shared.Return(rented);
        return new(settings, refittedFrequency, refittedSeverity);
    }

    private int DrawCount(Random random, double years)
    {
        IFrequency yearly = frequency.Model;
        double count = yearly.Scaled(years, years)?.Sample(random) ?? Math.Round(years * yearly.Sample(random));
        return (int)Math.Min(MostEventsInAYear, count);
    }
}
