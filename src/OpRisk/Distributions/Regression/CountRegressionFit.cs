using System.Numerics.Tensors;
using MathNet.Numerics;
using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>A fitted <see cref="CountRegression"/>, from which to forecast.</summary>
public sealed class CountRegressionFit
{
    private const double OverdispersionSignificance = 0.05;

    // Months differ in length by up to a tenth, and are still the same kind of period.
    private const double SameLengthLn = 0.2;

    private readonly CountLikelihood fit;
    private readonly Cholesky information;

    internal CountRegressionFit(
        CountFamily family, CountLikelihood fit, CountLikelihood poisson, Cholesky information, TrendTest? trendTest)
    {
        (this.fit, this.information, TrendTest) = (fit, information, trendTest);
        (Deviance, Dispersion) = (poisson.Deviance, poisson.Dispersion);
        Parameters = [.. fit.Design.Names.Select(Coefficient)];
        Warnings = [.. DispersionWarnings(family)];
    }

    /// <summary>
    /// "Intercept", "Time" and the covariates: the change in the logarithm of the rate for one unit of each.
    /// </summary>
    public IReadOnlyList<ParameterEstimate> Parameters { get; }

    /// <summary>The negative binomial's size θ, where a period's variance is μ + μ²/θ; +∞ for Poisson counts.</summary>
    public double Size => fit.Theta;

    /// <summary>The fitted mean count of each period.</summary>
    public IReadOnlyList<double> FittedCounts => fit.Means.AsReadOnly();

    /// <summary>The log-likelihood, with all its constants.</summary>
    public double LogLikelihood => fit.LogLikelihood;

    /// <summary>Akaike's criterion, with a finite size as one more parameter. For the same counts, lower is better.</summary>
    public double Aic => 2 * (Parameters.Count + (double.IsFinite(Size) ? 1 : 0) - LogLikelihood);

    /// <summary>The deviance of the Poisson fit.</summary>
    public double Deviance { get; }

    /// <summary>
    /// Pearson's statistic of the Poisson fit over its degrees of freedom; near 1 for Poisson counts.
    /// </summary>
    public double Dispersion { get; }

    /// <summary>The test of the column of time, given the other columns; null without that column.</summary>
    public TrendTest? TrendTest { get; }

    /// <summary>Every reason to doubt the fit.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; }

    /// <inheritdoc cref="FitResult{TModel}.Parameter"/>
    public ParameterEstimate Parameter(string name) => ParameterEstimate.Among(Parameters, name);

    /// <summary>The counts to expect in the periods that follow the last one fitted.</summary>
    /// <param name="path">Those periods, with the volumes and covariates that the fit has.</param>
    /// <exception cref="ArgumentException">
    /// A volume or covariate is missing or extra, or the forecast is over 1e9.
    /// </exception>
    public CountForecast Forecast(CountPeriods path) => TryForecast(path).OrThrow();

    internal Outcome<CountForecast> TryForecast(CountPeriods path)
    {
        if (Mismatch(Guard.NotNull(path)) is { } mismatch) return new Refusal(mismatch, nameof(path));
        double[][] rows = fit.Design.RowsOf(path);
        double[] means = Array.ConvertAll(CountLikelihood.MeansLnOf(path, rows, fit.Coefficients), Math.Exp);
        double[] gradient = new double[fit.Coefficients.Length];
        for (int i = 0; i < rows.Length; i++)
            TensorPrimitives.MultiplyAdd<double>(rows[i], means[i], gradient, gradient);
        double inflation = double.IsFinite(Size) ? 1 : Math.Sqrt(Math.Max(1, Dispersion));
        double error = inflation * Error(gradient);
        if (!(means.Sum() <= PoissonFrequency.LargestMean && double.IsFinite(error)))
        {
            return new Refusal(
                Invariant($"The forecast is beyond the limit of {PoissonFrequency.LargestMean:N0} losses."),
                nameof(path));
        }

        double extraVariance = means.Sum(mean => mean * mean) / ThetaAlong(path);
        return new CountForecast
        {
            PeriodMeans = means,
            Mean = means.Sum(),
            StandardError = error,
            Frequency = Counts(means.Sum(), extraVariance),
            FrequencyWithError = Counts(means.Sum(), extraVariance + (error * error)),
            Warnings = [.. RangeWarnings(path)],
        };
    }

    /// <summary>The distribution of the count in one period of a path.</summary>
    internal IFrequency PeriodCounts(double mean, CountPeriods path) => Counts(mean, mean * mean / ThetaAlong(path));

    /// <summary>
    /// θ adds up over independent periods, so a path cut more finely or coarsely than the past has its own.
    /// </summary>
    internal double ThetaAlong(CountPeriods path)
    {
        double ratio = path.Years.Max() / fit.Design.Past.Years.Max();
        return Math.Abs(Math.Log(ratio)) < SameLengthLn ? Size : Size * ratio;
    }

    /// <summary>Counts with this mean, whose variance exceeds it by this much.</summary>
    private static IFrequency Counts(double mean, double extraVariance) =>
        mean * mean / extraVariance is < NegativeBinomialFrequency.LargestSize and var size
            ? new NegativeBinomialFrequency(mean, Math.Max(size, NegativeBinomialFrequency.SmallestSize))
            : new PoissonFrequency(mean);

    private ParameterEstimate Coefficient(string name, int column)
    {
        double[] loadings = fit.Design.Loadings(column);
        return new(name, TensorPrimitives.Dot<double>(loadings, fit.Coefficients), Error(loadings));
    }

    /// <summary>The standard error of a weighted sum of the coefficients in the design's basis.</summary>
    private double Error(double[] weights)
    {
        double[] whitened = [.. weights];
        information.Whiten(whitened);
        return whitened.Aggregate(0.0, double.Hypot);
    }

    private IEnumerable<ModelWarning> DispersionWarnings(CountFamily family)
    {
        double halfDegrees = fit.DegreesOfFreedom / 2.0;
        double pValue = SpecialFunctions.GammaUpperRegularized(halfDegrees, halfDegrees * Dispersion);
        if (family == CountFamily.NegativeBinomial)
        {
            if (double.IsFinite(Size)) yield break;
            yield return new(
                WarningCodes.OnBound, "The counts are not overdispersed, so the fit is its Poisson limit.");
        }
        else if (pValue < OverdispersionSignificance)
        {
            yield return new(
                WarningCodes.Overdispersed,
                Invariant($"The counts have {Dispersion:F1} times the Poisson variance, so the coefficients' standard ")
                + "errors are too small. Take the negative binomial family.");
        }
    }

    private string? Mismatch(CountPeriods path)
    {
        CountPeriods past = fit.Design.Past;
        if (past.Volumes is null != path.Volumes is null)
            return "Volumes must be given for both the fit and the path, or for neither.";
        return Names(past) == Names(path)
            ? null
            : $"The fit has the covariates [{Names(past)}], but the path has [{Names(path)}].";

        static string Names(CountPeriods periods) =>
            string.Join(", ", periods.Covariates.Select(each => $"'{each.Name}'").Order(StringComparer.Ordinal));
    }

    private IEnumerable<ModelWarning> RangeWarnings(CountPeriods path) =>
        from seen in fit.Design.Past.Covariates
        join given in path.Covariates on seen.Name equals given.Name
        let lowest = seen.Values.Min()
        let highest = seen.Values.Max()
        let furthest = given.Values.MaxBy(value => Math.Max(lowest - value, value - highest))
        where furthest < lowest || furthest > highest
        select new ModelWarning(
            WarningCodes.CovariateOutOfRange,
            Invariant($"'{seen.Name}' reaches {furthest:G6}, but was observed only from {lowest:G6} to {highest:G6}."));
}
