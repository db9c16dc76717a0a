using OpRisk.Extremes.Resampling;
using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>
/// The subsample bootstrap of Hall (1990) and Danielsson and de Vries (1997). It finds the k at which Hill's estimate in small
/// resamples is nearest to a pilot estimate, and scales that k up to the m positive values of the sample, of which it needs 100.
/// </summary>
public sealed record DanielssonDeVries : ITailIndexEstimator, INestable<ITailIndexEstimator>
{
    private const int FirstK = 4;

    /// <summary>The number of subsamples, from 1 to 1,000,000; 1,000 by default.</summary>
    public int Replicates
    {
        get;
        init => field = Guard.InRange(value, 1, OrderedResampler.MaxReplicates, nameof(Replicates));
    } = 1000;

    /// <summary>The size n₁ of a subsample, from 10 to m; null, the default, takes ⌊m^⅔⌋.</summary>
    public int? SubsampleSize
    {
        get;
        init => field = value is { } size ? Guard.InRange(size, 10, int.MaxValue, nameof(SubsampleSize)) : null;
    }

    /// <summary>
    /// The k of the pilot estimate, from 2 to m − 1; null, the default, takes ⌊2√m⌋, or 1% of the sample as printed.
    /// </summary>
    public int? PilotK { get; init => field = value is { } k ? Guard.InRange(k, 2, int.MaxValue, nameof(PilotK)) : null; }

    /// <summary>
    /// How many of the pilot's standard errors a subsample estimate may differ from it by before the gap counts as bias, from 0
    /// to 10. The default, 0, is the published method, which takes the pilot as exact; 1 has a lower worst-case error.
    /// </summary>
    public double PilotAllowance { get; init => field = Guard.InRange(value, 0, 10, nameof(PilotAllowance)); }

    /// <summary>How the second-order term is found; fixed by default.</summary>
    public DanielssonDeVriesForm Form { get; init => field = Guard.Defined(value, nameof(Form)); }

    /// <summary>
    /// The most passes, from 1, the default, to 100. Each further pass takes the last estimate as its pilot, on the same
    /// subsamples, until a k repeats.
    /// </summary>
    public int MaxIterations { get; init => field = Guard.InRange(value, 1, 100, nameof(MaxIterations)); } = 1;

    /// <summary>The seed of the subsamples.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Threads, cancellation and progress.</summary>
    public Execution Execution { get; init => field = Guard.NotNull(value, nameof(Execution)); } = Execution.Default;

    /// <inheritdoc cref="ITailIndexEstimator.Estimate"/>
    public BootstrapTailIndex Estimate(ReadOnlySpan<double> sample) => TryEstimate(sample).OrThrow();

    TailIndex ITailIndexEstimator.Estimate(ReadOnlySpan<double> sample) => Estimate(sample);

    Outcome<TailIndex> ITailIndexEstimator.TryEstimate(ReadOnlySpan<double> sample) =>
        TryEstimate(sample).Select<TailIndex>(index => index);

    ITailIndexEstimator INestable<ITailIndexEstimator>.Within(Execution outer) =>
        this with { Execution = outer.Nested() };

    internal Outcome<BootstrapTailIndex> TryEstimate(ReadOnlySpan<double> sample)
    {
        Outcome<BootstrapSample> sorted = BootstrapSample.Of(sample, Execution);
        if (sorted.IsRefused) return sorted.Refusal;
        using BootstrapSample data = sorted.Value;
        int size = SubsampleSize ?? (int)(Math.Pow(data.Count, 2.0 / 3) + 1e-9);
        int pilotK = PilotK ?? DefaultPilotK(data);
        Refusal? refusal = Refuse.UnlessInRange(size, 10, data.Count, nameof(SubsampleSize))
            ?? Refuse.UnlessInRange(pilotK, 2, data.Count - 1, nameof(PilotK));
        return refusal is null ? Estimate(data, size, pilotK) : refusal;
    }

    private BootstrapTailIndex Estimate(BootstrapSample data, int size, int pilotK)
    {
        OrderedResampler resampler = data.Resampler(size, Replicates, Seed);
        double firstPilot = data.Gamma(pilotK);
        double progress = Form == DanielssonDeVriesForm.FixedSecondOrder ? 1 : 0.5;
        bool withBias = MaxIterations > 1 || PilotAllowance > 0;
        var statistic = new HillErrors(resampler.MaxK, firstPilot, withBias);
        double[] errors = resampler.Average(statistic, Execution.Stage(0, progress));

        HashSet<int> seen = [pilotK];
        for (int pass = 1; ; pass++)
        {
            data.Warnings.Clear();
            double pilot = data.Gamma(pilotK);
            double allowance = PilotAllowance * pilot / Math.Sqrt(pilotK);
            double[] aboutPilot = withBias ? About(errors, pilot - firstPilot, allowance) : errors;
            var curve = new BootstrapCurve(size, aboutPilot, FirstK, resampler.MaxK);
            (double exact, double ratio) = ScaleUp(data, resampler, curve.BestK);
            int k = data.Nearest(exact);
            bool repeated = !seen.Add(k);
            if (!repeated && pass < MaxIterations)
            {
                pilotK = k;
                continue;
            }

            if (!repeated && pass > 1)
                data.Warnings.Add(
                    new(WarningCodes.NotConverged, Invariant($"k was still changing after {pass} passes.")));
            if (pilot == 0)
                data.Warnings.Add(new(
                    WarningCodes.DegenerateTail,
                    Invariant($"The {pilotK + 1} values of the pilot are tied, so it cannot guide the choice of k.")));
            data.WarnIfAtEnd(curve);
            data.WarnIfClamped(exact);
            if (progress < 1) Execution.Progress?.Report(1);
            return new(data, k)
            {
                Curve = curve,
                PilotK = pilotK,
                SecondOrderRatio = ratio,
                Iterations = pass,
                Replicates = Replicates,
                Seed = Seed,
            };
        }
    }

    /// <summary>
    /// Variance plus squared bias about a pilot that has moved, from the mean squares and the means about the first pilot.
    /// </summary>
    private static double[] About(double[] errors, double move, double allowance)
    {
        double[] moved = new double[errors.Length / 2];
        for (int i = 0; i < moved.Length; i++)
        {
            double mean = errors[moved.Length + i], bias = Math.Max(0, Math.Abs(mean - move) - allowance);
            moved[i] = Math.Max(0, errors[i] - (mean * mean)) + (bias * bias);
        }

        return moved;
    }

    private static double Growth(BootstrapSample data, OrderedResampler resampler, double ratio) =>
        Math.Pow((double)data.Count / resampler.Size, 2 * ratio / (1 + (2 * ratio)));

    private static double PooledRatio(double[] moments, List<ModelWarning> warnings)
    {
        double delta = LogExcesses.Delta(moments[0], moments[1], moments[2], moments[3]);
        if (delta > 1 && double.IsFinite(delta)) return Math.Clamp(Math.Sqrt(delta) - 1, 0.5, 2);
        warnings.Add(
            new(WarningCodes.SecondOrderUnresolved, "The pooled moments give no positive second-order ratio, so 1 was used."));
        return 1;
    }

    private int DefaultPilotK(BootstrapSample data) =>
        Form == DanielssonDeVriesForm.AsPrinted ? data.Nearest((0.01 * data.SampleSize) - 1) : (int)(2 * Math.Sqrt(data.Count));

    /// <summary>The k for the whole sample, before rounding, and the second-order ratio behind it.</summary>
    private (double K, double Ratio) ScaleUp(BootstrapSample data, OrderedResampler resampler, int bestK)
    {
        if (Form == DanielssonDeVriesForm.FixedSecondOrder) return (bestK * Growth(data, resampler, 1), 1);
        double[] moments = resampler.Average(new SecondOrderMoments(bestK), Execution with { Progress = null });
        if (Form == DanielssonDeVriesForm.EstimatedSecondOrder)
        {
            double ratio = PooledRatio(moments, data.Warnings);
            return (bestK * Growth(data, resampler, ratio), ratio);
        }

        double usable = moments[^1], beta = moments[^2] / usable;
        if (usable < 1)
            data.Warnings.Add(new(
                WarningCodes.FailedReplicates,
                Invariant($"{(1 - usable) * Replicates:F0} of {Replicates} subsamples gave no β and were left out of ")
                + "its mean."));
        if (!(beta > 0))
        {
            data.Warnings.Add(
                new(WarningCodes.SecondOrderUnresolved, "The subsamples give no positive mean β, so 1 was used."));
            beta = 1;
        }

        // The paper counts the threshold among its k, and puts β where the theory has βγ.
        double k = ((bestK + 1) * Growth(data, resampler, beta)) - 1;
        return (k, beta * data.Gamma(data.Nearest(k)));
    }
}
