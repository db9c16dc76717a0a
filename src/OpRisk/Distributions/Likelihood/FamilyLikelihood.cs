namespace OpRisk.Distributions.Likelihood;

/// <summary>One family's likelihood for <see cref="StandardisedLogs"/>, in coordinates of order one.</summary>
internal abstract class FamilyLikelihood(StandardisedLogs logs)
{
    /// <summary>
    /// Leaves the truncated distribution 50 orders of magnitude for its tail, before a double underflows.
    /// </summary>
    private const double LeastRecordedShare = 1e-250;

    /// <summary>One for each parameter, in the distribution's order.</summary>
    public abstract Axis[] Axes { get; }

    protected StandardisedLogs Logs => logs;

    public static FamilyLikelihood Of(SeverityFamily family, StandardisedLogs logs) => family switch
    {
        SeverityFamily.LogNormal => new LogNormalLikelihood(logs),
        SeverityFamily.Weibull => new WeibullLikelihood(logs),
        SeverityFamily.Burr => new BurrLikelihood(logs),
        SeverityFamily.Gamma => new GammaLikelihood(logs),
        _ => new ExponentialLikelihood(logs),
    };

    /// <summary>The distribution's own parameters at a point.</summary>
    public abstract double[] Parameters(double[] point);

    public abstract IDistribution Distribution(double[] parameters);

    /// <summary>
    /// The log-likelihood given that every loss lies in the interval; −∞ where a double cannot hold the distribution.
    /// </summary>
    public double Truncated(double[] point, double lower, double upper)
    {
        double share = RecordedShare(point, lower, upper);
        if (!(share > LeastRecordedShare)) return double.NegativeInfinity;
        return Untruncated(point) - (logs.Count * Math.Log(share));
    }

    /// <summary>The same from the logarithms of the tails, which carry on where the distribution underflows.</summary>
    public double TruncatedInLogs(double[] point, double lower, double upper) =>
        Untruncated(point) - (logs.Count * LogTails.BetweenLn(TailsLn(point, lower), TailsLn(point, upper)));

    /// <summary>Whether a double can hold the distribution, and its truncation to the interval.</summary>
    public bool IsUsable(double[] point, double lower, double upper) =>
        RecordedShare(point, lower, upper) > LeastRecordedShare;

    /// <summary>The log-likelihood, were every loss recorded.</summary>
    protected abstract double Untruncated(double[] point);

    protected virtual bool IsRepresentable(double[] parameters) => Array.TrueForAll(parameters, double.IsNormal);

    protected virtual LogTails TailsLn(double[] point, double x)
    {
        double[] parameters = Parameters(point);
        if (!IsRepresentable(parameters)) return new(double.NaN, double.NaN);
        return ((ILogTails)Distribution(parameters)).TailsLn(x);
    }

    private double RecordedShare(double[] point, double lower, double upper)
    {
        double[] parameters = Parameters(point);
        return IsRepresentable(parameters) ? TruncatedDistribution.Between(Distribution(parameters), lower, upper) : 0;
    }

    /// <summary>A coordinate of the search, named for the parameter in its place.</summary>
    internal readonly record struct Axis(string Name, double Start, double Lower, double Upper);
}
