using System.Globalization;
using OpRisk.Extremes;

namespace OpRisk.Benchmarks.Extremes;

/// <summary>Maximum-likelihood fits of the Danish losses. No peer may find a higher likelihood.</summary>
internal sealed class ExtremeFitComparison : IComparison
{
    public string Name => "extremes";

    public IEnumerable<ComparisonRow> Run()
    {
        double[] losses = Inputs.Column("danish-fire.csv", "total"), threshold = [10];
        DateOnly[] dates =
            [.. Inputs.Text("danish-fire.csv", "date").Select(text => DateOnly.Parse(text, CultureInfo.InvariantCulture))];
        double[] maxima = BlockMaxima.Of(dates, losses, BlockLength.Month).ToArray();
        return Rows(
            "GPD fit, 109 exceedances of 2,167 losses",
            "gpd",
            () => new GpdMaximumLikelihood(threshold[0]).Fit(losses).LogLikelihood,
            losses,
            threshold)
            .Concat(Rows(
                "GEV fit, 132 monthly maxima", "gev", () => new GevMaximumLikelihood().Fit(maxima).LogLikelihood, maxima));
    }

    private static IEnumerable<ComparisonRow> Rows(string work, string law, Func<double> fit, params double[][] inputs)
    {
        var ours = Timed.Measure(() => [fit()]);
        var agreement = Agreement.AtLeast(1e-9);
        yield return new(work, ours, "R evd", Peer.R("evd", "extremes.R", $"evd-{law}", inputs), 10, agreement);
        yield return new(work, ours, "R fExtremes", Peer.R("fExtremes", "extremes.R", $"fExtremes-{law}", inputs), 10, agreement);
        yield return new(work, ours, "scipy", Peer.Python("scipy", "extremes.py", law, inputs), 10, agreement);
    }
}
