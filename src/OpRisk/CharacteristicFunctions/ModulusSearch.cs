namespace OpRisk.CharacteristicFunctions;

/// <summary>
/// Finds where |φₙ| first falls to a given modulus, by a walk over the points tⱼ = √2ʲ/(16·IQR). The search is ours: it
/// needs no unit. It remembers every modulus that it computes.
/// </summary>
internal readonly ref struct ModulusSearch(ReadOnlySpan<double> sample, SampleProfile profile, Execution execution)
{
    private const int MostSteps = 60;

    /// <summary>Every second point is twice a lower one, so one pass over the sample gives this many of them.</summary>
    private const int PointsInPass = 9;

    private static readonly int[] Doublings = [1, 2, 4, 8, 16, 32, 64, 128, 256];

    private readonly ReadOnlySpan<double> sample = sample;
    private readonly Dictionary<int, double> moduli = [];

    public Outcome<EcfGrid> AutomaticGrid()
    {
        double floor = Math.Max(2 / Math.Sqrt(sample.Length), 2 * profile.TiedShare);
        return Crossing(Math.Clamp(floor, 0.1, 0.5), out double last) ?? EcfGrid.TryQuadratic(last);
    }

    /// <summary>Finds the point, or says why there is none.</summary>
    public Refusal? Crossing(double modulus, out double t)
    {
        t = double.NaN;
        double spread = profile.InterquartileRange;
        if (spread == 0)
            return Because(Invariant($"its middle half all equals {profile.Median}, so its interquartile range is 0"));
        if (spread is not (>= 1e-301 and <= 1e301))
            return Because(Invariant($"its interquartile range of {spread} is outside [1e-301, 1e301]"));

        int j = 0;
        while (j > -2 * MostSteps && Modulus(j) <= modulus) j -= 2;
        for (int last = j + MostSteps; j < last && Modulus(j) > modulus; j++)
        {
            (double before, double after) = (Modulus(j), Modulus(j + 1));
            if (!(after <= modulus)) continue;
            t = Point(j) * Math.Pow(2, 0.5 * (before - modulus) / (before - after));
            return null;
        }

        string ties = profile.TiedShare > 0 ? Invariant($"; {100 * profile.TiedShare:F0}% of it is one value") : "";
        return Because(Invariant($"the modulus of its characteristic function does not cross {modulus:G3}{ties}"));
    }

    private static Refusal Because(string cause) =>
        new($"sample gives no automatic grid or start, because {cause}.", nameof(sample));

    private double Point(int j) =>
        Math.ScaleB((j & 1) == 0 ? 1 : Math.Sqrt(2), j >> 1) / (16 * profile.InterquartileRange);

    private double Modulus(int j)
    {
        if (moduli.TryGetValue(j, out double known)) return known;
        int lowest = (2 * PointsInPass * (int)Math.Floor(j / (2.0 * PointsInPass))) + (j & 1);
        if (!(Point(lowest) is > 1e-304 and < 1e304)) return double.NaN;

        Ecf ecf = Ecf.Compute(sample, new EcfGrid(Point(lowest), Doublings), execution);
        for (int k = 0; k < PointsInPass; k++) moduli[lowest + (2 * k)] = ecf.Values[k].Magnitude;
        return moduli[j];
    }
}
