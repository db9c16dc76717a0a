using System.Numerics;
using OpRisk.Distributions;
using OpRisk.Distributions.Stable;

namespace OpRisk.CharacteristicFunctions.Fitting;

/// <summary>
/// Press's estimate of a stable distribution: α and γ from the modulus of φₙ at two points, β and δ₀ from its phase at two.
/// </summary>
internal static class PressMoments
{
    /// <summary>The phase is followed out from 0 in this many steps, to count its whole turns.</summary>
    private const int PhaseSteps = 4;

    /// <summary>The points are two for the modulus, then two for the phase; they may be the same two.</summary>
    public static Outcome<StableDistribution> Estimate(
        ReadOnlySpan<double> sample, double median, IReadOnlyList<double> points, Execution execution)
    {
        var logs = new Dictionary<double, Complex>();
        foreach (double t in points.Distinct()) logs[t] = ContinuousLog(sample, median, t, execution);

        double first = Math.Log(-logs[points[0]].Real), second = Math.Log(-logs[points[1]].Real);
        double alpha = Math.Clamp((first - second) / Math.Log(points[0] / points[1]), StableEcfModel.LeastAlpha, 2);
        double scale = Math.Exp(second / alpha) / points[1];

        (double phase3, double skew3) = PerUnit(points[2]);
        (double phase4, double skew4) = PerUnit(points[3]);
        double beta = alpha > 1.99 ? 0 : Math.Clamp((phase3 - phase4) / (skew3 - skew4), -1, 1);
        double location = median + (scale * (phase4 - (beta * skew4)));
        return scale > 0 && double.IsFinite(scale) && double.IsFinite(location)
            ? new StableDistribution(alpha, beta, scale, location, StableForm.S0)
            : new Refusal(
                Invariant($"sample gives no Press start at t = {points[0]:G4} and {points[1]:G4}; ")
                + "the points do not suit its unit.",
                nameof(sample));

        (double Phase, double Skew) PerUnit(double t)
        {
            double u = scale * t;
            return (logs[t].Imaginary / u, StableExponent.Skew(alpha, u) / u);
        }
    }

    private static Complex ContinuousLog(ReadOnlySpan<double> sample, double median, double t, Execution execution)
    {
        Complex[] values = Ecf.Compute(sample, new EcfGrid(t / PhaseSteps, PhaseSteps), execution).CentredOn(median);
        double phase = 0;
        foreach (Complex value in values) phase += Math.IEEERemainder(value.Phase - phase, Math.Tau);
        return new(Math.Log(values[^1].Magnitude), phase);
    }
}
