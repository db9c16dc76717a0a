using System.Numerics.Tensors;
using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>
/// A log-linear model of counts at one value of its coefficients, and the search for the best. The variance is
/// μ + μ²/θ, and θ = ∞ is Poisson.
/// </summary>
internal sealed class CountLikelihood
{
    private const int MostSteps = 100;
    private const int MostHalvings = 60;
    private const double StepTolerance = 1e-10;

    // A step this small that has stopped shrinking is rounding noise.
    private const double NoisyStep = 1e-5;

    // Beyond a million times the mean, the extra variance is too small for the likelihood to show.
    private const double LargestThetaOverMean = 1e6;

    private readonly int[] counts;

    private CountLikelihood(CountDesign design, int[] counts, double[] coefficients, double theta)
    {
        (Design, this.counts, Coefficients, Theta) = (design, counts, coefficients, theta);
        MeansLn = MeansLnOf(design.Past, design.Rows, coefficients);
        Means = Array.ConvertAll(MeansLn, Math.Exp);
    }

    public CountDesign Design { get; }

    /// <summary>The coefficients in the design's orthonormal basis.</summary>
    public double[] Coefficients { get; }

    public double Theta { get; }

    public double[] Means { get; }

    public int DegreesOfFreedom => counts.Length - Coefficients.Length;

    public double LogLikelihood => Sum((count, mean) => double.IsFinite(Theta)
        ? NegativeBinomialFrequency.ProbabilityLn(count, mean, Theta)
        : PoissonFrequency.ProbabilityLn(count, mean));

    /// <summary>Twice the Poisson log-likelihood that these means fall short of a perfect fit by.</summary>
    public double Deviance => 2 * Sum((count, mean) => count == 0 ? mean : count * RatioDeviance(mean, count));

    /// <summary>Pearson's statistic for Poisson counts, over its degrees of freedom.</summary>
    public double Dispersion =>
        Sum((count, mean) => count == 0 ? mean : Math.Pow(count - mean, 2) / mean) / DegreesOfFreedom;

    private double[] MeansLn { get; }

    /// <summary>The Poisson fit; null when the likelihood has no finite maximum.</summary>
    public static CountLikelihood? FitPoisson(CountDesign design, int[] counts)
    {
        double events = counts.Sum(count => (double)count);
        if (events == 0) return null;
        IEnumerable<double> exposuresLn = Enumerable.Range(0, counts.Length).Select(design.Past.ExposureLn);
        double exposureLn = exposuresLn.Aggregate(Accurate.LogSumExp);
        double[] start = new double[design.Names.Length];
        start[0] = (Math.Log(events) - exposureLn) / design.Rows[0][0];
        return new CountLikelihood(design, counts, start, double.PositiveInfinity).Maximise();
    }

    /// <summary>
    /// From the Poisson fit, the negative binomial one; the Poisson fit itself without overdispersion.
    /// </summary>
    public CountLikelihood FitNegativeBinomial()
    {
        double excessVariance = Sum((count, mean) => Math.Pow(count - mean, 2) - count);
        if (!(excessVariance > 0)) return this;

        double lowest = Math.Log(NegativeBinomialFrequency.SmallestSize);
        double highest = Math.Log(LargestThetaOverMean * Math.Max(1, Means.Max()));
        double near = Math.Clamp(Math.Log(Sum((_, mean) => mean * mean) / excessVariance), lowest, highest);

        // Walk from the moment estimate until the profile likelihood's slope changes sign.
        int direction = Slope(near) > 0 ? 1 : -1;
        double far = near + direction;
        while (far > lowest && far < highest && Slope(far) * direction > 0) (near, far) = (far, far + direction);
        if (far >= highest) return this;
        return At(Roots.Find(Slope, near, Math.Max(far, lowest), StepTolerance)) ?? this;

        CountLikelihood? At(double thetaLn) =>
            new CountLikelihood(Design, counts, Coefficients, Math.Exp(thetaLn)).Maximise();

        double Slope(double thetaLn) => At(thetaLn)?.ThetaScore() ?? 1;
    }

    /// <summary>The logarithm of each period's mean count, from its row in the design's basis.</summary>
    public static double[] MeansLnOf(CountPeriods periods, double[][] rows, double[] coefficients) =>
        [.. rows.Select((row, i) => periods.ExposureLn(i) + TensorPrimitives.Dot<double>(row, coefficients))];

    /// <summary>The expected information, with θ held fixed as in R's glm.nb; null when it is singular.</summary>
    public Cholesky? Information() => Curvature(i => Means[i] / Inflation(i));

    /// <summary>r − 1 − ln r for r = top/bottom.</summary>
    private static double RatioDeviance(double top, double bottom) =>
        top < bottom / 2
            ? (top / bottom) - 1 - Math.Log(top / bottom)
            : GammaFunctions.Deviance((top - bottom) / bottom);

    /// <summary>
    /// Newton's method with step halving. The log-likelihood is concave, so it fails only without a maximum.
    /// </summary>
    private CountLikelihood? Maximise()
    {
        CountLikelihood current = this;
        double previous = double.PositiveInfinity;
        for (int i = 0; i < MostSteps; i++)
        {
            if (current.NewtonStep() is not { } step) return null;
            double size = Design.Rows.Max(row => Math.Abs(TensorPrimitives.Dot<double>(row, step)));
            if (size < NoisyStep)
            {
                current = current.Moved(step, 1);
                if (size < StepTolerance || size >= previous) return current;
            }
            else if (current.Uphill(step) is { } better)
            {
                current = better;
            }
            else
            {
                return null;
            }

            previous = size;
        }

        return null;
    }

    private double[]? NewtonStep()
    {
        double[] step = new double[Coefficients.Length];
        for (int i = 0; i < counts.Length; i++)
        {
            double residual = (counts[i] - Means[i]) / Inflation(i);
            TensorPrimitives.MultiplyAdd<double>(Design.Rows[i], residual, step, step);
        }

        Cholesky? curvature = Curvature(i => Means[i] * (1 + (counts[i] / Theta)) / Math.Pow(Inflation(i), 2));
        curvature?.Solve(step);
        return curvature is null || !step.All(double.IsFinite) ? null : step;
    }

    private CountLikelihood? Uphill(double[] step)
    {
        double here = Kernel();
        double rounding = 1e-13 * Math.Abs(here);
        return Enumerable.Range(0, MostHalvings).Select(halvings => Moved(step, Math.ScaleB(1, -halvings)))
            .FirstOrDefault(trial => trial.Kernel() >= here - rounding);
    }

    private CountLikelihood Moved(double[] step, double share) =>
        new(Design, counts, [.. Coefficients.Select((value, k) => value + (share * step[k]))], Theta);

    /// <summary>The part of the log-likelihood that depends on the means.</summary>
    private double Kernel() => counts.Select((count, i) => (count * MeansLn[i])
        - (double.IsFinite(Theta) ? (count + Theta) * Accurate.Log1P(Means[i] / Theta) : Means[i])).Sum();

    /// <summary>The derivative of the log-likelihood in θ, in terms that do not cancel when θ is large.</summary>
    private double ThetaScore() => Sum((count, mean) =>
        GammaFunctions.DigammaGaps(Theta).First - GammaFunctions.DigammaGaps(Theta + count).First
        - RatioDeviance(Theta + count, Theta + mean));

    private Cholesky? Curvature(Func<int, double> weightOf)
    {
        double[][] matrix = [.. Coefficients.Select(_ => new double[Coefficients.Length])];
        for (int i = 0; i < counts.Length; i++)
        {
            double[] row = Design.Rows[i];
            double weight = weightOf(i);
            for (int j = 0; j < row.Length; j++)
                TensorPrimitives.MultiplyAdd<double>(row, weight * row[j], matrix[j], matrix[j]);
        }

        return Cholesky.Of(matrix);
    }

    /// <summary>A period's variance over its mean.</summary>
    private double Inflation(int period) => 1 + (Means[period] / Theta);

    private double Sum(Func<double, double, double> term) => counts.Select((count, i) => term(count, Means[i])).Sum();
}
