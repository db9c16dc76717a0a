using OpRisk.Distributions;

namespace OpRisk.Capital;

/// <summary>A scenario's frequency and severity in one family.</summary>
internal sealed record ScenarioSolution(CompoundModel Model, double SumOfSquares, ParameterEstimate[] Parameters)
{
    /// <summary>Null when a parameter is beyond what a distribution can hold.</summary>
    public static ScenarioSolution? OfLogNormal(double rate, double mu, double sigma, double sumOfSquares) =>
        CanHold(rate, sigma, mu)
            ? new(
                new(new PoissonFrequency(rate), new LogNormalDistribution(mu, sigma)),
                sumOfSquares,
                [new("Rate", rate), new("Mu", mu), new("Sigma", sigma)])
            : null;

    /// <inheritdoc cref="OfLogNormal"/>
    public static ScenarioSolution? OfGpd(
        double rate, double location, double scale, double shape, double sumOfSquares) =>
        CanHold(rate, scale, shape)
            ? new(
                new(new PoissonFrequency(rate), new GpdDistribution(location, scale, shape)),
                sumOfSquares,
                [new("Rate", rate), new("Location", location), new("Scale", scale), new("Shape", shape)])
            : null;

    public RiskMeasures Measure(double level) => new FftAggregator().AggregateIndependent([Model]).Measure(level);

    public FittedStatement Beside(ScenarioStatement statement)
    {
        double share = Math.Min(1, 1 / (Model.Frequency.Mean * statement.OnceInYears));
        return new(statement.Amount, statement.OnceInYears, Model.Severity.InverseSurvival(share));
    }

    private static bool CanHold(double rate, double positive, double finite) =>
        rate <= PoissonFrequency.LargestMean && double.IsNormal(positive) && positive > 0 && double.IsFinite(finite);
}
