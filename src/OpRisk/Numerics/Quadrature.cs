namespace OpRisk.Numerics;

/// <summary>
/// Globally adaptive 15-point Gauss-Kronrod quadrature: the worst piece is halved until the total error is small. Math.NET's
/// rule recurses to a fixed depth, so it either stops short of an end-point singularity or costs 2^depth on a noisy integrand.
/// </summary>
internal static class Quadrature
{
    private const int MostPieces = 1000;

    private static ReadOnlySpan<double> Nodes =>
        [0.9914553711208126, 0.9491079123427585, 0.8648644233597691, 0.7415311855993945, 0.5860872354676911,
            0.4058451513773972, 0.20778495500789848];

    private static ReadOnlySpan<double> KronrodWeights =>
    [
        0.022935322010529224, 0.06309209262997856, 0.10479001032225019, 0.14065325971552592,
        0.1690047266392679, 0.19035057806478542, 0.20443294007529889, 0.20948214108472782,
    ];

    private static ReadOnlySpan<double> GaussWeights =>
        [0, 0.1294849661688697, 0, 0.27970539148927664, 0, 0.3818300505051189, 0, 0.4179591836734694];

    public static double Integrate(
        Func<double, double> function, double from, double to, double relativeTolerance = 1e-11, double absoluteTolerance = 0) =>
        Integrate(function, [from, to], relativeTolerance, absoluteTolerance);

    /// <summary>Integrates over consecutive finite points. Put one wherever the function has a kink or a narrow peak.</summary>
    public static double Integrate(
        Func<double, double> function, ReadOnlySpan<double> points, double relativeTolerance = 1e-11,
        double absoluteTolerance = 0)
    {
        var pieces = new PriorityQueue<Piece, double>();
        CompensatedSum value = default, error = default;
        for (int i = 1; i < points.Length; i++) Add(points[i - 1], points[i]);
        while (pieces.Count < MostPieces + points.Length
            && error.Value > Math.Max(absoluteTolerance, relativeTolerance * Math.Abs(value.Value)))
        {
            Piece worst = pieces.Dequeue();
            double middle = (0.5 * worst.From) + (0.5 * worst.To);
            if (middle == worst.From || middle == worst.To) break;
            value.Add(-worst.Value);
            error.Add(-worst.Error);
            Add(worst.From, middle);
            Add(middle, worst.To);
        }

        return value.Value;

        void Add(double from, double to)
        {
            if (from == to) return;
            Piece piece = Rule(function, from, to);
            pieces.Enqueue(piece, -piece.Error);
            value.Add(piece.Value);
            error.Add(piece.Error);
        }
    }

    private static Piece Rule(Func<double, double> function, double from, double to)
    {
        double centre = (0.5 * from) + (0.5 * to), radius = (0.5 * to) - (0.5 * from);
        double atCentre = function(centre), kronrod = KronrodWeights[^1] * atCentre, gauss = GaussWeights[^1] * atCentre;
        for (int i = 0; i < Nodes.Length; i++)
        {
            double pair = function(centre - (radius * Nodes[i])) + function(centre + (radius * Nodes[i]));
            kronrod += KronrodWeights[i] * pair;
            gauss += GaussWeights[i] * pair;
        }

        return new(from, to, radius * kronrod, Math.Abs(radius * (kronrod - gauss)));
    }

    private readonly record struct Piece(double From, double To, double Value, double Error);
}
