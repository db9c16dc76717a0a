using System.Collections;
using System.Reflection;
using System.Text.Json.Nodes;
using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;
using OpRisk.Extremes;
using OpRisk.Reporting.Json;
using static OpRisk.Reporting.Tests.QuickRun;

namespace OpRisk.Reporting.Tests;

/// <summary>What holds for every setting and every part of a record, present or to come.</summary>
public class StoredSettingsTests
{
    private static readonly Type[] Tagged =
    [
        typeof(IDistribution), typeof(IFrequency), typeof(IFrequencyEstimator), typeof(ISeverityEstimator),
        typeof(IThresholdRule), typeof(IAggregator), typeof(IMultivariateCopula),
    ];

    private static string EverySetting => Fixture("release-1.1/every-setting.json");

    [Fact]
    public void Every_type_of_setting_can_be_stored_and_compared()
    {
        HashSet<Type> types = [];
        Visit(typeof(CapitalModel));

        types.Should().Contain([typeof(TailPrior), typeof(Covariate), typeof(ClaytonCopula)]);
        types.Where(type => !Structure.IsKnown(type))
            .Should().BeEmpty("each needs one public constructor, with a property for each of its parameters");
        foreach (Type contract in Tagged)
            StoredTypes.Implementing(contract).Select(StoredTypes.NameOf).Should().OnlyHaveUniqueItems();

        void Visit(Type type)
        {
            foreach (Type item in type.GenericTypeArguments) Visit(item);
            if (type.Assembly != typeof(CapitalModel).Assembly || type.IsValueType || type.IsGenericType) return;
            if (type.IsAbstract)
            {
                Tagged.Should().Contain(type, "an interface needs a converter in StoredTypes");
                IEnumerable<Type> kinds = type.Assembly.GetExportedTypes().Where(kind => kind.IsAssignableTo(type));
                foreach (Type kind in kinds.Where(kind => !kind.IsAbstract)) Visit(kind);
            }
            else if (types.Add(type))
            {
                foreach (PropertyInfo input in Structure.InputsOf(type)) Visit(input.PropertyType);
            }
        }
    }

    [Fact]
    public void A_type_with_no_short_name_is_stored_under_its_own()
    {
        IMultivariateCopula[] copulas =
        [
            new ClaytonCopula(2), new FrankCopula(-3), new GalambosCopula(1), new GaussianCopula(0.3), new GumbelCopula(2),
            new HuslerReissCopula(1), new StudentTCopula(0.3, 4), new ComonotonicCopula(), new IndependenceCopula(),
        ];
        Json(Quick with { Copula = copulas[0] })["settings"]!["copula"]!.ToJsonString()
            .Should().Be("""{"type":"claytonCopula","theta":2}""");
        foreach (IMultivariateCopula copula in copulas)
            $"{CapitalRecord.Parse($"{Json(Quick with { Copula = copula })}").Settings.Copula}".Should().Be($"{copula}");
    }

    [Fact]
    public void A_later_setting_is_stored_only_away_from_its_default()
    {
        Json(Quick)["settings"]!["defaults"]!.AsObject().Select(field => field.Key)
            .Should().Equal("frequency", "severity", "collectionThreshold", "grossUp", "lossCap", "insurance");
        Json(Quick with { Defaults = new() { SeverityFactor = 2 } })["settings"]!["defaults"]!.Number("severityFactor")
            .Should().Be(2);

        JsonNode bare = Json(Quick);
        bare["settings"] = JsonNode.Parse("""{ "defaults": { "severity": { "type": "averaged" } } }""");
        CapitalRecord.Parse($"{bare}").Settings
            .Should().Be(new CapitalModel { Defaults = new() { Severity = new AveragedSeverity() } });
    }

    [Theory]
    [InlineData("seed")]
    [InlineData("haircut")]
    [InlineData("spread")]
    [InlineData("target")]
    [InlineData("volumes")]
    [InlineData("matchVariance")]
    public void A_misspelt_setting_is_refused_at_any_depth(string name) =>
        FluentActions.Invoking(() => CapitalRecord.Parse(EverySetting.Replace($"\"{name}\":", $"\"{name}x\":")))
            .Should().Throw<FormatException>().WithMessage($"*{name}x*");

    [Fact]
    public void A_setting_that_nothing_explains_is_listed_in_the_report_and_named_in_a_comparison()
    {
        CapitalResult corrected = (Quick with { Aggregator = new SingleLossApproximation() }).Run(Danish);
        CapitalResult plain = (Quick with { Aggregator = new SingleLossApproximation { Corrected = false } }).Run(Danish);

        HtmlReport.Render(plain).Should().Contain("Aggregator.Corrected: False.");
        HtmlReport.Render(corrected).Should().NotContain("Other settings");
        var change = CapitalChange.Between(corrected, plain);
        change.Settings.Should().Be(plain.Capital - corrected.Capital);
        change.Warnings.Should().Contain(warning => warning.Message.Contains("settings changed: Aggregator.Corrected."));
    }

    [Theory]
    [MemberData(nameof(ReleasedRunTests.Records), MemberType = typeof(ReleasedRunTests))]
    public void Two_parses_are_equal_and_so_is_each_record_within_them(string file) =>
        ShouldBeEqual(CapitalRecord.Parse(Fixture(file)), CapitalRecord.Parse(Fixture(file)));

    [Fact]
    public void A_new_record_equals_what_is_read_back() => ShouldBeEqual(Plain.Value, CapitalRecord.Parse(Plain.Value.ToJson()));

    [Fact]
    public void Settings_that_differ_anywhere_are_unequal()
    {
        static CapitalModel Given(IDistribution severity) =>
            new() { Defaults = new() { Severity = new FixedSeverity(severity) } };
        CapitalModel[] models =
        [
            new(), CapitalModel.Recommended, new() { CopulaCells = ["A", "B"] }, new() { CopulaCells = ["B", "A"] },
            new() { Cells = new Dictionary<string, CellSettings> { ["A"] = new() } },
            new() { Cells = new Dictionary<string, CellSettings> { ["B"] = new() } },
            new() { Cells = new Dictionary<string, CellSettings> { ["A"] = new() { Floor = [new(5, 10)] } } },
            new() { Copula = new ComonotonicCopula() }, new() { Copula = new IndependenceCopula() },
            Given(new EmpiricalDistribution([1, 2])), Given(new EmpiricalDistribution([1, 3])),
            Given(new GammaDistribution(1, 2)), Given(new WeibullDistribution(1, 2)),
        ];
        foreach (CapitalModel model in models) models.Count(model.Equals).Should().Be(1);
        Given(new EmpiricalDistribution([2, 1])).Should().Be(Given(new EmpiricalDistribution([1, 2])));
        (Quick with { Execution = new() { MaxDegreeOfParallelism = 7 } }).Should().Be(Quick);
    }

    [Fact]
    public void A_weight_is_stored_and_an_old_warning_takes_that_of_its_code()
    {
        ModelWarning mark = new(WarningCodes.NoEvidence, "Stated.") { Weight = WarningWeight.Caution };
        string json = (Plain.Value with { CapitalWarning = mark, Warnings = [mark] }).ToJson();
        JsonNode old = JsonNode.Parse(json)!;
        ((string?)old["warnings"]![0]!["weight"]).Should().Be("caution");
        old["warnings"]![0]!.AsObject().Remove("weight");
        old["capitalWarning"]!.AsObject().Remove("weight");

        Weights(json).Should().Be((WarningWeight.Caution, WarningWeight.Caution));
        Weights($"{old}").Should().Be((WarningWeight.Note, WarningWeight.Grave));

        static (WarningWeight, WarningWeight) Weights(string json) =>
            (CapitalRecord.Parse(json).Warnings[0].Weight, CapitalRecord.Parse(json).CapitalWarning!.Weight);
    }

    private static string Fixture(string file) =>
        File.ReadAllText(Path.Combine(TestData.RepositoryRoot, "tests", "OpRisk.Reporting.Tests", "Fixtures", file));

    private static JsonNode Json(CapitalModel settings) => JsonNode.Parse((Plain.Value with { Settings = settings }).ToJson())!;

    private static void ShouldBeEqual(object? first, object? second)
    {
        if (first is IDictionary entries) ShouldBeEqual(entries.Values, ((IDictionary)second!).Values);
        else if (first is IEnumerable items and not string)
        {
            foreach ((object one, object other) in items.Cast<object>().Zip(((IEnumerable)second!).Cast<object>()))
                ShouldBeEqual(one, other);
        }
        else if (first?.GetType().GetMethod("<Clone>$") is not null)
        {
            first.Equals(second).Should().BeTrue("{0} must compare by value; Structure.Equal does", first.GetType());
            first.GetHashCode().Should().Be(second!.GetHashCode());
            foreach (PropertyInfo input in Structure.InputsOf(first.GetType()))
                ShouldBeEqual(input.GetValue(first), input.GetValue(second));
        }
    }
}
