using System.CommandLine;
using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Cli;

/// <summary>The flags that say how every cell is modelled.</summary>
internal sealed class CellFlags(CellSettings defaults)
{
    private static readonly string[] Families = ["lognormal", "weibull", "gamma", "burr", "exponential"];

    private readonly Option<double?> tailThreshold =
        Flag.Amount("--tail-threshold", "Where a spliced severity's GPD tail starts [automatic].", allowZero: true);
    private readonly Option<string?> frequency = Flag.Choice(
        "--frequency",
        $"The model of the yearly counts [{(defaults.Frequency is TrendRule ? "trend-rule" : "poisson")}].",
        "poisson", "negative-binomial", "auto", "trend-rule", "trend");
    private readonly Option<string?> severity = Flag.Choice(
        "--severity",
        $"The model of one loss [{(defaults.Severity is AveragedSeverity ? "averaged" : "spliced")}].",
        ["averaged", "spliced", .. Families, "stable"]);
    private readonly Option<double?> heaviness = Flag.Parsed(
        "--prior-heaviness", "G", $"The tail heaviness that an averaged severity expects [{new TailPrior().Heaviness}].",
        "a positive number", text => Flag.ToNumber(text) is > 0 and var number ? number : (double?)null);
    private readonly Option<bool> noPooling = Flag.Switch("--no-pooling", "Keep averaged cells from learning from each other.");
    private readonly Option<string?> body =
        Flag.Choice("--body", "The body of a spliced severity [empirical].", ["empirical", .. Families]);
    private readonly Option<string?> negativeMass =
        Flag.Choice("--negative-mass", "What a stable severity does below zero.", "set-to-zero", "condition");
    private readonly Option<double?> collectionThreshold =
        Flag.Amount("--collection-threshold", "The smallest loss that is recorded [0].", allowZero: true);
    private readonly Option<bool> grossUp = Flag.Switch("--gross-up", "Also cover the losses below the collection threshold.");
    private readonly Option<double?> lossCap = Flag.Amount("--loss-cap", "The largest possible single loss.");
    private readonly Option<double?> limit = Flag.Amount("--insurance-limit", "The most that insurance pays on one loss.");
    private readonly Option<double?> deductible =
        Flag.Amount("--deductible", "The insurance deductible on one loss [0].", allowZero: true);
    private readonly Option<double?> haircut = Flag.Parsed(
        "--haircut", "P", "The share of insurance payments not counted on [0].", "a number from 0 to 1",
        text => Flag.ToNumber(text) is >= 0 and <= 1 and var p ? p : (double?)null);

    public Option[] All =>
    [
        frequency, severity, heaviness, noPooling, tailThreshold, body, negativeMass, collectionThreshold, grossUp, lossCap,
        limit, deductible, haircut,
    ];

    public CellSettings Apply(ParseResult parsed, CellSettings settings)
    {
        CellSettings changed = settings with
        {
            Frequency = parsed.GetValue(frequency) switch
            {
                "poisson" => new PoissonMaximumLikelihood(),
                "negative-binomial" => new NegativeBinomialMaximumLikelihood(),
                "auto" => new DispersionRule(),
                "trend-rule" => new TrendRule(),
                "trend" => new TrendFrequency(),
                _ => settings.Frequency,
            },
            Severity = WithPrior(parsed, Severity(parsed, settings.Severity)),
            CollectionThreshold = parsed.GetValue(collectionThreshold) ?? settings.CollectionThreshold,
            GrossUp = parsed.GetValue(grossUp) || settings.GrossUp,
            LossCap = parsed.GetValue(lossCap) ?? settings.LossCap,
            Insurance = Insurance(parsed, settings.Insurance),
        };
        return parsed.GetValue(grossUp) && changed.CollectionThreshold == 0
            ? throw new UsageException("--gross-up needs --collection-threshold.")
            : changed;
    }

    private static SeverityFamily Family(string name) => Enum.Parse<SeverityFamily>(name, ignoreCase: true);

    private ISeverityEstimator Severity(ParseResult parsed, ISeverityEstimator current)
    {
        string? name = parsed.GetValue(severity), rule = parsed.GetValue(negativeMass), bodyName = parsed.GetValue(body);
        (bool isStable, bool hasNegativeMassRule) = (name == "stable", rule is not null);
        if (isStable != hasNegativeMassRule)
            throw new UsageException(
                "--severity stable and --negative-mass set-to-zero|condition go together: a stable law can be negative.");
        ISeverityEstimator estimator = name switch
        {
            null => current,
            "averaged" => current as AveragedSeverity ?? new(),
            "spliced" => current as SplicedSeverity ?? new(),
            "stable" => new StableSeverity(rule == "condition" ? NegativeMassRule.Condition : NegativeMassRule.SetToZero),
            _ => new ParametricSeverity(Family(name)),
        };

        double? threshold = parsed.GetValue(tailThreshold);
        if (threshold is null && bodyName is null) return estimator;
        if (name is null && estimator is AveragedSeverity) estimator = new SplicedSeverity();
        if (estimator is not SplicedSeverity spliced)
            throw new UsageException("--tail-threshold and --body apply to --severity spliced only.");
        return spliced with
        {
            ThresholdRule = threshold is { } given ? new FixedThreshold(given) : spliced.ThresholdRule,
            Body = bodyName switch { null => spliced.Body, "empirical" => null, _ => Family(bodyName) },
        };
    }

    private ISeverityEstimator WithPrior(ParseResult parsed, ISeverityEstimator estimator)
    {
        if (parsed.GetValue(heaviness) is null && !parsed.GetValue(noPooling)) return estimator;
        if (estimator is not AveragedSeverity averaged)
            throw new UsageException("--prior-heaviness and --no-pooling apply to --severity averaged only.");
        return averaged with
        {
            Prior = averaged.Prior with { Heaviness = parsed.GetValue(heaviness) ?? averaged.Prior.Heaviness },
            LearnFromOtherCells = averaged.LearnFromOtherCells && !parsed.GetValue(noPooling),
        };
    }

    private Insurance? Insurance(ParseResult parsed, Insurance? current)
    {
        if ((parsed.GetValue(limit) ?? current?.Limit) is { } most)
            return new(parsed.GetValue(deductible) ?? current?.Deductible ?? 0, most)
            {
                Haircut = parsed.GetValue(haircut) ?? current?.Haircut ?? 0,
            };
        return (parsed.GetValue(deductible) ?? parsed.GetValue(haircut)) is null
            ? null
            : throw new UsageException("--deductible and --haircut need --insurance-limit.");
    }
}
