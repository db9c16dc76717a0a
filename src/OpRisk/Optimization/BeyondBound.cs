using OpRisk.Numerics;

namespace OpRisk.Optimization;

/// <summary>
/// Tells why a search ended on a bound: the likelihood may rise for ever, towards a limit that is not in the family, or
/// it may have a maximum further out. The method is ours. It follows the profile likelihood of the coordinate that was
/// held, since out there the ridge is too flat and too curved for Newton's steps alone.
/// </summary>
/// <param name="logLikelihood">The function, which must stay smooth where the model is no longer usable.</param>
/// <param name="isUsable">Whether the model at a point can be returned.</param>
/// <param name="axis">The coordinate that was held.</param>
/// <param name="direction">−1 beyond a lower bound, and 1 beyond an upper one.</param>
internal sealed class BeyondBound(
    Func<double[], double> logLikelihood, Func<double[], bool> isUsable, int axis, double direction)
{
    // The coordinates are logarithms. Past a factor of e⁸ beyond the bound, the likelihoods are lost in rounding.
    private const double FirstStride = 0.5;
    private const double LastStride = 4;

    /// <summary>The relative change in a profile that could be rounding, or the tolerance of its searches.</summary>
    private const double Noise = 1e-10;

    /// <summary>The peak is so flat that comparing values cannot place it more closely.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>A search across the ridge that takes more steps than this has found another ridge.</summary>
    private const int StepsAcross = 30;

    /// <summary>The maximum beyond the bound; null if there is none with a usable model.</summary>
    public LikelihoodMaximum? Find(LikelihoodMaximum onBound)
    {
        double noise = Noise * (1 + Math.Abs(onBound.LogLikelihood));
        (LikelihoodMaximum behind, LikelihoodMaximum here) = (onBound, onBound);
        for (double stride = FirstStride; stride <= LastStride && isUsable(behind.Point); stride *= 2)
        {
            LikelihoodMaximum ahead = Profile(here, stride);
            double gain = ahead.LogLikelihood - here.LogLikelihood;
            if (!ahead.Converged || Math.Abs(gain) < noise) break;
            if (gain < 0) return Peak(behind, Math.Abs(ahead.Point[axis] - behind.Point[axis]));
            (behind, here) = (here, ahead);
        }

        return null;
    }

    private LikelihoodMaximum? Peak(LikelihoodMaximum from, double within)
    {
        double distance = ScalarSearch.Maximise(at => Profile(from, at).LogLikelihood, 0, within, Tolerance).X;
        LikelihoodMaximum peak = Profile(from, distance);
        if (!peak.Converged || !isUsable(peak.Point)) return null;

        // A search of no steps gives the covariance with every coordinate free, which only a real maximum has.
        LikelihoodMaximum free = new LikelihoodSearch(logLikelihood) { MaxIterations = 0 }.Maximise(peak.Point);
        return free.Covariance is null ? null : free with { Converged = true };
    }

    /// <summary>The maximum over the other coordinates, with the held one moved outwards.</summary>
    private LikelihoodMaximum Profile(LikelihoodMaximum from, double distance)
    {
        double[] start = FiniteDifference.Moved(from.Point, axis, direction * distance);
        double[] Holding(double others) => [.. start.Select((x, i) => i == axis ? x : others)];
        return new LikelihoodSearch(logLikelihood)
        {
            Lower = Holding(double.NegativeInfinity),
            Upper = Holding(double.PositiveInfinity),
            MaxIterations = StepsAcross,
        }.Maximise(start);
    }
}
