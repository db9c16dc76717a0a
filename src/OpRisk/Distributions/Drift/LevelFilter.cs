using MathNet.Numerics;

namespace OpRisk.Distributions;

/// <summary>One account of how a level moves.</summary>
/// <param name="Drift">The deviation of its lasting change in a year, as a share of it.</param>
/// <param name="Shock">The deviation of one year's passing change.</param>
/// <param name="Growth">The steady yearly change of its logarithm.</param>
internal readonly record struct LevelMotion(double Drift, double Shock, double Growth)
{
    /// <summary>The squared relative deviation of a year's rate, so many years after the level was known.</summary>
    public double Variance(double years) => (Drift * Drift * years) + (Shock * Shock);
}

/// <summary>
/// What is known of a level: a Gamma distribution, updated year by year. This is a Poisson–Gamma filter in the manner of Harvey
/// and Fernandes (1989), with a passing shock and a steady growth added.
/// </summary>
/// <param name="Motion">How the level moves.</param>
/// <param name="Mean">The level's mean, in counts a year.</param>
/// <param name="Doubt">Its squared coefficient of variation.</param>
/// <param name="WeightLn">The logarithm of the motion's prior chance times the likelihood of the counts so far.</param>
internal readonly record struct LevelFilter(LevelMotion Motion, double Mean, double Doubt, double WeightLn)
{
    private double ShockVariance => Motion.Shock * Motion.Shock;

    /// <summary>From Jeffreys' prior and the first year.</summary>
    public static LevelFilter Start(LevelMotion motion, double chanceLn, double count, double years) =>
        new(motion, (count + 0.5) / years, (1 / (count + 0.5)) + (motion.Shock * motion.Shock), chanceLn);

    /// <summary>The level some time later.</summary>
    public LevelFilter After(double years) =>
        this with { Mean = Mean * Math.Exp(Motion.Growth * years), Doubt = Doubt + (Motion.Drift * Motion.Drift * years) };

    /// <summary>The level given one more period's count. A shock makes a large count say less than Poisson's would.</summary>
    public LevelFilter Given(double count, double years)
    {
        double trust = 1 / (1 + (Mean * years * ShockVariance));
        double shape = (1 / Doubt) + (trust * count);
        double rate = (1 / (Doubt * Mean)) + (trust * years);
        return new(Motion, shape / rate, 1 / shape, WeightLn + ProbabilityLn(count, Mean * years));
    }

    /// <summary>
    /// The level if the period's losses are still being booked, so that its count is an unknown share of the true one. That
    /// share is uniform, which makes the count's probability about P(the true count exceeds it) over the true mean.
    /// </summary>
    public LevelFilter GivenPartOf(double count, double years)
    {
        (double mean, double size) = (Mean * years, 1 / (Doubt + ShockVariance));
        double exceeding = SpecialFunctions.BetaRegularized(count + 1, size, mean / (mean + size));
        return this with { WeightLn = WeightLn + Math.Log(exceeding / mean) };
    }

    /// <summary>The negative binomial probability, for a count that need not be whole.</summary>
    private double ProbabilityLn(double count, double mean)
    {
        double size = 1 / (Doubt + ShockVariance);
        double ways =
            SpecialFunctions.GammaLn(count + size) - SpecialFunctions.GammaLn(size) - SpecialFunctions.GammaLn(count + 1);
        return ways - (size * Numerics.Accurate.Log1P(mean / size)) - (count * Numerics.Accurate.Log1P(size / mean));
    }
}
