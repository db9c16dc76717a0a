using System.Text.Json.Nodes;
using CsCheck;
using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.Extremes;
using static OpRisk.Reporting.Tests.QuickRun;

namespace OpRisk.Reporting.Tests;

public class StoredFitTests
{
    private static readonly LogNormalDistribution LogNormal = new(0.5, 1.4);

    [Fact]
    public void A_users_fit_comes_back_as_the_same_distribution_whatever_its_label()
    {
        var tapered = new TruncatedDistribution(LogNormal, 0, 30);
        CapitalRecord record = Stored(new() { Severity = new Labelled(tapered) }, Danish);

        record.ToSnapshot().Cells[0].Severity.Model.Should().BeOfType<TruncatedDistribution>().Which.Upper.Should().Be(30);
        RebuiltValueAtRisk(record).Should().BeRelativelyClose(record.Capital, 1e-12);
        AsRelease11(record).Invoking(old => old.ToSnapshot())
            .Should().Throw<ArgumentException>().WithMessage("*'Building' rests on custom code (lognormal with a taper)*");
    }

    [Fact]
    public void A_users_own_distribution_or_sample_is_refused()
    {
        IDistribution imported = new MathNet.Numerics.Distributions.InverseGamma(3, 1).ToOpRisk();
        IDistribution[] severities = [imported, new TruncatedDistribution(imported, 0, 30), new EmpiricalDistribution([1, 2, 9])];
        foreach (IDistribution severity in severities)
        {
            Stored(new() { Severity = new Labelled(severity) }, Danish).Invoking(record => record.ToSnapshot())
                .Should().Throw<ArgumentException>().WithMessage("*rests on custom code*");
        }
    }

    [Fact]
    public void A_users_frequency_is_stored_and_never_guessed_from_an_old_record()
    {
        CapitalRecord record = Stored(new() { Frequency = new Doubled() }, Danish);

        record.ToSnapshot().Cells[0].Frequency.Should().BeOfType<PoissonFrequency>().Which.Mean.Should().Be(record.Cells[0].Rate);
        AsRelease11(record).Invoking(old => old.ToSnapshot()).Should().Throw<ArgumentException>().WithMessage("*custom code*");
    }

    [Fact]
    public void A_given_sample_and_a_fixed_fee_come_back_exactly()
    {
        CapitalRecord given = Stored(new() { Severity = new FixedSeverity(new EmpiricalDistribution([1, 2, 90])) }, Danish);
        CapitalRecord fees = Stored(new(), Danish.Select(loss => loss with { Amount = 25 }));

        RebuiltValueAtRisk(given).Should().BeRelativelyClose(given.Capital, 1e-12);
        RebuiltValueAtRisk(fees).Should().BeRelativelyClose(fees.Capital, 1e-9);
    }

    [Fact]
    public void Groups_keep_VaR_whatever_the_size_and_spread_of_the_body() =>
        Gen.Select(Property.LogUniform(40, 20_000), Gen.Double[0.1, 2.5], Gen.Int[10, 30], Gen.Bool).ForAll(
            bank =>
            {
                (double count, double sigma, int exceedances, bool isCapped) = bank;
                LossEvent[] events = Losses((int)count, sigma);
                CapitalRecord record = Stored(
                    new()
                    {
                        Severity = new SplicedSeverity { ThresholdRule = new FixedThreshold(events[exceedances].Amount) },
                        LossCap = isCapped ? events[events.Length / 4].Amount : null,
                    },
                    events);
                RebuiltValueAtRisk(record).Should().BeRelativelyClose(record.Capital, isCapped ? 5e-4 : 1e-4);
            },
            cases: 40);

    [Fact]
    public void A_body_of_400_000_losses_takes_a_few_kilobytes_and_shows_no_event()
    {
        LossEvent[] events = Losses(400_000, sigma: 2);
        var spliced = new SplicedSeverity { ThresholdRule = new FixedThreshold(events[50].Amount) };
        CapitalRecord record = Stored(new() { Severity = spliced }, events);
        string json = record.ToJson();

        json.Length.Should().BeLessThan(20_000);
        JsonNode.Parse(json)!["cells"]![0]!["fittedSeverity"]!["body"]!.Numbers("counts")
            .Should().OnlyContain(count => count >= 3);
        RebuiltValueAtRisk(record).Should().BeRelativelyClose(record.Capital, 1e-4);
    }

    [Theory]
    [InlineData(2_000_000_000, "*over 100,000,000 losses*")]
    [InlineData(0, "*positive count*")]
    public void A_damaged_group_is_refused(int count, string message)
    {
        JsonNode json = JsonNode.Parse(Stored(new(), Danish).ToJson())!;
        json["cells"]![0]!["fittedSeverity"]!["body"]!["counts"]![0] = count;
        FluentActions.Invoking(() => CapitalRecord.Parse($"{json}")).Should().Throw<FormatException>().WithMessage(message);
    }

    /// <summary>The record without the distributions that release 1.1 did not store.</summary>
    internal static CapitalRecord AsRelease11(CapitalRecord record) => record with
    {
        Cells =
        [
            .. record.Cells.Select(cell => cell with
            {
                FittedFrequency = null,
                FittedSeverity = cell.Averaging is null ? null : cell.FittedSeverity,
                GroundUpSeverity = null,
            }),
        ],
    };

    private static CapitalRecord Stored(CellSettings settings, IEnumerable<LossEvent> events) =>
        CapitalRecord.Parse(CapitalRecord.Of((Quick with { Defaults = settings }).Run(events)).ToJson());

    private static double RebuiltValueAtRisk(CapitalRecord record) =>
        CapitalChange.Between(record, record).Cells.Sum(cell => cell.After!.Value);

    /// <summary>Ten years of lognormal quantiles, from the largest.</summary>
    private static LossEvent[] Losses(int count, double sigma)
    {
        var severity = new LogNormalDistribution(9, sigma);
        return
        [
            .. from i in Enumerable.Range(0, count)
               select new LossEvent(new(2015 + (i % 10), 1 + (i % 12), 1), "All", severity.InverseSurvival((i + 0.5) / count)),
        ];
    }

    private sealed class Labelled(IDistribution model) : ISeverityEstimator
    {
        public SeverityFit Fit(ReadOnlySpan<double> losses, double collectionThreshold = 0) => new()
        {
            Method = "lognormal with a taper",
            Model = model,
            SampleSize = losses.Length,
            Parameters = [new("Mu", LogNormal.Mu), new("Sigma", LogNormal.Sigma)],
        };
    }

    private sealed class Doubled : IFrequencyEstimator
    {
        public FitResult<IFrequency> Fit(ReadOnlySpan<int> counts, ReadOnlySpan<double> years = default) =>
            new() { Model = new PoissonFrequency(2 * counts.ToArray().Average()), SampleSize = counts.Length };
    }
}
