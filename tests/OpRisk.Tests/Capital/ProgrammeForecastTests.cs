using OpRisk.Capital;
using OpRisk.Distributions;
using static OpRisk.Tests.Capital.Banks;

namespace OpRisk.Tests.Capital;

public class ProgrammeForecastTests
{
    private static readonly double[] Amounts = Quantiles(new GpdDistribution(1, 3, 0.4), 300);
    private static readonly LossEvent[] Losses = [.. Events("A", Amounts), .. Events("B", Amounts[1..])];

    [Fact]
    public void The_forecast_keeps_the_stated_rates_of_scenarios_with_data_and_without()
    {
        Scenario risk = new([new(1e5, 100)]) { MaximumLoss = 1e5 };
        var cells = new Dictionary<string, CellSettings>
        {
            ["A"] = BareRecommended.Defaults with { Scenarios = [risk, risk] },
            ["C"] = BareRecommended.Defaults with { Scenarios = [risk] },
        };

        AnnualLoss forecast = (BareRecommended with { Cells = cells, Basis = TotalBasis.Independent }).Run(Losses).Forecast;

        forecast.Survival(9e4).Should().BeRelativelyClose(1 - Math.Exp(-0.03), 0.02);
    }

    [Fact]
    public void The_forecast_follows_the_matrix_and_stays_gross_of_policies()
    {
        static double ForecastOf(CapitalModel model) => model.Run(Losses).Forecast.ValueAtRisk(0.99);
        static CapitalModel With(double rho) => BareRecommended with { Correlations = new(["A", "B"], [[1, rho], [rho, 1]]) };

        ForecastOf(With(0.95)).Should().BeGreaterThan(1.1 * ForecastOf(With(0)));
        ForecastOf(With(0) with { Policies = [new("Bond", ["A"]) { AnnualLimit = 100 }] }).Should().Be(ForecastOf(With(0)));
    }
}
