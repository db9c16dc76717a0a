using OpRisk.Distributions;

namespace OpRisk.Capital.Lattice;

/// <summary>
/// Losses that take only a few values give an annual loss with teeth. A lattice of another step blurs them into a smooth
/// curve, whose quantile settles on the wrong value and shows no sign of it.
/// </summary>
internal static class AtomSpacing
{
    private const int MostAtoms = 1000;

    /// <summary>The largest step of which every possible loss is a multiple; null if none is above the given one.</summary>
    public static double? Common(IEnumerable<IDistribution> severities, double finest)
    {
        double step = 0;
        foreach (IDistribution severity in severities)
        {
            double beyond = 1;
            for (int atoms = 0; beyond > 0; atoms++)
            {
                double atom = severity.InverseSurvival(beyond * (1 - 1e-9));
                bool hasMassBefore = atom > 0 && beyond - severity.Survival(Math.BitDecrement(atom)) > 1e-12 * beyond;
                if (hasMassBefore || atoms == MostAtoms || !double.IsFinite(atom)) return null;
                step = GreatestDivisor(step, atom);
                if (step > 0 && step < finest) return null;
                beyond = severity.Survival(atom);
            }
        }

        return step > 0 ? step : null;
    }

    /// <summary>The gap between teeth when a year's losses are all so nearly equal that their sum keeps them; else 0.</summary>
    public static double OfNearlyEqualLosses(CompoundModel cell)
    {
        double outlying = Math.Min(0.25, 0.5 / cell.Frequency.Mean);
        double typical = cell.Severity.InverseSurvival(0.5);
        double range = cell.Severity.InverseSurvival(outlying) - cell.Severity.InverseCumulativeDistribution(outlying);
        return cell.Frequency.Mean > 2 && range * Math.Sqrt(cell.Frequency.Mean) < typical ? typical : 0;
    }

    /// <summary>Euclid's algorithm, in which a remainder within rounding error counts as none.</summary>
    private static double GreatestDivisor(double first, double second)
    {
        double noise = 1e-9 * Math.Max(first, second);
        while (first > noise) (first, second) = (Math.Abs(Math.IEEERemainder(second, first)), first);
        return second;
    }
}
