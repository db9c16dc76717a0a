using OpRisk.Capital;
using OpRisk.Distributions;
using static OpRisk.Reporting.Tests.QuickRun;

namespace OpRisk.Reporting.Tests;

public class RecordComparisonTests
{
    private static readonly Dictionary<string, CellSettings> Kinds = new()
    {
        ["averaged"] = CapitalModel.Recommended.Defaults,
        ["spliced"] = new(),
        ["capped and insured"] = new() { LossCap = 300, Insurance = new(10, 20), SeverityFactor = 1.5 },
        ["floored"] = new() { Floor = [new(400, 50)] },
        ["grossed up"] =
            new() { Severity = new SplicedSeverity { Body = SeverityFamily.LogNormal }, CollectionThreshold = 1, GrossUp = true },
        ["thin"] = new() { CollectionThreshold = 12, Frequency = new DispersionRule() },
        ["Burr"] = new() { Severity = new ParametricSeverity(SeverityFamily.Burr) },
        ["Weibull"] = new()
        {
            Severity = new ParametricSeverity(SeverityFamily.Weibull),
            Frequency = new NegativeBinomialMaximumLikelihood(),
        },
        ["Gamma"] = new() { Severity = new ParametricSeverity(SeverityFamily.Gamma) },
        ["exponential"] = new() { Severity = new ParametricSeverity(SeverityFamily.Exponential), CollectionThreshold = 2 },
        ["stable"] = new() { Severity = new StableSeverity(NegativeMassRule.Condition) },
    };

    private static CapitalRecord Released => CapitalRecord.Load(Path.Combine(
        TestData.RepositoryRoot, "tests", "OpRisk.Reporting.Tests", "Fixtures", "release-1.0", "danish-default.json"));

    public static TheoryData<string> KindNames => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(KindNames))]
    public void Two_records_split_as_their_results_do(string kind)
    {
        CapitalModel model = Quick with { Defaults = Kinds[kind] };
        CapitalResult before = model.Run(Danish.Where(loss => loss.Date.Year < 1990));
        CapitalResult after = model.Run(Danish);
        var exact = CapitalChange.Between(before, after);

        // Only an empirical body is not stored whole. An old record has just its mean, which a floor hides.
        ShouldSplitAlike(Stored, kind is "spliced" or "capped and insured" or "floored" ? 1e-4 : 1e-7);
        ShouldSplitAlike(
            result => StoredFitTests.AsRelease11(Stored(result)),
            kind switch { "spliced" or "capped and insured" => 1e-3, "floored" => 5e-3, _ => 1e-7 });

        void ShouldSplitAlike(Func<CapitalResult, CapitalRecord> store, double share)
        {
            var stored = CapitalChange.Between(store(before), store(after));
            stored.Frequency.Should().BeApproximately(exact.Frequency, share * after.Capital);
            stored.Severity.Should().BeApproximately(exact.Severity, share * after.Capital);
            (stored.Change, stored.Dependence, stored.Settings).Should().Be((exact.Change, 0, 0));
            stored.Warnings.Select(warning => warning.Code).Should().NotContain(WarningCodes.RoughAttribution);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_record_of_release_1_0_shows_a_change_of_settings_as_that_alone(bool isStored)
    {
        CapitalResult later = (Quick with { Level = 0.99 }).Run(Danish);
        var change = CapitalChange.Between(Released, isStored ? Stored(later) : later);
        (change.Frequency, change.Severity, change.Dependence, change.Settings).Should().Be((0, 0, 0, change.Change));
        change.Cells.Single(cell => cell.Name == "Building").Before!.Value
            .Should().BeRelativelyClose(Released.Cells[0].ValueAtRisk, 1e-3);
        change.Unit.Should().Be("million DKK");
    }

    [Fact]
    public void From_release_1_0_to_the_recommended_model_only_frequency_and_severity_move()
    {
        var recommended = CapitalModel.Recommended with { Replicates = 0, CopulaYears = 10_000, IncludeSensitivity = false };
        var change = CapitalChange.Between(Released, Stored(recommended.Run(Danish)));
        (change.Dependence, change.Settings).Should().Be((0, 0));
        change.Warnings.Select(warning => warning.Code).Should().Equal(WarningCodes.UnlikeRuns, WarningCodes.UnlikeRuns);
    }

    [Fact]
    public void Records_in_different_units_or_with_custom_code_are_refused_with_the_reason()
    {
        CapitalResult result = Quick.Run(Danish);
        CapitalRecord In(string unit) => CapitalRecord.Of(result, new() { Name = "losses", Unit = unit });
        FluentActions.Invoking(() => CapitalChange.Between(In("EUR"), In("thousand EUR")))
            .Should().Throw<ArgumentException>().WithMessage("*'EUR'*'thousand EUR'*");

        IDistribution imported = new MathNet.Numerics.Distributions.InverseGamma(3, 1).ToOpRisk();
        CellSettings own = new() { Severity = new FixedSeverity(imported) };
        FluentActions.Invoking(() => CapitalChange.Between(Stored((Quick with { Defaults = own }).Run(Danish)), result))
            .Should().Throw<ArgumentException>().WithMessage("*'Building' rests on custom code*");
    }

    [Fact]
    public void A_result_and_its_record_do_not_differ()
    {
        CapitalResult result = Quick.Run(Danish);
        CapitalChange.Between(Stored(result), result).Cells.Should().OnlyContain(cell => cell.Change == 0 && cell.Severity == 0);
    }

    [Fact]
    public void A_cell_is_followed_through_a_change_of_case_with_its_settings()
    {
        CapitalRecord Run(string name) => Stored(
            (Quick with { Cells = new Dictionary<string, CellSettings> { [name] = new() { LossCap = 50 } } })
            .Run(Danish.Select(loss => loss with { Cell = loss.Cell.Replace("Profits", name) })));
        (CapitalRecord before, CapitalRecord after) = (Run("Lost profits"), Run("LOSTPROFITS"));

        CapitalChange.Between(before, after).Cells.Select(cell => (cell.Name, cell.Change))
            .Should().BeEquivalentTo([("Building", 0.0), ("Contents", 0.0), ("LOSTPROFITS", 0.0)]);
        after.ChangesSince(before).Should().HaveCount(3).And.OnlyContain(cell => cell.ValueAtRiskChange == 0);
    }

    [Fact]
    public void Two_spellings_stay_apart_when_a_run_has_both()
    {
        CapitalRecord one = Stored(Quick.Run(Danish));
        CapitalRecord both =
            Stored(Quick.Run(Danish.Select(loss => loss with { Cell = loss.Cell.Replace("Profits", "BUILDING") })));

        foreach ((CapitalRecord before, CapitalRecord after) in new[] { (one, both), (both, one) })
        {
            CapitalChange.Between(before, after).Cells.Where(cell => cell.Change != 0).Select(cell => cell.Name)
                .Should().BeEquivalentTo("Profits", "BUILDING");
            after.ChangesSince(before).Where(cell => cell.ValueAtRiskChange != 0).Select(cell => cell.Name)
                .Should().Equal("BUILDING", "Profits");
        }
    }

    private static CapitalRecord Stored(CapitalResult result) => CapitalRecord.Parse(CapitalRecord.Of(result).ToJson());
}
