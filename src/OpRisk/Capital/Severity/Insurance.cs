using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>Cover for each single loss X: the insurer pays min(max(X − deductible, 0), limit), less the haircut.</summary>
/// <param name="Deductible">The part of each loss that the bank bears first; not negative.</param>
/// <param name="Limit">The most that is paid on one loss; finite and positive.</param>
public sealed record Insurance(double Deductible, double Limit)
{
    /// <summary>The part of each loss that the bank bears first.</summary>
    public double Deductible
    {
        get;
        init => field = Guard.NonNegative(value, nameof(Deductible));
    } = Guard.NonNegative(Deductible);

    /// <summary>The most that is paid on one loss, before the haircut.</summary>
    public double Limit { get; init => field = Guard.Positive(value, nameof(Limit)); } = Guard.Positive(Limit);

    /// <summary>The share of each payment that is not counted on, from 0 (the default) to 1.</summary>
    public double Haircut { get; init => field = Guard.Probability(value, nameof(Haircut)); }

    /// <summary>What the bank bears of one loss.</summary>
    public double Retained(double loss) =>
        Guard.NotNaN(loss) <= Deductible ? loss
        : loss - Deductible <= Limit ? Deductible + (Haircut * (loss - Deductible))
        : loss - ((1 - Haircut) * Limit);

    /// <summary>The distribution of what the bank bears, when losses follow <paramref name="severity"/>.</summary>
    public IDistribution Retained(IDistribution severity) => new RetainedDistribution(Guard.NotNull(severity), this);
}
