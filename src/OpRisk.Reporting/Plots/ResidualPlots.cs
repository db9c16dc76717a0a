using OpRisk.Distributions;
using OpRisk.Extremes;
using OpRisk.Reporting.Drawing;
using OpRisk.Statistics;
using OxyPlot;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Plots;

/// <summary>The residuals of a GEV or GPD regression.</summary>
internal static class ResidualPlots
{
    private static readonly AxisPlan Residuals = new("Residual", Spacing.Linear);

    public static Chart Quantiles(ExtremeRegressionFit fit, ChartOptions options)
    {
        DataPoint[] points =
        [
            .. ProbabilityPlot.Quantiles([.. fit.Residuals], fit.ResidualDistribution, FitPlots.MostQuantiles)
                .Select(point => new DataPoint(point.Model, point.Empirical)),
        ];
        (double least, double most) = (points[0].X, points[^1].X);
        return Figure.Draw(options, "QQ plot of the residuals", Note(fit), new("Model quantile", Spacing.Linear), new Panel(
            Residuals,
            new Line("Perfect fit", Ink.Guide, [new(least, least), new(most, most)]),
            new Dots("Residuals", Ink.Dots(points.Length), points)));
    }

    public static Chart Against(ExtremeRegressionFit fit, string name, ChartOptions options)
    {
        string known = string.Join(", ", fit.Covariates.Select(each => each.Name));
        Covariate covariate = fit.Covariates.FirstOrDefault(each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new ArgumentException($"The fit has no covariate '{name}'; it has [{known}].", nameof(name));
        DataPoint[] points = [.. covariate.Values.Zip(fit.Residuals, (x, residual) => new DataPoint(x, residual))];
        return Figure.Draw(options, "Residuals against a covariate", Note(fit), new(covariate.Name, Spacing.Linear), new Panel(
            Residuals,
            new Dots("Residuals", Ink.Dots(points.Length), points),
            new Rule("Median", Ink.Solid, Y: fit.ResidualDistribution.InverseCumulativeDistribution(0.5)),
            new Rule("95% quantile", Ink.Guide, Y: fit.ResidualDistribution.InverseCumulativeDistribution(0.95))));
    }

    private static string Note(ExtremeRegressionFit fit) =>
        $"{Count(fit.SampleSize, "residual")}, {(fit is GevRegressionFit ? "standard Gumbel" : "unit exponential")} "
        + "if the model is right";
}
