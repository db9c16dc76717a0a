using System.Runtime.CompilerServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Distributions;

/// <summary>The lognormal distribution: ln X is normal with mean μ and standard deviation σ.</summary>
/// <param name="mu">μ, the mean of ln X.</param>
/// <param name="sigma">σ, the standard deviation of ln X; positive.</param>
/// <exception cref="ArgumentOutOfRangeException">A parameter is not finite or is outside its range.</exception>
public sealed class LogNormalDistribution(double mu, double sigma) : IDistribution, ILogTails
{
    /// <summary>μ, the mean of ln X.</summary>
    public double Mu { get; } = Guard.Finite(mu);

    /// <summary>σ, the standard deviation of ln X.</summary>
    public double Sigma { get; } = Guard.Positive(sigma);

    /// <inheritdoc/>
    public double Mean => Math.Exp(Mu + (0.5 * Sigma * Sigma));

    /// <inheritdoc/>
    public double Variance => Math.Exp(2 * (Mu + (Sigma * Sigma) + (0.5 * Accurate.LogOneMinusExp(-Sigma * Sigma))));

    /// <inheritdoc/>
    public double Density(double x) => Math.Exp(DensityLn(x));

    /// <inheritdoc/>
    public double DensityLn(double x) =>
        x <= 0 ? double.NegativeInfinity : StandardNormal.DensityLn(Standardised(x)) - Math.Log(x) - Math.Log(Sigma);

    /// <inheritdoc/>
    public double CumulativeDistribution(double x) => x <= 0 ? 0 : StandardNormal.Cdf(Standardised(x));

    /// <inheritdoc/>
    public double Survival(double x) => x <= 0 ? 1 : StandardNormal.Cdf(-Standardised(x));

    /// <inheritdoc/>
    public double InverseCumulativeDistribution(double probability) =>
        AtScore(StandardNormal.Quantile(Guard.Probability(probability)));

    /// <inheritdoc/>
    public double InverseSurvival(double probability) => AtScore(-StandardNormal.Quantile(Guard.Probability(probability)));

    /// <inheritdoc/>
    public double Sample(Random random) => AtScore(Draw.Normal(Guard.NotNull(random)));

    /// <inheritdoc/>
    public void Samples(Random random, Span<double> destination)
    {
        Draw.Normal(Guard.NotNull(random), destination);
        Lanes.Map(destination, destination, new ScoreToValue(Mu, Sigma));
    }

    /// <summary>The distribution and its parameters.</summary>
    public override string ToString() => Invariant($"LogNormal(mu {Mu:G6}, sigma {Sigma:G6})");

    LogTails ILogTails.TailsLn(double x) => x <= 0 ? LogTails.BelowSupport : LogTails.OfNormal(Standardised(x));

    private double Standardised(double x) => (Math.Log(Guard.NotNaN(x)) - Mu) / Sigma;

    private double AtScore(double z) => Math.Exp(Mu + (Sigma * z));

    private readonly struct ScoreToValue(double mu, double sigma) : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T> => LaneMath.Exp(T.MultiplyAdd(x, T.Of(sigma), T.Of(mu)));
    }
}
