using CsCheck;
using OpRisk.Capital;

namespace OpRisk.Tests.Capital;

/// <summary>What a risk manager takes for granted of the recommended model, on invented banks.</summary>
public class CommonSenseTests
{
    private const int Cases = 30;

    private static readonly AveragedSeverity Averaged = AveragedSeverity.Recommended;

    private static readonly CapitalModel Model = Banks.BareRecommended with
    {
        Window = ObservationWindow.CalendarYears(2015, 2024),
        Aggregator = new FftAggregator { MatchVariance = true, Tolerance = 1e-3 },
        CopulaYears = 1000,
    };

    private static readonly Gen<Bank> AnyBank =
        Gen.Select(Gen.Int[0, 1_000_000], Gen.Int[0, 17], OneOf(1, 3, 7), OneOf(60, 300, 3000), Bank.Of);

    private static readonly Gen<Bank> BankWithABusyCell =
        AnyBank.Where(bank => bank.Events.Count(loss => loss.Cell == "C0") >= 100);

    /// <summary>Up to 1.9% of the money, in 30 to 3,000 losses, dated in one year or spread over all.</summary>
    private static readonly Gen<SmallLosses> AnySmallLosses = Gen.Select(
        Gen.Double[0.002, 0.019], Property.LogUniform(30, 3000), OneOf<int?>(2015, 2024, null), Gen.Double[0, 1.2],
        (share, count, year, spread) => new SmallLosses(share, (int)count, year, spread));

    [Fact]
    public void Small_losses_that_hold_under_two_percent_of_the_money_move_capital_by_under_a_fifth() =>
        Gen.Select(AnyBank, AnySmallLosses).ForAll(
            pair =>
            {
                // So many that they are a tenth of the smallest loss, as fees and refunds are.
                double money = pair.Item2.Share * pair.Item1.Events.Sum(loss => loss.Amount);
                SmallLosses fees = pair.Item2 with { Count = (int)Math.Clamp(10 * money / Invented.Threshold, 30, 100_000) };
                pair.Item1.ChangeWith(fees.Beside(pair.Item1, _ => "C0")).Should().BeInRange(0.8, 1.2);
            },
            Cases);

    // The rules' limits are not guaranteed where the added losses are as large as a cell's own, or the cell is thin.
    [Fact]
    public void Losses_of_any_size_and_cells_of_any_size_break_those_limits_in_at_most_one_case_in_twenty()
    {
        List<bool> held = [];
        Gen.Select(AnyBank, AnySmallLosses, Gen.Int[0, 3652]).ForAll(
            each =>
            {
                held.Add(each.Item1.ChangeWith(each.Item2.Beside(each.Item1, _ => "C0")) is > 0.8 and < 1.2);
                held.Add(each.Item1.ChangeWith([each.Item1.OrdinaryLoss(each.Item3)]) is > 0.9 and < 1.1);
            },
            Cases);

        held.Count(holds => !holds).Should().BeLessThanOrEqualTo(held.Count / 20);
    }

    [Fact]
    public void Cells_that_hold_under_two_percent_of_the_money_raise_capital_by_under_a_fifth_and_hardly_lower_it() =>
        Gen.Select(AnyBank, AnySmallLosses, Gen.Int[1, 20]).ForAll(
            each =>
            {
                SmallLosses small = each.Item2 with { Count = Math.Max(each.Item2.Count, 30 * each.Item3) };
                each.Item1.ChangeWith(small.Beside(each.Item1, i => $"Fees {i % each.Item3}")).Should().BeInRange(0.9, 1.2);
            },
            Cases);

    [Fact]
    public void One_more_ordinary_loss_moves_capital_by_under_a_tenth() =>
        Gen.Select(BankWithABusyCell, Gen.Int[0, 3652]).ForAll(
            pair => pair.Item1.ChangeWith([pair.Item1.OrdinaryLoss(pair.Item2)]).Should().BeInRange(0.9, 1.1), Cases);

    [Fact]
    public void A_new_largest_loss_does_not_lower_capital() =>
        Gen.Select(AnyBank, Property.LogUniform(1.001, 100), Gen.Int[0, 3652]).ForAll(
            each =>
            {
                LossEvent largest = each.Item1.Events.MaxBy(loss => loss.Amount);
                LossEvent larger = largest with { Date = Day(each.Item3), Amount = each.Item2 * largest.Amount };
                each.Item1.ChangeWith([larger]).Should().BeGreaterThan(0.97);
            },
            Cases);

    [Fact]
    public void A_heavier_prior_does_not_lower_capital() =>
        Gen.Select(AnyBank, Property.LogUniform(0.05, 1.5), Property.LogUniform(1.05, 2)).ForAll(
            each =>
            {
                double Under(double heaviness) => (Model with { Defaults = WithPrior(heaviness) }).Run(each.Item1.Events).Capital;
                Under(each.Item2 * each.Item3).Should().BeGreaterThan(0.97 * Under(each.Item2));
            },
            Cases);

    [Fact]
    public void Amounts_that_grow_give_more_capital_than_the_same_amounts_shuffled() =>
        BankWithABusyCell.ForAll(
            bank =>
            {
                double[] amounts = [.. bank.Events.Select(loss => loss.Amount * Math.Pow(1.2, loss.Date.Year - 2015))];
                LossEvent[] growing = [.. bank.Events.Zip(amounts, (loss, amount) => loss with { Amount = amount })];
                DateOnly[] dates = [.. growing.Select(loss => loss.Date)];
                new Random(bank.Seed).Shuffle(dates);
                Model.Run(growing).Capital.Should()
                    .BeGreaterThan(Model.Run(growing.Zip(dates, (loss, date) => loss with { Date = date })).Capital);
            },
            Cases);

    private static Gen<T> OneOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    private static DateOnly Day(int number) => new DateOnly(2015, 1, 1).AddDays(number);

    private static CellSettings WithPrior(double heaviness) => CellSettings.Recommended with
    {
        Severity = Averaged with { Prior = Averaged.Prior with { Heaviness = heaviness } },
    };

    /// <summary>An index of 16 or more is a lopsided bank.</summary>
    private sealed record Bank(int Seed, int Index, int Cells, int Losses)
    {
        public LossEvent[] Events { get; } = Invent(new(Seed), Index, Cells, Losses);

        public static Bank Of(int seed, int index, int cells, int losses) => new(seed, index, cells, losses);

        /// <summary>Capital with some more losses, over capital without them.</summary>
        public double ChangeWith(LossEvent[] more) => Model.Run([.. Events, .. more]).Capital / Model.Run(Events).Capital;

        /// <summary>A loss just above the first cell's median.</summary>
        public LossEvent OrdinaryLoss(int day)
        {
            double[] amounts = [.. Events.Where(loss => loss.Cell == "C0").Select(loss => loss.Amount).Order()];
            return new(Day(day), "C0", 1.03 * amounts[amounts.Length / 2]);
        }

        private static LossEvent[] Invent(Random random, int index, int cells, int losses) =>
            Invented.Events(random, index < 16 ? Invented.Bank(random, index, cells, losses) : Invented.LopsidedBank(random));
    }

    private sealed record SmallLosses(double Share, int Count, int? Year, double Spread)
    {
        public LossEvent[] Beside(Bank bank, Func<int, string> cellOf)
        {
            var random = new Random(Count);
            double[] sizes = new double[Count];
            new OpRisk.Distributions.LogNormalDistribution(0, Spread + 0.01).Samples(random, sizes);
            double scale = Share * bank.Events.Sum(loss => loss.Amount) / sizes.Sum();
            DateOnly Date() => Year is { } year ? new DateOnly(year, 1, 1).AddDays(random.Next(365)) : Day(random.Next(3653));
            return [.. sizes.Select((size, i) => new LossEvent(Date(), cellOf(i), scale * size))];
        }
    }
}
