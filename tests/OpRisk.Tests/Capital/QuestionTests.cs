using CsCheck;
using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;
using static OpRisk.Tests.Capital.Banks;

namespace OpRisk.Tests.Capital;

/// <summary>The curve, the allocation and the what-ifs of a result.</summary>
public class QuestionTests
{
    private static readonly LossEvent[] Bank =
    [
        .. Events("A", Quantiles(new GpdDistribution(10, 10, 0.5), 400)),
        .. Events("B", Quantiles(new LogNormalDistribution(4, 1.3), 80)),
    ];

    [Theory]
    [InlineData(TotalBasis.Comonotonic, 0.5)]
    [InlineData(TotalBasis.Independent, 0.5)]
    [InlineData(TotalBasis.Copula, 0.5)]
    [InlineData(TotalBasis.Copula, 2.5)]
    public void A_quantile_of_the_curve_equals_a_rerun_at_that_level(TotalBasis basis, double shape)
    {
        CellSettings[] cells =
        [
            Given(new PoissonFrequency(9), new GpdDistribution(0, 1, shape)),
            Given(new PoissonFrequency(2), new LogNormalDistribution(1, 1)),
        ];
        CapitalModel model = Known(cells) with { Basis = basis, Copula = new MultivariateGumbelCopula(2, 1.5) };
        CapitalResult result = model.Run([]);
        result.AnnualLoss.ValueAtRisk(0.999).Should().Be(result.Capital);
        foreach (double level in new[] { 0.5, 0.9, 0.99, 0.9999 })
        {
            CapitalResult rerun = (model with { Level = level }).Run([]);
            result.AnnualLoss.ValueAtRisk(level).Should().BeRelativelyClose(rerun.Capital, 5e-3);
            result.AnnualLoss.ExpectedShortfall(level).Should().BeRelativelyClose(rerun.Totals.On(basis).ExpectedShortfall, 5e-3);
            result.Cell("B").AnnualLoss.ValueAtRisk(level).Should().Be(rerun.Cell("B").ValueAtRisk);
            result.AnnualLoss.Survival(rerun.Capital)
                .Should().BeRelativelyClose(1 - level, basis == TotalBasis.Copula ? 0.11 : 1e-4);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    [InlineData(40)]
    public void The_survival_of_geometric_counts_of_exponential_losses_has_its_closed_form(double amount) =>
        new FftAggregator().Aggregate(new NegativeBinomialFrequency(3, 1), new GammaDistribution(1, 1)).Survival(amount)
            .Should().BeRelativelyClose(0.75 * Math.Exp(-amount / 4), 2e-5);

    [Fact]
    public void Shocks_to_one_cell_multiply()
    {
        CapitalResult result = Known(Given(new NegativeBinomialFrequency(0.5, 1), new GammaDistribution(1, 1))).Run([]);
        CapitalResult shocked = result.WhatIf(Shock.Frequency(2), Shock.Severity(5), Shock.Frequency(3), Shock.Severity(7));

        shocked.AnnualLoss.ExpectedLoss.Should().BeRelativelyClose(0.5 * 2 * 3 * 5 * 7, 1e-9);
    }

    [Fact]
    public void The_cells_shares_add_up_to_the_capital_on_every_basis_with_any_insurance()
    {
        Gen<Insurance?> cover = Gen.Int[0, 2].Select(i => new Insurance?[] { null, new(50, 100), new(10, 1e6) }[i]);
        Gen.Select(Gen.Enum<TotalBasis>(), cover).ForAll(
            choice =>
            {
                var cells = new Dictionary<string, CellSettings> { ["A"] = new() { Insurance = choice.Item2 } };
                CapitalResult result = (Bare with { Basis = choice.Item1, Cells = cells }).Run(Bank);
                result.Cells.Sum(cell => cell.AllocatedCapital).Should().BeRelativelyClose(result.Capital, 1e-12);
                if (choice.Item1 == TotalBasis.Comonotonic)
                    result.Cell("B").AllocatedCapital.Should().Be(result.Cell("B").ValueAtRisk);
            },
            cases: 24);
    }

    [Fact]
    public void Independent_cells_with_one_severity_share_in_the_ratio_of_their_rates()
    {
        var severity = new GammaDistribution(2, 1);
        CapitalModel model = Known(Given(new PoissonFrequency(30), severity), Given(new PoissonFrequency(10), severity));
        CapitalResult result = (model with { Basis = TotalBasis.Independent, CopulaYears = 1_000_000 }).Run([]);
        result.Cell("A").AllocatedCapital.Should().BeRelativelyClose(0.75 * result.Capital, 0.015);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Doubled_losses_double_the_capital_and_both_ends_of_its_interval(bool recommended)
    {
        CapitalModel model = recommended ? BareRecommended : Bare;
        CapitalResult result = (model with { Replicates = 30, Basis = TotalBasis.Copula }).Run(Bank);
        CapitalResult doubled = result.WhatIf(Shock.Severity(2));
        doubled.Capital.Should().BeRelativelyClose(2 * result.Capital, 1e-6);
        doubled.CapitalInterval!.Value.Lower.Should().BeRelativelyClose(2 * result.CapitalInterval!.Value.Lower, 1e-5);
        doubled.CapitalInterval!.Value.Upper.Should().BeRelativelyClose(2 * result.CapitalInterval!.Value.Upper, 1e-5);
        doubled.WhatIf(Shock.Severity(0.5)).Capital.Should().Be(result.Capital);
    }

    [Fact]
    public void A_what_if_equals_a_run_on_the_shocked_distributions()
    {
        CellSettings Cell(double rate, double mu) =>
            Given(new NegativeBinomialFrequency(rate, 4), new LogNormalDistribution(mu, 2)) with { LossCap = 900 };
        var cover = new Insurance(20, 50);
        CapitalResult shocked = Known(Cell(5, 0), Cell(8, 1)).Run([])
            .WhatIf(Shock.Frequency(1.5, "A"), Shock.Severity(3, "B"), Shock.Insurance(cover, "A"));
        CapitalResult byHand = Known(Cell(7.5, 0) with { Insurance = cover }, Cell(8, 1 + Math.Log(3))).Run([]);
        shocked.Capital.Should().BeRelativelyClose(byHand.Capital, 2e-5);
        shocked.Settings.Run([]).Capital.Should().Be(shocked.Capital);
    }

    [Fact]
    public void One_more_loss_equals_a_run_with_it()
    {
        CapitalModel model = BareRecommended with { Replicates = 20, Basis = TotalBasis.Copula };
        CapitalResult result = model.Run(Bank);
        CapitalResult rerun = model.Run([.. Bank, new(result.Window.End, "B", 50_000)]);
        CapitalResult shocked = result.WhatIf(Shock.ExtraLoss(50_000, "B"));
        (shocked.Capital, shocked.CapitalInterval, shocked.Events)
            .Should().Be((rerun.Capital, rerun.CapitalInterval, Bank.Length + 1));
        result.Invoking(fitted => fitted.WhatIf(Shock.Frequency(2, "b")))
            .Should().Throw<ArgumentException>().WithMessage("*'b'*");
    }

    [Fact]
    public void A_stored_window_that_drops_the_new_quarter_is_said_beside_the_capital()
    {
        CapitalModel stored = Bare with { Window = ObservationWindow.CalendarYears(2015, 2024) };
        stored.Run([.. Bank, new(new(2014, 3, 1), "A", 30)])
            .GraveWarnings.Codes().Should().NotContain(WarningCodes.OutsideWindow);
        stored.Run([.. Bank, new(new(2025, 3, 1), "A", 30)]).CapitalWarning!.Message
            .Should().Contain("ends on 2024-12-31, so 1 later event");
    }
}
