using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Reporting.Assessments;

/// <summary>Changes a cell's settings by the options of <see cref="OptionTable.OfCell"/>.</summary>
/// <param name="given">The options.</param>
/// <param name="averaged">What "averaged" stands for in a cell that has another severity.</param>
internal sealed class CellChoices(OptionValues given, AveragedSeverity averaged)
{
    public static string[] Families { get; } = ["lognormal", "weibull", "gamma", "burr", "exponential"];

    public static ValueKind<IFrequencyEstimator?> Frequencies { get; } = Kinds.Choice<IFrequencyEstimator?>(
        ("poisson", new PoissonMaximumLikelihood()),
        ("negative-binomial", new NegativeBinomialMaximumLikelihood()),
        ("auto", new DispersionRule()),
        ("trend-rule", new TrendRule()),
        ("drifting", new DriftingFrequency()),
        ("trend", new TrendFrequency()));

    public CellSettings Apply(CellSettings settings)
    {
        CellSettings changed = settings with
        {
            Frequency = given.Get(OptionTable.Frequency) ?? settings.Frequency,
            Severity = WithPrior(WithSplice(Severity(settings.Severity))),
            CollectionThreshold = given.Get(OptionTable.CollectionThreshold) ?? settings.CollectionThreshold,
            CollectionThresholds = Rules() ?? settings.CollectionThresholds,
            GrossUp = given.Get(OptionTable.GrossUp) ?? settings.GrossUp,
            LossCap = given.Has(OptionTable.LossCap) ? given.Get(OptionTable.LossCap) : settings.LossCap,
            Insurance = Insurance(settings.Insurance),
        };
        return given.Get(OptionTable.GrossUp) is true && changed is { CollectionThreshold: 0, CollectionThresholds: [] }
            ? throw given.Refusal(OptionTable.GrossUp, "--gross-up needs --collection-threshold.")
            : changed;
    }

    private static SeverityFamily Family(string name) => Enum.Parse<SeverityFamily>(name, ignoreCase: true);

    private static CollectionRule Rule(OptionValues rule) => new(rule.Get(OptionTable.RuleAmount)!.Value)
    {
        From = rule.Get(OptionTable.RuleFrom),
        Entity = rule.Get(OptionTable.RuleEntity),
    };

    /// <summary>The first of two options that was stated, to blame for a fault of either.</summary>
    private ModelOption Either(ModelOption first, ModelOption second) => given.Has(first) ? first : second;

    private IReadOnlyList<CollectionRule>? Rules()
    {
        // A lone threshold takes the place of inherited rules, which would otherwise overrule it. So does its flag of a key's.
        if (given.IsTyped(OptionTable.CollectionThreshold) && !given.IsTyped(OptionTable.TypedRules)) return [];
        if (!given.Has(OptionTable.CollectionThresholds)) return given.Has(OptionTable.CollectionThreshold) ? [] : null;
        IReadOnlyList<CollectionRule> rules = given.IsTyped(OptionTable.TypedRules)
            ? given.Get(OptionTable.TypedRules)!
            : [.. given.ItemsOf(OptionTable.CollectionThresholds).Select(item => Rule(item.Values))];
        try
        {
            return new CellSettings { CollectionThresholds = rules }.CollectionThresholds;
        }
        catch (ArgumentException refusal)
        {
            throw given.Refusal(OptionTable.CollectionThresholds, Advice.WithoutParameter(refusal));
        }
    }

    private ISeverityEstimator Severity(ISeverityEstimator current)
    {
        (string? name, NegativeMassRule? rule) = (given.Get(OptionTable.Severity), given.Get(OptionTable.NegativeMass));
        (bool isStable, bool hasNegativeMassRule) = (name == "stable", rule is not null);
        if (isStable != hasNegativeMassRule)
        {
            throw given.Refusal(
                Either(OptionTable.NegativeMass, OptionTable.Severity),
                "--severity stable and --negative-mass set-to-zero|condition go together: stable losses can be negative.");
        }

        return name switch
        {
            null => current,
            "averaged" => current as AveragedSeverity ?? averaged,
            "spliced" => current as SplicedSeverity ?? new(),
            "stable" => new StableSeverity(rule!.Value),
            _ => new ParametricSeverity(Family(name)),
        };
    }

    private ISeverityEstimator WithSplice(ISeverityEstimator estimator)
    {
        (double? threshold, string? body) = (given.Get(OptionTable.TailThreshold), given.Get(OptionTable.Body));
        if (threshold is null && body is null) return estimator;
        if (!given.Has(OptionTable.Severity) && estimator is AveragedSeverity) estimator = new SplicedSeverity();
        if (estimator is not SplicedSeverity spliced)
        {
            throw given.Refusal(
                Either(OptionTable.TailThreshold, OptionTable.Body),
                "--tail-threshold and --body apply to --severity spliced only.");
        }

        return spliced with
        {
            ThresholdRule = threshold is { } start ? new FixedThreshold(start) : spliced.ThresholdRule,
            Body = body switch { null => spliced.Body, "empirical" => null, _ => Family(body) },
        };
    }

    private ISeverityEstimator WithPrior(ISeverityEstimator estimator)
    {
        (double? heaviness, bool? noPooling) = (given.Get(OptionTable.PriorHeaviness), given.Get(OptionTable.NoPooling));
        if (estimator is AveragedSeverity chosen)
        {
            return chosen with
            {
                Prior = chosen.Prior with { Heaviness = heaviness ?? chosen.Prior.Heaviness },
                LearnFromOtherCells = !noPooling ?? chosen.LearnFromOtherCells,
            };
        }

        return heaviness is null && noPooling is not true ? estimator : throw given.Refusal(
            Either(OptionTable.PriorHeaviness, OptionTable.NoPooling),
            "--prior-heaviness and --no-pooling apply to --severity averaged only.");
    }

    private Insurance? Insurance(Insurance? current)
    {
        (double? deductible, double? haircut) = (given.Get(OptionTable.Deductible), given.Get(OptionTable.Haircut));
        if ((given.Has(OptionTable.InsuranceLimit) ? given.Get(OptionTable.InsuranceLimit) : current?.Limit) is { } limit)
            return new(deductible ?? current?.Deductible ?? 0, limit) { Haircut = haircut ?? current?.Haircut ?? 0 };
        return (deductible ?? haircut) is null ? null : throw given.Refusal(
            Either(OptionTable.Deductible, OptionTable.Haircut), "--deductible and --haircut need --insurance-limit.");
    }
}
