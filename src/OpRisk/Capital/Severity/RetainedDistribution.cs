using OpRisk.Distributions;
using OpRisk.Distributions.Piecewise;

namespace OpRisk.Capital;

/// <summary>
/// The distribution of a loss net of insurance. The net loss rises with the gross one, so quantiles map directly.
/// </summary>
internal sealed class RetainedDistribution : IDistribution, IPiecewiseDistribution
{
    private readonly IDistribution gross;
    private readonly Insurance cover;
    private readonly Lazy<double> mean;

    public RetainedDistribution(IDistribution gross, Insurance cover)
    {
        (this.gross, this.cover) = (gross, cover);
        mean = new(() => double.IsInfinity(gross.Mean) ? gross.Mean : NumericalMoments.Mean(this));
    }

    public double Mean => mean.Value;

    public double Variance => double.IsInfinity(gross.Variance) ? gross.Variance : NumericalMoments.Variance(this);

    public IEnumerable<SurvivalPiece> Pieces
    {
        get
        {
            double lowest = gross.InverseCumulativeDistribution(0), highest = gross.InverseCumulativeDistribution(1);
            double start = Math.Clamp(cover.Deductible, lowest, highest),
                end = Math.Clamp(cover.Deductible + cover.Limit, lowest, highest);
            // Without a haircut the whole covered layer collapses into one atom at the deductible.
            IEnumerable<SurvivalPiece> covered = cover.Haircut > 1e-100
                ? SurvivalPiece.Covering(gross, start, end).Select(
                    piece => piece.Moved((1 - cover.Haircut) * cover.Deductible, cover.Haircut))
                : [];
            return SurvivalPiece.Covering(gross, lowest, start)
                .Concat(covered)
                .Concat(SurvivalPiece.Covering(gross, end, highest).Select(piece => piece.Moved(-LargestRecovery, 1)));
        }
    }

    private double LargestRecovery => (1 - cover.Haircut) * cover.Limit;

    public double Density(double x) => gross.Density(LargestGross(x)) / (IsCovered(x) ? cover.Haircut : 1);

    public double CumulativeDistribution(double x) => gross.CumulativeDistribution(LargestGross(x));

    public double Survival(double x) => gross.Survival(LargestGross(x));

    public double InverseCumulativeDistribution(double probability) =>
        cover.Retained(gross.InverseCumulativeDistribution(probability));

    public double InverseSurvival(double probability) => cover.Retained(gross.InverseSurvival(probability));

    public double Sample(Random random) => cover.Retained(gross.Sample(random));

    public void Samples(Random random, Span<double> destination)
    {
        gross.Samples(random, destination);
        foreach (ref double value in destination) value = cover.Retained(value);
    }

    public override string ToString() => Invariant($"{gross}, net of {cover.Limit:G6} in excess of {cover.Deductible:G6}");

    private bool IsCovered(double net) => net >= cover.Deductible && net - cover.Deductible < cover.Haircut * cover.Limit;

    /// <summary>The largest gross loss that leaves at most this much with the bank.</summary>
    private double LargestGross(double net) =>
        net < cover.Deductible
            ? net
            : IsCovered(net) ? cover.Deductible + ((net - cover.Deductible) / cover.Haircut) : net + LargestRecovery;
}
