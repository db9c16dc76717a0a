using OpRisk.Extremes.Likelihood;
using OpRisk.Numerics;
using OpRisk.Optimization;

namespace OpRisk.Extremes;

/// <summary>
/// The profile likelihood of a regression's level μ + σ(e^(ξv) − 1)/ξ at some covariates, where v is a Gumbel variate or a
/// cumulative hazard. One intercept is set so as to give the level. The search runs on the other coefficients, in standard
/// errors from the fit, and the intercept's place among them holds the change in ln v when the rate is in doubt.
/// </summary>
/// <param name="model">The likelihood.</param>
/// <param name="peak">Its maximum, with a covariance.</param>
/// <param name="weights">Those of each predictor at the covariates; empty for a GPD's location.</param>
/// <param name="variate">v.</param>
/// <param name="rate">The rate behind v, unless that is known.</param>
internal sealed class LevelProfile(
    RegressionLikelihood model, LikelihoodMaximum peak, double[][] weights, double variate, YearlyRate? rate)
{
    /// <summary>A level that lies e³⁰ times further out than the estimate counts as unbounded.</summary>
    private const double Reach = 30;

    /// <summary>A level whose log-likelihood is this far down is outside any interval, and so are those beyond it.</summary>
    private const double Hopeless = 50;

    private const int MostSearches = 40;

    private readonly RegressionLikelihood.Surface surface = new(model);
    private readonly List<(double Position, double[] Offsets)> solved = [];

    // Far out, a change of scale keeps the data inside the support; near v = 0 the scale has no hold on the level.
    private readonly Predictor pinned = model.Location is { } location && Math.Abs(variate) < 1 ? location : model.Scale;

    private double HazardStep => rate is { } count ? Math.Min(1, 1 / (variate * Math.Sqrt(count.Count))) : 0;

    /// <summary>The interval, in the standardised unit.</summary>
    public (double Lower, double Upper) Interval(double confidence)
    {
        (double location, double scaleLn, double shape) = model.Combine(weights, peak.Point);
        double score = Accurate.ShapeExp(shape, variate);

        // As for the plain fits, the walk is logarithmic far out, and for a GPD also near the threshold.
        bool isGev = model.Location is not null;
        double Level(double position) => location + (Math.Exp(scaleLn) * (isGev ? Math.Sinh(position) : Math.Exp(position)));
        double estimate = isGev ? Math.Asinh(score) : Math.Log(score);
        if (!double.IsFinite(estimate)) return (Level(double.NegativeInfinity), double.PositiveInfinity);
        solved.Add((estimate, new double[model.Size]));
        (double lower, double upper, _) = ProfileInterval.Find(
            position => Follow(position, Level), peak.LogLikelihood, estimate, step: 1 / Math.Sqrt(model.Values.Length),
            limits: (estimate - Reach, estimate + Reach), confidence);
        return (Level(lower), Level(upper));
    }

    /// <summary>Moves from the nearest level already solved, in shorter steps wherever a search fails.</summary>
    private double Follow(double target, Func<double, double> level)
    {
        (double position, double[] offsets) = solved.MinBy(known => Math.Abs(known.Position - target));
        double stride = target - position, best = double.NegativeInfinity;
        for (int i = 0; i < MostSearches; i++)
        {
            double next = Math.Abs(stride) < Math.Abs(target - position) ? position + stride : target, held = level(next);
            var search = new LikelihoodSearch(at => Value(at, held)) { Score = at => Score(at, held), MaxIterations = 50 };
            LikelihoodMaximum found = search.Maximise(offsets);
            if (next == target) best = Math.Max(best, found.LogLikelihood);
            stride *= found.Converged ? 1.5 : 0.5;
            if (!found.Converged) continue;
            solved.Add((position, offsets) = (next, found.Point));
            if (next == target || found.LogLikelihood < peak.LogLikelihood - Hopeless) return found.LogLikelihood;
        }

        return best;
    }

    private double Value(double[] offsets, double level)
    {
        double[] point = Point(offsets, level);
        if (!point.All(double.IsFinite)) return double.NegativeInfinity;

        // Without a rate the spare place is free of the data, and a parabola holds it at 0.
        return surface.Value(point) + (rate?.LogLikelihood(Variate(offsets)) ?? -0.5 * Math.Pow(offsets[pinned.Start], 2));
    }

    private double[] Score(double[] offsets, double level)
    {
        double[] point = Point(offsets, level), score = surface.Score(point);
        (_, double scaleLn, double shape) = model.Combine(weights, point);
        (double scale, double v) = (Math.Exp(scaleLn), Variate(offsets));
        double byShape = FiniteDifference.Slope(at => Accurate.ShapeExp(at, v), shape, 1e-5);
        double[] levelSlopes = [1, scale * Accurate.ShapeExp(shape, v), scale * byShape];

        // Whatever raises the level lowers the pinned intercept, at this cost for each unit of the level.
        double cost = score[pinned.Start] / levelSlopes[pinned == model.Scale ? 1 : 0];
        for (int a = 0; a < 3; a++)
        {
            for (int j = 0; j < weights[a].Length; j++)
                score[model.Predictors[a]!.Start + j] -= cost * levelSlopes[a] * weights[a][j];
        }

        for (int i = 0; i < score.Length; i++) score[i] *= Error(i);
        score[pinned.Start] = (rate?.Slope(v) - (cost * scale * Math.Exp(shape * v))) * v * HazardStep ?? -offsets[pinned.Start];
        return score;
    }

    private double[] Point(double[] offsets, double level)
    {
        double[] point = [.. peak.Point.Select((fitted, i) => i == pinned.Start ? fitted : fitted + (Error(i) * offsets[i]))];
        (double location, double scaleLn, double shape) = model.Combine(weights, point);
        double score = Accurate.ShapeExp(shape, Variate(offsets));
        point[pinned.Start] += pinned == model.Scale
            ? Math.Log((level - location) / score) - scaleLn
            : level - (Math.Exp(scaleLn) * score) - location;
        return point;
    }

    private double Variate(double[] offsets) => variate * Math.Exp(HazardStep * offsets[pinned.Start]);

    private double Error(int coefficient) => Math.Sqrt(peak.Covariance![coefficient][coefficient]);
}
