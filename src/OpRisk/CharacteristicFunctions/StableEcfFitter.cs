using OpRisk.CharacteristicFunctions.Fitting;
using OpRisk.Distributions;
using OpRisk.Optimization;

namespace OpRisk.CharacteristicFunctions;

/// <summary>
/// Fits a stable distribution, in the S0 form, to the empirical characteristic function, starting from Press's moment estimate.
/// α lies in [0.1, 2] and β in [−1, 1]; β = 1 is an ordinary result for losses.
/// </summary>
public sealed record StableEcfFitter : EcfFitter<StableDistribution>
{
    /// <summary>
    /// The settings of Furtado and Alvarenga (2008): 300 points at a step of 1e-5, their Press points, no weighting and their
    /// stopping rule. They suit only losses of about their size, with a median near 1,000.
    /// </summary>
    public static StableEcfFitter Paper { get; } = new()
    {
        Grid = new EcfGrid(step: 1e-5, count: 300),
        PressPoints = [1e-4, 1e-3, 1.5e-3, 2.5e-3],
        Weighting = EcfWeighting.None,
        Solver = new LevenbergMarquardt { StoppingRule = StoppingRule.Paper },
    };

    /// <summary>
    /// The four points t of Press's start: two different ones for α and γ, then two for β and δ. With null, the default,
    /// both pairs are where the modulus of the sample's function falls to 0.8 and to 0.4.
    /// </summary>
    public IReadOnlyList<double>? PressPoints
    {
        get;
        init => field = value switch
        {
            null => null,
            [var a, var b, var c, var d] when value.All(t => t is > 1e-300 and < 1e300) && a != b && c != d => [a, b, c, d],
            _ => throw new ArgumentException("PressPoints must be two pairs of different positive points.", nameof(PressPoints)),
        };
    }

    private protected override Outcome<EcfModel> CreateModel(
        ReadOnlySpan<double> sample, SampleProfile profile, ModulusSearch search, Execution execution)
    {
        if (Start is not null) return new StableEcfModel(Start);
        if (PressPoints is not { } points)
        {
            if (search.Crossing(0.8, out double near) is { } noNear) return noNear;
            if (search.Crossing(0.4, out double far) is { } noFar) return noFar;
            points = [near, far, near, far];
        }

        return PressMoments.Estimate(sample, profile.Median, points, execution)
            .Select<EcfModel>(start => new StableEcfModel(start));
    }

    private protected override StableDistribution CreateLaw(double[] natural) =>
        new(natural[0], natural[1], natural[2], natural[3], StableForm.S0);
}
