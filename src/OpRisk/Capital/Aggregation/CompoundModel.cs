using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>A year's losses in one cell: a random number of independent losses, all from one distribution.</summary>
public sealed class CompoundModel
{
    /// <summary>Pairs a frequency with a severity.</summary>
    /// <exception cref="ArgumentException">The severity can be negative.</exception>
    public CompoundModel(IFrequency frequency, IDistribution severity)
    {
        Frequency = Guard.NotNull(frequency);
        Severity = NeverNegative(Guard.NotNull(severity), nameof(severity));
        Guard.NonNegative(frequency.Mean);
    }

    /// <summary>The distribution of the number of losses a year.</summary>
    public IFrequency Frequency { get; }

    /// <summary>The distribution of one loss.</summary>
    public IDistribution Severity { get; }

    /// <summary>The mean annual loss; +∞ when the severity's mean is.</summary>
    public double ExpectedLoss => Frequency.Mean == 0 ? 0 : Frequency.Mean * Severity.Mean;

    /// <summary>ln P(the annual loss is 0).</summary>
    internal double ZeroProbabilityLn => Frequency.GeneratingFunctionLn(Severity.Survival(0)).Real;

    /// <summary>The two distributions.</summary>
    public override string ToString() => $"{Frequency} x {Severity}";

    internal static IDistribution NeverNegative(IDistribution law, string name) =>
        law.InverseCumulativeDistribution(0) >= 0
            ? law
            : throw new ArgumentException(
                Invariant($"The severity {law} can be negative, ")
                + Invariant($"with probability {law.CumulativeDistribution(-double.Epsilon):G3}. ")
                + "Choose max(X, 0) with ClampedDistribution, or X given X ≥ 0 with TruncatedDistribution.",
                name);
}
