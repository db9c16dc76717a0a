using MathNet.Numerics;
using OpRisk.Distributions;
using OpRisk.Distributions.Piecewise;

namespace OpRisk.Capital;

/// <summary>
/// The closed form for heavy tails, in which one large loss makes the bad year: VaR ≈ F⁻¹(1 − (1 − level)/λ).
/// It is a check, not a result, and can be 10% low or worse, so its figures always carry a warning.
/// </summary>
public sealed record SingleLossApproximation : IAggregator
{
    /// <summary>
    /// Whether to add the mean of the year's other losses, or its analogue for an infinite mean; true by default.
    /// </summary>
    public bool Corrected { get; init; } = true;

    /// <inheritdoc/>
    public AnnualLoss Aggregate(IFrequency frequency, IDistribution severity) =>
        new Approximation(new(frequency, severity), Corrected);

    private sealed class Approximation(CompoundModel model, bool corrected) : AnnualLoss
    {
        public override double ExpectedLoss => model.ExpectedLoss;

        protected override RiskMeasures Compute(double level)
        {
            double rate = model.Frequency.Mean, tail = (1 - level) / rate;
            double largest = tail < 1 ? model.Severity.InverseSurvival(tail) : 0, valueAtRisk = largest, beyond = ExpectedLoss;
            if (largest > 0 && double.IsFinite(largest))
            {
                double limitedMean = new LimitedMeanCurve(model.Severity).At(largest);
                beyond = Math.Max(0, beyond - (rate * limitedMean));
                double otherLosses = rate + (model.Frequency.Variance / rate) - 1;
                if (corrected)
                    valueAtRisk += otherLosses
                        * (double.IsFinite(ExpectedLoss) ? model.Severity.Mean : limitedMean * InfiniteMeanFactor(tail));
            }

            return new()
            {
                Level = level,
                ValueAtRisk = Math.Max(0, valueAtRisk),
                ExpectedShortfall = valueAtRisk + (beyond / (1 - level)),
                ExpectedLoss = ExpectedLoss,
                Warnings =
                [
                    new(
                        WarningCodes.Approximation,
                        "The single-loss approximation has no error bound, and is usually too low. Use it as a check only."),
                ],
            };
        }

        /// <summary>(1 − ξ)Γ(1 − 1/ξ)²/(2Γ(1 − 2/ξ)), rearranged so that it has no pole at ξ = 1 or 2.</summary>
        private double InfiniteMeanFactor(double tail)
        {
            // The spacing of three quantiles gives the shape, exactly so for a generalised Pareto tail.
            double[] quantiles = [.. new[] { tail, tail / 2, tail / 4 }.Select(model.Severity.InverseSurvival)];
            double shape = Math.Log2((quantiles[2] - quantiles[1]) / (quantiles[1] - quantiles[0]));
            if (!(shape > 1 && double.IsFinite(shape))) return 1;
            double delta = 1 - (1 / shape);
            return (2 - shape) * Math.Pow(SpecialFunctions.Gamma(1 + delta), 2) / SpecialFunctions.Gamma(1 + (2 * delta));
        }
    }
}
