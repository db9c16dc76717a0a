using System.Text.Json.Serialization;
using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Reporting.Json;

/// <summary>The names under which laws, estimators and copulas are stored. A name, once released, never changes.</summary>
internal static class StoredTypes
{
    private static readonly HashSet<Type> All = [typeof(CustomPart)];

    public static JsonConverter[] Converters { get; } =
    [
        For<IDistribution>(new()
        {
            ["burr"] = typeof(BurrDistribution),
            ["clamped"] = typeof(ClampedDistribution),
            ["empirical"] = typeof(StoredEmpirical),
            ["gamma"] = typeof(GammaDistribution),
            ["gev"] = typeof(GevDistribution),
            ["gpd"] = typeof(GpdDistribution),
            ["logNormal"] = typeof(LogNormalDistribution),
            ["normal"] = typeof(NormalDistribution),
            ["piecewisePareto"] = typeof(PiecewiseParetoDistribution),
            ["spliced"] = typeof(SplicedDistribution),
            ["stable"] = typeof(StoredStable),
            ["truncated"] = typeof(TruncatedDistribution),
            ["weibull"] = typeof(WeibullDistribution),
        }),
        For<IFrequency>(
            new() { ["poisson"] = typeof(PoissonFrequency), ["negativeBinomial"] = typeof(NegativeBinomialFrequency) }),
        For<IFrequencyEstimator>(new()
        {
            ["poisson"] = typeof(PoissonMaximumLikelihood),
            ["negativeBinomial"] = typeof(NegativeBinomialMaximumLikelihood),
            ["dispersionRule"] = typeof(DispersionRule),
            ["trend"] = typeof(TrendFrequency),
            ["trendRule"] = typeof(TrendRule),
            ["fixed"] = typeof(FixedFrequency),
        }),
        For<ISeverityEstimator>(new()
        {
            ["averaged"] = typeof(AveragedSeverity),
            ["spliced"] = typeof(SplicedSeverity),
            ["parametric"] = typeof(ParametricSeverity),
            ["stable"] = typeof(StableSeverity),
            ["fixed"] = typeof(FixedSeverity),
        }),
        For<IThresholdRule>(
            new()
            {
                ["stabilityRule"] = typeof(StabilityRule),
                ["topShare"] = typeof(TopShareRule),
                ["fixed"] = typeof(FixedThreshold),
            }),
        For<IAggregator>(new()
        {
            ["fft"] = typeof(FftAggregator),
            ["panjer"] = typeof(PanjerAggregator),
            ["monteCarlo"] = typeof(MonteCarloAggregator),
            ["singleLoss"] = typeof(SingleLossApproximation),
        }),
        For<IMultivariateCopula>(new()
        {
            ["gumbel"] = typeof(MultivariateGumbelCopula),
            ["gaussian"] = typeof(MultivariateGaussianCopula),
            ["studentT"] = typeof(MultivariateStudentTCopula),
            ["independence"] = typeof(MultivariateIndependenceCopula),
            ["comonotonic"] = typeof(MultivariateComonotonicCopula),
        }),
    ];

    public static bool IsStored(Type type) => All.Contains(type);

    /// <summary>The object to store for a value: usually the value itself.</summary>
    public static object FormOf(object value) => value switch
    {
        EmpiricalDistribution law => new StoredEmpirical(law.Values.ToArray()),
        StableDistribution law => new StoredStable(law.Alpha, law.Beta, law.Scale, law.Location),
        FixedSeverity given when !IsBuiltIn(given.Law) => new CustomPart($"fixed severity {given.Law}"),
        FixedFrequency given when !IsStored(given.Law.GetType()) => new CustomPart($"fixed frequency {given.Law}"),
        _ => value,
    };

    private static bool IsBuiltIn(IDistribution law) => law switch
    {
        ClampedDistribution clamped => IsBuiltIn(clamped.Parent),
        TruncatedDistribution truncated => IsBuiltIn(truncated.Parent),
        SplicedDistribution spliced => IsBuiltIn(spliced.Body),
        _ => IsStored(FormOf(law).GetType()),
    };

    private static TaggedConverter<TInterface> For<TInterface>(Dictionary<string, Type> types)
        where TInterface : class
    {
        All.UnionWith(types.Values);
        return new(types);
    }

    private sealed record StoredEmpirical(double[] Values) : IStoredForm
    {
        public object Restore() => new EmpiricalDistribution(Values);
    }

    /// <summary>In the S0 form.</summary>
    private sealed record StoredStable(double Alpha, double Beta, double Scale, double Location) : IStoredForm
    {
        public object Restore() => new StableDistribution(Alpha, Beta, Scale, Location);
    }
}
