using System.Numerics;
using OpRisk.Distributions.Stable;
using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>
/// The α-stable distribution, whose tails fall as |x|^−α. It is normal with variance 2γ² at α = 2, Cauchy at (α, β) = (1, 0) and
/// Lévy at (½, 1). The properties are in <see cref="StableForm.S0"/>, whichever form built the distribution.
/// </summary>
public sealed class StableDistribution : IDistribution, ICharacteristicFunction, ILogTails
{
    private readonly StandardStable standard;
    private readonly double locationS1;

    // The S1 location as the caller gave it keeps digits near the pole that the S0 location has rounded away.
    private readonly bool givenByPole;

    /// <summary>Creates the distribution from parameters in any form.</summary>
    /// <param name="alpha">The index α, above 0 and at most 2.</param>
    /// <param name="beta">The skewness β, from −1 to 1.</param>
    /// <param name="scale">γ, in the unit of the losses; positive.</param>
    /// <param name="location">δ, in the unit of the losses.</param>
    /// <param name="form">The form in which <paramref name="beta"/> and <paramref name="location"/> are written.</param>
    /// <exception cref="ArgumentOutOfRangeException">A parameter is not finite or is outside its range.</exception>
    public StableDistribution(double alpha, double beta, double scale = 1, double location = 0, StableForm form = StableForm.S0)
    {
        Alpha = alpha is > 0 and <= 2 ? alpha : throw Guard.OutOfRange(nameof(alpha), alpha, "lie in (0, 2]");
        Beta = BetaIn(Guard.Defined(form), Guard.InRange(beta, -1, 1));
        Scale = Guard.Positive(scale);
        Guard.Finite(location);

        double shift = scale * (Beta * (alpha == 1 ? 2 / Math.PI * Math.Log(scale) : StableExponent.Tangent(alpha)));
        (Location, locationS1) = form == StableForm.S0 ? (location, location - shift) : (location + shift, location);
        if (!double.IsFinite(Location) || !double.IsFinite(locationS1))
            throw Guard.OutOfRange(nameof(scale), scale, "be small enough for the location to be finite in both S0 and S1");
        givenByPole = form != StableForm.S0 && alpha != 1;
        standard = new StandardStable(alpha, Beta);
    }

    /// <summary>The index α.</summary>
    public double Alpha { get; }

    /// <summary>The skewness β of S0 and S1: positive when the upper tail is the heavier.</summary>
    public double Beta { get; }

    /// <summary>The scale γ.</summary>
    public double Scale { get; }

    /// <summary>The S0 location δ₀.</summary>
    public double Location { get; }

    /// <inheritdoc/>
    public double Mean => Alpha > 1 ? locationS1 : Beta > -1 ? double.PositiveInfinity : double.NegativeInfinity;

    /// <inheritdoc/>
    public double Variance => Alpha == 2 ? 2 * Scale * Scale : double.PositiveInfinity;

    /// <summary>
    /// The point that quantiles and draws are measured from; see <see cref="StandardStable.MeasuresFromPole"/>.
    /// </summary>
    private double Origin => standard.MeasuresFromPole ? locationS1 : Location;

    /// <summary>This distribution's parameters in the given form.</summary>
    public StableParameters ToParameters(StableForm form) =>
        new(Alpha, BetaIn(Guard.Defined(form), Beta), Scale, form == StableForm.S0 ? Location : locationS1, form);

    /// <inheritdoc/>
    public double Density(double x) => Math.Exp(DensityLn(x));

    /// <summary>The logarithm of the density, which stays finite far beyond the point where the density underflows.</summary>
    public double DensityLn(double x) => At(x).DensityLn - Math.Log(Scale);

    /// <summary>
    /// The log density at many points, for likelihoods. It interpolates between exact values wherever points are dense, so a
    /// large batch costs under a hundredth as much a point. Each result is within 1e-10·max(1, |ln f|) of
    /// <see cref="DensityLn(double)"/>.
    /// </summary>
    /// <param name="x">The points, in any order.</param>
    /// <param name="destination">
    /// Receives the results. It has the length of <paramref name="x"/>, and may be the same span.
    /// </param>
    public void DensityLn(ReadOnlySpan<double> x, Span<double> destination)
    {
        Guard.SameLength(x.Length, destination.Length, nameof(x), nameof(destination));
        if (x.Overlaps(destination, out int offset) && offset != 0)
            throw new ArgumentException("destination must be x itself or must not overlap it.", nameof(destination));
        // The coordinate is formed as in a single call, so that both round alike.
        double shift = givenByPole == standard.MeasuresFromPole
            ? 0
            : givenByPole ? -standard.Right.Offset : standard.Right.Offset;
        StableBatch.DensityLn(this, standard, new(givenByPole ? locationS1 : Location, Scale, shift), x, destination);
    }

    /// <inheritdoc/>
    public double CumulativeDistribution(double x) => Math.Exp(At(x).Tails.Lower);

    /// <inheritdoc/>
    public double Survival(double x) => Math.Exp(At(x).Tails.Upper);

    /// <inheritdoc/>
    public double InverseCumulativeDistribution(double probability) =>
        Quantile(LogTails.FromLower(Math.Log(Guard.Probability(probability))));

    /// <inheritdoc/>
    public double InverseSurvival(double probability) => Quantile(LogTails.FromUpper(Math.Log(Guard.Probability(probability))));

    /// <inheritdoc/>
    public Complex CharacteristicFunction(double t)
    {
        double u = Scale * Math.Abs(Guard.Finite(t));
        return Scaled.Wave(-Math.Pow(u, Alpha), (Location * t) + (Beta * Math.Sign(t) * StableExponent.Skew(Alpha, u)), t);
    }

    /// <summary>One random value. At a very small α it can overflow to an infinity.</summary>
    public double Sample(Random random) => new StableSampler(standard, Scale, Origin).Next(Guard.NotNull(random));

    /// <inheritdoc/>
    public void Samples(Random random, Span<double> destination) =>
        PairedDraws.Fill(Guard.NotNull(random), destination, new StableSampler(standard, Scale, Origin));

    /// <summary>The distribution and its S0 parameters.</summary>
    public override string ToString() =>
        Invariant($"Stable(alpha {Alpha:G6}, beta {Beta:G6}, scale {Scale:G6}, location {Location:G6}, S0)");

    LogTails ILogTails.TailsLn(double x) => At(x).Tails;

    // Subtracting from 0 keeps a symmetric distribution from showing −0.
    private double BetaIn(StableForm form, double beta) => form == StableForm.Press && Alpha != 1 ? 0 - beta : beta;

    private StablePoint At(double x) => givenByPole
        ? standard.FromPole(Scaled.Score(Guard.NotNaN(x), locationS1, Scale))
        : standard.FromCentre(Scaled.Score(Guard.NotNaN(x), Location, Scale));

    private double Quantile(LogTails tails)
    {
        if (tails == LogTails.BelowSupport) return Alpha < 1 && Beta == 1 ? locationS1 : double.NegativeInfinity;
        if (tails == LogTails.AboveSupport) return Alpha < 1 && Beta == -1 ? locationS1 : double.PositiveInfinity;
        return Math.FusedMultiplyAdd(Scale, standard.Quantile(tails), Origin);
    }
}
