using OpRisk.Numerics;

namespace OpRisk.Optimization;

/// <summary>
/// The Gauss-Newton method with Hartley's modification: it takes the first share 1, 0.9, …, 0.5, 0.25, 0.125, … of the full step
/// that lowers the sum of squares. It is quick from a good start; <see cref="LevenbergMarquardt"/> is safer from a poor one.
/// </summary>
public sealed record GaussNewton : ILeastSquaresSolver
{
    private static readonly double[] Shares =
        [1, 0.9, 0.8, 0.7, 0.6, .. Enumerable.Range(1, 40).Select(halvings => Math.ScaleB(1, -halvings))];

    /// <summary>When to stop; <see cref="StoppingRule.Tight"/> by default.</summary>
    public StoppingRule StoppingRule { get; init => field = Guard.NotNull(value, nameof(StoppingRule)); } = StoppingRule.Tight;

    /// <summary>
    /// The part of the promised fall in the sum of squares that a step must achieve, from 0 to 0.9. With 0, the default, any fall
    /// will do. A value such as 0.75 keeps to shorter steps, which helps from a poor start, but may pass over a lower point.
    /// </summary>
    public double SufficientDecrease { get; init => field = Guard.InRange(value, 0, 0.9, nameof(SufficientDecrease)); }

    /// <inheritdoc/>
    public LeastSquaresResult Solve(LeastSquaresProblem problem, ReadOnlySpan<double> start, Execution? execution = null)
    {
        var search = new LeastSquaresSearch(problem, start);
        return search.Run(
            StoppingRule, execution, () => (SufficientDecrease > 0 && Advance(search, SufficientDecrease)) || Advance(search, 0));
    }

    private static bool Advance(LeastSquaresSearch search, double sufficient)
    {
        double toBound = ShareToBound(search);
        foreach (double share in Shares)
        {
            // Steps that all stop short of a bound would creep towards it for ever.
            if (share < toBound && toBound < 1)
            {
                if (search.Try(search.FullStep, toBound * (1 + 1e-9), toBound)) return true;
                toBound = 1;
            }

            if (search.Try(search.FullStep, share, share, sufficient * share * (2 - share) * search.PromisedGain)) return true;
            if (search.NearRoundingLimit && share < 0.25) break;
        }

        return false;
    }

    private static double ShareToBound(LeastSquaresSearch search)
    {
        double share = 1;
        for (int j = 0; j < search.Point.Length; j++)
        {
            double step = search.FullStep[j], bound = step > 0 ? search.Problem.Upper[j] : search.Problem.Lower[j];
            if (step != 0) share = Math.Min(share, (bound - search.Point[j]) / step);
        }

        return share;
    }
}
