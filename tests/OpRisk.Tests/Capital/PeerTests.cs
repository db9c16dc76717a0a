using CsCheck;
using OpRisk.Capital;
using OpRisk.Distributions;
using static OpRisk.Tests.Capital.Banks;

namespace OpRisk.Tests.Capital;

public class PeerTests
{
    private static readonly TruncatedDistribution Heavy = new(new GpdDistribution(0, 20_000, 0.9), 10_000);
    private static readonly TruncatedDistribution Light = new(new LogNormalDistribution(10, 1), 10_000);
    private static readonly double[] HeavyLosses = Quantiles(Heavy, 20_000);
    private static readonly PeerTail HeavyPeers = PeerTail.Fit(HeavyLosses, 10_000);
    private static readonly CapitalModel Alone = BareRecommended with { Window = ObservationWindow.CalendarYears(2015, 2024) };

    [Fact]
    public void Like_peers_bring_a_thin_cell_nearer_to_the_truth_and_the_interval_holds_it()
    {
        double truth = new FftAggregator().Aggregate(new PoissonFrequency(30), Heavy).ValueAtRisk(0.999);
        CapitalResult[] results =
            [.. Enumerable.Range(0, 20).Select(seed => (With(HeavyPeers) with { Replicates = 100 }).Run(Sample(Heavy, seed)))];
        double Error(Func<CapitalResult, double> capital) =>
            results.Average(result => Math.Abs(Math.Log(capital(result) / truth)));

        Error(result => result.Capital).Should().BeLessThan(0.6 * Error(result => result.CapitalWithoutPeers!.Value));
        results.Count(result => result.CapitalInterval is var (lower, upper, _) && lower < truth && truth < upper).Should()
            .BeGreaterThan(16);
    }

    [Fact]
    public void A_cell_shows_the_peers_share_and_its_VaR_without_them()
    {
        LossEvent[] events = Sample(Heavy, 1);
        CellCapital cell = With(HeavyPeers).Run(events).Cells[0];
        cell.Peers!.ValueAtRiskWithoutPeers.Should().BeRelativelyClose(Alone.Run(events).Capital, 2e-3);
        (cell.Peers.Share + cell.Averaging!.OwnDataShare + cell.Averaging.PriorShare).Should().BeApproximately(1, 1e-12);
    }

    [Fact]
    public void Peers_that_the_cell_contradicts_lose_their_say()
    {
        (IDistribution Own, PeerTail Peers)[] pairs =
            [(Light, HeavyPeers), (Heavy, PeerTail.Fit(Quantiles(Light, 20_000), 10_000))];
        foreach ((IDistribution own, PeerTail peers) in pairs)
        {
            CapitalResult result = With(peers).Run(Events("A", Quantiles(own, 1000)));
            result.Capital.Should().BeRelativelyClose(result.CapitalWithoutPeers!.Value, 0.1);
            result.Warnings.Should().Contain(warning => warning.Code == WarningCodes.UnlikePeers);
        }
    }

    [Fact]
    public void Light_peers_cannot_hide_a_loss_that_happened()
    {
        CapitalResult result =
            With(PeerTail.Fit(Quantiles(Light, 20_000), 10_000)).Run(Events("A", [.. Quantiles(Light, 300), 5e7]));
        result.Capital.Should().BeRelativelyClose(result.CapitalWithoutPeers!.Value, 0.1);
    }

    [Fact]
    public void The_peers_number_of_years_changes_nothing() => Gen.Int[1, 40].ForAll(
        years =>
        {
            IEnumerable<LossEvent> dated =
                HeavyLosses.Select((amount, i) => new LossEvent(new(2024 - (i % years), 1, 1), "A", amount));
            PeerTail.Fit(dated, 10_000).Should().Be(HeavyPeers);
        },
        cases: 4);

    [Fact]
    public void Peers_in_another_unit_are_questioned_and_not_used() => Gen.Int[0, 10_000].ForAll(
        seed =>
        {
            var random = new Random(seed);
            IDistribution severity = Invented.Severity(random, seed % 8, random.NextDouble());
            LossEvent[] events = Sample(severity, seed);
            foreach (double unit in (double[])[1e-3, 1, 1e3])
            {
                CapitalResult result = With(PeerTail.Fit([.. Quantiles(severity, 3000).Select(loss => unit * loss)])).Run(events);
                result.Warnings.Any(warning => warning.Code == WarningCodes.PeersInOtherUnit).Should().Be(unit != 1);
                if (unit != 1) result.Capital.Should().Be(Alone.Run(events).Capital);
            }
        },
        cases: 8);

    [Fact]
    public void A_change_of_unit_in_both_changes_only_the_unit()
    {
        LossEvent[] events = Sample(Heavy, 2);
        CapitalModel inThousands = With(PeerTail.Fit([.. HeavyLosses.Select(loss => loss / 1000)], 10));
        inThousands.Run(events.Select(loss => loss with { Amount = loss.Amount / 1000 })).Capital
            .Should().BeRelativelyClose(With(HeavyPeers).Run(events).Capital / 1000, 1e-4);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(30)]
    public void Peers_that_record_only_large_losses_still_shape_a_thin_cells_tail_and_forecast(int losses)
    {
        PeerTail large = PeerTail.Fit(Quantiles(new GpdDistribution(5e5, 2e5, 0.3), 3000), 5e5);
        LossEvent[] events = Events("A", Quantiles(Heavy, losses));
        (CapitalResult with, CapitalResult without) = ((With(large) with { Replicates = 50 }).Run(events), Alone.Run(events));
        with.Cells[0].Peers!.Share.Should().BeGreaterThan(0.2);
        with.Capital.Should().BeInRange(0.1 * without.Capital, without.Capital);
        with.Forecast.ValueAtRisk(0.999).Should().BeLessThan(without.Forecast.ValueAtRisk(0.999));
    }

    [Fact]
    public void The_curve_holds_no_loss() => Gen.Int[50, 2000].ForAll(
        count =>
        {
            double[] losses = [.. Sample(Heavy, count, count).Select(loss => 1000 * Math.Round(loss.Amount / 1000))];
            PeerTail.Fit(losses).Curve.Amounts.Should()
                .OnlyContain(amount => !losses.Any(loss => Math.Abs(amount - loss) < 1e-3));
        },
        cases: 10);

    [Fact]
    public void Too_few_or_capped_peers_are_refused_and_another_severity_says_that_it_takes_none()
    {
        FluentActions.Invoking(() => PeerTail.Fit(HeavyLosses, 1e9)).Should().Throw<ArgumentException>()
            .WithMessage("*needs 50*");
        FluentActions.Invoking(() => PeerTail.Fit([.. HeavyLosses.Select(loss => Math.Min(loss, 1e6))]))
            .Should().Throw<ArgumentException>().WithMessage("*capped*");
        (Bare with { Defaults = new() { Peers = HeavyPeers } }).Run(Sample(Heavy, 1)).Warnings
            .Should().Contain(warning => warning.Code == WarningCodes.UnusedPeers);
    }

    [Fact]
    public void A_comparison_puts_new_peers_under_severity_and_a_what_if_keeps_them()
    {
        LossEvent[] events = Sample(Heavy, 3);
        CapitalResult result = With(HeavyPeers).Run(events);
        CapitalChange change = CapitalChange.Between(Alone.Run(events), result);
        change.Severity.Should().Be(change.Change).And.NotBe(0);
        change.Warnings.Should().Contain(warning => warning.Message.Contains("peers changed"));
        result.WhatIf(Shock.Severity(2)).Capital.Should().BeRelativelyClose(2 * result.Capital, 1e-3);
    }

    private static CapitalModel With(PeerTail peers) => Alone with { Defaults = Alone.Defaults with { Peers = peers } };

    private static LossEvent[] Sample(IDistribution severity, int seed, int count = 300)
    {
        double[] losses = new double[count];
        severity.Samples(new Random(seed), losses);
        return Events("A", losses);
    }
}
