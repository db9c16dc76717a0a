namespace OpRisk.CharacteristicFunctions;

/// <summary>
/// Finds where |φₙ| first falls to a given modulus, on the rungs t = √2ʲ/(16·IQR). It remembers every rung that it computes.
/// </summary>
internal readonly ref struct ModulusLadder(ReadOnlySpan<double> sample, SampleProfile profile, Execution execution)
{
    private const int MostSteps = 60;

    /// <summary>
    /// Every second rung is a whole multiple of a lower one, so one pass over the sample gives this many of them.
    /// </summary>
    private const int RungsInPass = 9;

    private static readonly int[] Doublings = [.. Enumerable.Range(0, RungsInPass).Select(j => 1 << j)];

    private readonly ReadOnlySpan<double> sample = sample;
    private readonly Dictionary<int, double> moduli = [];

    public EcfGrid AutomaticGrid()
    {
        double floor = Math.Max(2 / Math.Sqrt(sample.Length), 2 * profile.TiedShare);
        return EcfGrid.Quadratic(Crossing(Math.Clamp(floor, 0.1, 0.5)));
    }

    public double Crossing(double modulus)
    {
        if (profile.InterquartileRange is not (>= 1e-301 and <= 1e301))
        {
            throw Refusal(nameof(sample), profile.InterquartileRange == 0
                ? Invariant($"its middle half all equals {profile.Median}, so its interquartile range is 0")
                : Invariant($"its interquartile range of {profile.InterquartileRange} is outside [1e-301, 1e301]"));
        }

        int rung = 0;
        while (rung > -2 * MostSteps && Modulus(rung) <= modulus) rung -= 2;
        for (int last = rung + MostSteps; rung < last && Modulus(rung) > modulus; rung++)
        {
            double before = Modulus(rung), after = Modulus(rung + 1);
            if (after <= modulus) return Point(rung) * Math.Pow(2, 0.5 * (before - modulus) / (before - after));
        }

        string ties = profile.TiedShare > 0 ? Invariant($"; {100 * profile.TiedShare:F0}% of it is one value") : "";
        throw Refusal(nameof(sample), Invariant($"the modulus of its characteristic function does not cross {modulus:G3}{ties}"));
    }

    private static ArgumentException Refusal(string name, string cause) =>
        new($"{name} gives no automatic grid or start, because {cause}.", name);

    private double Point(int rung) =>
        Math.ScaleB((rung & 1) == 0 ? 1 : Math.Sqrt(2), rung >> 1) / (16 * profile.InterquartileRange);

    private double Modulus(int rung)
    {
        if (moduli.TryGetValue(rung, out double known)) return known;
        int lowest = (2 * RungsInPass * (int)Math.Floor(rung / (2.0 * RungsInPass))) + (rung & 1);
        if (!(Point(lowest) is > 1e-304 and < 1e304)) return double.NaN;

        Ecf ecf = Ecf.Compute(sample, new EcfGrid(Point(lowest), Doublings), execution);
        for (int j = 0; j < RungsInPass; j++) moduli[lowest + (2 * j)] = ecf.Values[j].Magnitude;
        return moduli[rung];
    }
}
