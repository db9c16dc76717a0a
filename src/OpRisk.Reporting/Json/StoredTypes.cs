using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization;
using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Reporting.Json;

/// <summary>
/// The names under which distributions, estimators and copulas are stored. A type that is not listed here is stored under its
/// own name in camel case. A name, once released, never changes.
/// </summary>
[UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "ILLink.Descriptors.xml keeps the stored types whole.")]
internal static class StoredTypes
{
    private static readonly Dictionary<Type, string> ShortNames = new()
    {
        [typeof(CustomPart)] = "custom",

        [typeof(BurrDistribution)] = "burr",
        [typeof(ClampedDistribution)] = "clamped",
        [typeof(StoredEmpirical)] = "empirical",
        [typeof(GammaDistribution)] = "gamma",
        [typeof(GevDistribution)] = "gev",
        [typeof(GpdDistribution)] = "gpd",
        [typeof(GroupedLosses)] = "grouped",
        [typeof(LogNormalDistribution)] = "logNormal",
        [typeof(NormalDistribution)] = "normal",
        [typeof(PiecewiseParetoDistribution)] = "piecewisePareto",
        [typeof(SplicedDistribution)] = "spliced",
        [typeof(StoredStable)] = "stable",
        [typeof(TruncatedDistribution)] = "truncated",
        [typeof(WeibullDistribution)] = "weibull",

        [typeof(PoissonFrequency)] = "poisson",
        [typeof(NegativeBinomialFrequency)] = "negativeBinomial",

        [typeof(PoissonMaximumLikelihood)] = "poisson",
        [typeof(NegativeBinomialMaximumLikelihood)] = "negativeBinomial",
        [typeof(DispersionRule)] = "dispersionRule",
        [typeof(TrendFrequency)] = "trend",
        [typeof(DriftingFrequency)] = "drifting",
        [typeof(TrendRule)] = "trendRule",
        [typeof(FixedFrequency)] = "fixed",

        [typeof(AveragedSeverity)] = "averaged",
        [typeof(SplicedSeverity)] = "spliced",
        [typeof(ParametricSeverity)] = "parametric",
        [typeof(StableSeverity)] = "stable",
        [typeof(FixedSeverity)] = "fixed",

        [typeof(StabilityRule)] = "stabilityRule",
        [typeof(TopShareRule)] = "topShare",
        [typeof(FixedThreshold)] = "fixed",

        [typeof(FftAggregator)] = "fft",
        [typeof(PanjerAggregator)] = "panjer",
        [typeof(MonteCarloAggregator)] = "monteCarlo",
        [typeof(SingleLossApproximation)] = "singleLoss",

        [typeof(MultivariateGumbelCopula)] = "gumbel",
        [typeof(MultivariateGalambosCopula)] = "galambos",
        [typeof(NestedGumbelCopula)] = "nestedGumbel",
        [typeof(MultivariateGaussianCopula)] = "gaussian",
        [typeof(MultivariateStudentTCopula)] = "studentT",
        [typeof(MultivariateIndependenceCopula)] = "independence",
        [typeof(MultivariateComonotonicCopula)] = "comonotonic",
    };

    public static JsonConverter[] Converters(Func<object, object> formOf) =>
    [
        new TaggedConverter<IDistribution>(formOf), new TaggedConverter<IFrequency>(formOf),
        new TaggedConverter<IFrequencyEstimator>(formOf), new TaggedConverter<ISeverityEstimator>(formOf),
        new TaggedConverter<IThresholdRule>(formOf), new TaggedConverter<IAggregator>(formOf),
        new TaggedConverter<IMultivariateCopula>(formOf),
    ];

    public static string NameOf(Type type) =>
        ShortNames.GetValueOrDefault(type) ?? JsonNamingPolicy.CamelCase.ConvertName(type.Name);

    /// <summary>The types that may be stored for an interface. The core is searched only once the short names run out.</summary>
    public static IEnumerable<Type> Implementing(Type contract)
    {
        foreach (Type type in ShortNames.Keys.Where(type => type != typeof(CustomPart)))
        {
            if ((type.IsAssignableTo(typeof(IStoredForm)) ? typeof(IDistribution) : type).IsAssignableTo(contract))
                yield return type;
        }

        Type[] storedAsForms = [typeof(EmpiricalDistribution), typeof(StableDistribution)];
        foreach (Type type in contract.Assembly.GetExportedTypes().Except(ShortNames.Keys).Except(storedAsForms))
        {
            if (type.IsAssignableTo(contract) && Structure.IsKnown(type)) yield return type;
        }
    }

    /// <summary>
    /// Whether a record can build the value again. A constructor may examine the distributions that it is given, so custom
    /// code in one of those makes the whole value custom.
    /// </summary>
    public static bool Holds(object value) =>
        Structure.IsKnown(value.GetType())
        && Structure.InputsOf(value.GetType()).Select(input => input.GetValue(value))
            .All(part => part is not (IDistribution or IFrequency) || Holds(part));

    /// <summary>The object to store for a value: usually the value itself.</summary>
    public static object FormOf(object value) => value switch
    {
        EmpiricalDistribution empirical => new StoredEmpirical(empirical.Values.ToArray()),
        StableDistribution stable => new StoredStable(stable.Alpha, stable.Beta, stable.Scale, stable.Location),
        _ => value,
    };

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
