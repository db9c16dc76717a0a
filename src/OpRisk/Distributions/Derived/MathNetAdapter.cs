using MathNet.Numerics.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>Lets Math.NET's continuous distributions and OpRisk's stand in for each other.</summary>
public static class MathNetAdapter
{
    /// <summary>
    /// A Math.NET distribution as one of OpRisk's. The normal, lognormal, Gamma, exponential, Weibull, Pareto, Burr and stable
    /// distributions become OpRisk's own. Any other is wrapped, and is only as accurate as Math.NET's density and CDF: since
    /// Math.NET has no survival function or general quantile, a small upper tail is integrated from the density, and quantiles
    /// and draws come from bisection. Both are slow. A mean or variance that Math.NET leaves undefined is reported as +∞.
    /// </summary>
    public static IDistribution ToOpRisk(this IContinuousDistribution law) => Guard.NotNull(law) switch
    {
        Exported exported => exported.Law,
        Normal normal => new NormalDistribution(normal.Mean, normal.StdDev),
        LogNormal logNormal => new LogNormalDistribution(logNormal.Mu, logNormal.Sigma),
        Gamma gamma => new GammaDistribution(gamma.Shape, gamma.Scale),
        Exponential exponential => new GammaDistribution(1, 1 / exponential.Rate),
        Weibull weibull => new WeibullDistribution(weibull.Shape, weibull.Scale),
        Pareto pareto => new GpdDistribution(pareto.Scale, pareto.Scale / pareto.Shape, 1 / pareto.Shape),
        Burr burr => new BurrDistribution(burr.C, burr.K, burr.A),
        MathNet.Numerics.Distributions.Stable stable =>
            new StableDistribution(stable.Alpha, stable.Beta, stable.Scale, stable.Location, StableForm.S1),
        _ => new Imported(law),
    };

    /// <summary>
    /// An OpRisk distribution as one of Math.NET's. Its mode, entropy and skewness throw <see cref="NotSupportedException"/>.
    /// </summary>
    /// <param name="law">The distribution.</param>
    /// <param name="random">The source of its draws; by default, one with the seed 1.</param>
    public static IContinuousDistribution ToMathNet(this IDistribution law, Random? random = null) =>
        new Exported(Guard.NotNull(law)) { RandomSource = random ?? new RandomStream(seed: 1, stream: 0) };

    private sealed class Imported(IContinuousDistribution law) : IDistribution
    {
        public double Mean => Moment(() => law.Mean);

        public double Variance => Moment(() => law.Variance);

        public double Density(double x) => Math.Exp(DensityLn(x));

        public double DensityLn(double x) => Guard.NotNaN(x) < law.Minimum || x > law.Maximum || double.IsInfinity(x)
            ? double.NegativeInfinity
            : Checked(law.DensityLn(x), x);

        public double CumulativeDistribution(double x) =>
            Guard.NotNaN(x) <= law.Minimum ? 0 : x >= law.Maximum ? 1 : Checked(law.CumulativeDistribution(x), x);

        public double Survival(double x)
        {
            double plain = 1 - CumulativeDistribution(x);
            if (plain > 1e-4 || x >= law.Maximum) return plain;

            // The variable is ln(u − x), which spans light and heavy tails in any unit.
            double from = Math.Log(Math.Max(Math.Abs(x), 1e-280)) - 45, to = Math.Log(Math.Min(law.Maximum - x, 1e308));
            double[] points = [.. Enumerable.Range(0, 20).Select(i => Math.Min(to, from + (5 * i))), to];
            return Quadrature.Integrate(
                t => law.DensityLn(x + Math.Exp(t)) is var ln && double.IsFinite(ln) ? Math.Exp(ln + t) : 0, points);
        }

        public double InverseCumulativeDistribution(double probability) =>
            Guard.Probability(probability) > 0.5 ? InverseSurvival(1 - probability)
            : probability == 0 ? law.Minimum
            : Least(x => CumulativeDistribution(x) >= probability);

        public double InverseSurvival(double probability) =>
            Guard.Probability(probability) >= 0.5 ? InverseCumulativeDistribution(1 - probability)
            : probability == 0 ? law.Maximum
            : Least(x => probability > 1e-4 ? 1 - CumulativeDistribution(x) <= probability : Survival(x) <= probability);

        public override string? ToString() => law.ToString();

        private static double Moment(Func<double> moment)
        {
            try
            {
                return moment() is var value && double.IsNaN(value) ? double.PositiveInfinity : value;
            }
            catch (NotSupportedException)
            {
                return double.PositiveInfinity;
            }
        }

        private static long Rank(double x) =>
            x < 0 ? -BitConverter.DoubleToInt64Bits(-x) : BitConverter.DoubleToInt64Bits(Math.Abs(x));

        private static double AtRank(long rank) => Math.CopySign(BitConverter.Int64BitsToDouble(Math.Abs(rank)), rank);

        private double Checked(double value, double x) =>
            double.IsNaN(value)
                ? throw Guard.OutOfRange(nameof(x), x, $"be a point at which Math.NET can evaluate {law}")
                : value;

        /// <summary>The least double that meets a rising condition, by bisecting the doubles in their order.</summary>
        private double Least(Func<double, bool> isReached)
        {
            long low = Rank(law.Minimum), high = Rank(law.Maximum);
            while (low + 1 < high)
            {
                long middle = (long)(((Int128)low + high) >> 1);
                if (isReached(AtRank(middle))) high = middle;
                else low = middle;
            }

            return AtRank(high);
        }
    }

    private sealed class Exported(IDistribution law) : IContinuousDistribution
    {
        public IDistribution Law => law;

        public required Random RandomSource { get; set => field = Guard.NotNull(value); }

        public double Mean => law.Mean;

        public double Variance => law.Variance;

        public double StdDev => Math.Sqrt(law.Variance);

        public double Median => law.InverseCumulativeDistribution(0.5);

        public double Minimum => law.InverseCumulativeDistribution(0);

        public double Maximum => law.InverseCumulativeDistribution(1);

        public double Mode => throw new NotSupportedException("An OpRisk distribution does not give its mode.");

        public double Entropy => throw new NotSupportedException("An OpRisk distribution does not give its entropy.");

        public double Skewness => throw new NotSupportedException("An OpRisk distribution does not give its skewness.");

        public double Density(double x) => law.Density(x);

        public double DensityLn(double x) => law.DensityLn(x);

        public double CumulativeDistribution(double x) => law.CumulativeDistribution(x);

        public double Sample() => law.Sample(RandomSource);

        public void Samples(double[] values) => law.Samples(RandomSource, Guard.NotNull(values));

        public IEnumerable<double> Samples()
        {
            while (true) yield return Sample();
        }

        public override string? ToString() => law.ToString();
    }
}
