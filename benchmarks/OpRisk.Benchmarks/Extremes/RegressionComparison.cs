using System.Globalization;
using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Benchmarks.Extremes;

/// <summary>GEV and GPD fits with covariates. No peer may find a higher likelihood.</summary>
internal sealed class RegressionComparison : IComparison
{
    private const double Target = 20;

    public string Name => "regressions";

    public IEnumerable<ComparisonRow> Run()
    {
        double[] losses = Inputs.Column("danish-fire.csv", "total"), time = Time(losses.Length);
        DateOnly[] dates =
            [.. Inputs.Text("danish-fire.csv", "date").Select(text => DateOnly.Parse(text, CultureInfo.InvariantCulture))];
        double[] monthly = BlockMaxima.Of(dates, losses, BlockLength.Month).ToArray();
        double[] season = [.. monthly.Select((_, month) => double.CosPi(month / 6.0))];
        yield return Gev("65 sea levels, a trend", Inputs.Column("port-pirie.csv", "sea_level"), Time(65));
        yield return Gev("132 monthly maxima, a trend", monthly, Time(monthly.Length));
        yield return Gev("132 monthly maxima, a trend and a season", monthly, Time(monthly.Length), season);
        yield return Gev("2,000 maxima, a trend", Inputs.Draw(new GevDistribution(10, 2, 0.3), 2000, seed: 1), Time(2000));

        var gpd = new GpdRegression(threshold: 3) { Scale = [new("time", time)] };
        yield return new(
            "GPD regression, 532 exceedances, a trend", Timed.Measure(() => [gpd.Fit(losses).LogLikelihood]),
            "R evd `dgpd` and `optim`", Peer.R("evd", "extremes.R", "evd-gpd-scale", losses, [gpd.Threshold], time), Target,
            Agreement.AtLeast(1e-9));
    }

    private static double[] Time(int count) => [.. Enumerable.Range(0, count).Select(i => (i / (count - 1.0)) - 0.5)];

    private static ComparisonRow Gev(string work, double[] maxima, params double[][] covariates)
    {
        var regression = new GevRegression { Location = [.. covariates.Select((values, i) => new Covariate($"x{i}", values))] };
        return new(
            $"GEV regression, {work}", Timed.Measure(() => [regression.Fit(maxima).LogLikelihood]), "R evd `fgev`",
            Peer.R("evd", "extremes.R", "evd-nsloc", [maxima, .. covariates]), Target, Agreement.AtLeast(1e-9));
    }
}
