using OpRisk.Capital;
using OpRisk.Distributions;

namespace OpRisk.Reporting.Json;

/// <summary>
/// For records of releases 1.0 and 1.1 only, which store a cell's distributions as a label and parameters. It knows the labels
/// of those releases, and never needs another. All are exact but an empirical body, of which only the mean is known.
/// </summary>
internal sealed class OldCellParser(CellRecord cell, CellSettings settings)
{
    // With fewer losses, those releases used their own fallback and never called the estimator.
    private const int LeastLossesForEstimator = 10;

    private double Threshold => cell.RestatedThreshold ?? settings.CollectionThreshold;

    public CellSnapshot ToSnapshot()
    {
        if (settings.Scenario?.Fit().Model is { } scenario) return new(cell.Name, scenario.Frequency, Fit(scenario.Severity));
        return new(cell.Name, Frequency(), Severity());
    }

    private static double? Find(FitRecord fit, string name) =>
        fit.Parameters.FirstOrDefault(parameter => parameter.Name == name)?.Value;

    private IFrequency Frequency() => settings.Frequency switch
    {
        FixedFrequency given => given.Law,
        var own when !StoredTypes.Holds(own) => throw NotStored(cell.Frequency),
        _ when Find(cell.Frequency, "Size") is { } size and <= 1e15 => new NegativeBinomialFrequency(cell.Rate, size),
        _ when cell.Frequency.Method.StartsWith("Poisson(", StringComparison.Ordinal) => new PoissonFrequency(cell.Rate),
        _ => throw NotStored(cell.Frequency),
    };

    private SeverityFit Severity()
    {
        if (cell.FittedSeverity is { } stored) return Fit(stored);

        // A user's estimator writes its own label, which says nothing for sure.
        bool isCustom = !Structure.IsKnown(settings.Severity.GetType());
        if (isCustom && cell.Events >= LeastLossesForEstimator) throw NotStored(cell.Severity);
        return cell.Severity.Method.Split(' ') switch
        {
            ["none"] => Fit(new EmpiricalDistribution([0])),
            ["given"] when settings.Severity is FixedSeverity given => given.Fit([], Threshold),
            ["empirical"] => Fit(new EmpiricalDistribution([MeanLoss() ?? (cell.ExpectedLoss / cell.Rate)])),
            ["stable"] when settings.Severity is StableSeverity stable => Fit(Stable(stable.NegativeMass)),
            ["GPD"] => Fit(Tail()),
            ["empirical", "body,", ..] => Fit(new SplicedDistribution(BodyWithItsMean(), Tail(), Value("TailProbability"))),
            [var family, "body,", ..] => Spliced(Family(family, "Body.")),
            [var family, ..] => Parametric(Family(family, "")),
            _ => throw NotStored(cell.Severity),
        };
    }

    private SeverityFit Fit(IDistribution recorded, IDistribution? groundUp = null) =>
        StoredFit.SeverityOf(cell, recorded, groundUp);

    private SeverityFit Parametric(IDistribution all) =>
        Fit(Threshold > 0 ? new TruncatedDistribution(all, Threshold) : all, all);

    private SeverityFit Spliced(IDistribution body)
    {
        double weight = Value("TailProbability");
        var recorded = new SplicedDistribution(new TruncatedDistribution(body, Threshold, Tail().Location), Tail(), weight);
        return Fit(recorded, new SplicedDistribution(body, Tail(), weight * (cell.RecordedShare ?? 1)));
    }

    private IDistribution Family(string name, string prefix) => name switch
    {
        "lognormal" => new LogNormalDistribution(Value($"{prefix}Mu"), Value($"{prefix}Sigma")),
        "Weibull" => new WeibullDistribution(Value($"{prefix}Shape"), Value($"{prefix}Scale")),
        "Gamma" => new GammaDistribution(Value($"{prefix}Shape"), Value($"{prefix}Scale")),
        "Burr" => new BurrDistribution(Value($"{prefix}InnerShape"), Value($"{prefix}OuterShape"), Value($"{prefix}Scale")),
        "exponential" => new GammaDistribution(1, Value($"{prefix}Scale")),
        _ => throw NotStored(cell.Severity),
    };

    private IDistribution Stable(NegativeMassRule rule)
    {
        var stable = new StableDistribution(Value("Alpha"), Value("Beta"), Value("Scale"), Value("Location"));
        if (stable.InverseCumulativeDistribution(0) >= 0) return stable;
        if (rule == NegativeMassRule.SetToZero) return new ClampedDistribution(stable, lower: 0);
        return new TruncatedDistribution(stable, 0);
    }

    private GpdDistribution Tail() => new(Value("Threshold"), Value("Tail.Scale"), Value("Tail.Shape"));

    /// <summary>
    /// VaR feels a body almost only through its mean, which the expected loss gives. Where it does not, the tail is so heavy
    /// that the body hardly counts.
    /// </summary>
    private EmpiricalDistribution BodyWithItsMean()
    {
        GpdDistribution tail = Tail();
        double weight = Value("TailProbability");
        double? unshockedCap = settings.LossCap / settings.SeverityFactor;
        double tailMean = unshockedCap is { } cap ? new ClampedDistribution(tail, upper: cap).Mean : tail.Mean;
        double mean = ((MeanLoss() ?? double.NaN) - (weight * tailMean)) / (1 - weight);
        if (!(mean >= Threshold && mean <= tail.Location)) mean = double.Lerp(Threshold, tail.Location, 0.25);
        double reach = Math.Min(mean - Threshold, tail.Location - mean);
        return new([mean - reach, mean, mean + reach]);
    }

    /// <summary>The mean of a recorded loss, after any cap; null when a floor hides it.</summary>
    private double? MeanLoss() => cell.Floor?.Statements.Any(statement => statement.Binds) == true
        ? null
        : cell.ExpectedLoss / (cell.Rate * settings.FrequencyFactor * settings.SeverityFactor);

    private double Value(string name) => Find(cell.Severity, name) ?? throw NotStored(cell.Severity);

    private ArgumentException NotStored(FitRecord fit) => CustomPart.Refusal(cell, fit);
}
