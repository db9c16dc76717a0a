using System.Buffers;
using System.Numerics;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Capital.Lattice;

/// <summary>
/// Chooses the span and the step of the lattice for a quantile of a sum of independent cells. One thread uses it at a time.
/// </summary>
internal sealed class LatticeSearch(IEnumerable<CompoundModel> models, LatticeMethod method, CancellationToken cancellation)
{
    private const double GuessMargin = 1.4;
    private const int RoughPoints = 512;
    private const double LargestQuantile = 1e307;
    private const double SmallestQuantile = 1e-300;

    private readonly LatticeCell[] cells =
        [.. models.Where(model => model.Frequency.Mean > 0).Select(model => new LatticeCell(model, method.MatchesVariance))];

    /// <summary>Receives the survival function on the lattice that a search ended with.</summary>
    public delegate void LatticeReader(ReadOnlySpan<double> survival, double step);

    /// <summary>P(Z &gt; 0).</summary>
    public double PositiveProbability => -Accurate.ExpM1(cells.Sum(cell => cell.Model.ZeroProbabilityLn));

    public static double CheckTolerance(double tolerance) =>
        Guard.InRange(tolerance, 1e-10, 1e-2, nameof(FftAggregator.Tolerance));

    /// <summary>A search by the FFT of a model.</summary>
    public static LatticeSearch Of(CapitalModel settings, params IEnumerable<CompoundModel> cells) =>
        new(cells, settings.Fft.Method, settings.Execution.CancellationToken);

    public double[] Survival(double step, int count)
    {
        Guard.InRange(step, SmallestQuantile, 1e300);
        Guard.InRange(count, 1, method.MostPoints / 2);
        // Four times the count keeps the wanted points where the tilt has hardly raised the noise.
        int points = Math.Min(method.MostPoints, (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(64, 4 * count)));
        double[] survival = new double[Lanes.Padded(count)];
        if (cells.Length > 0) method.Solve(cells, step, points, double.NegativeInfinity, survival, cancellation);
        return [.. survival.Take(count).Select(value => Math.Clamp(value, 0, 1))];
    }

    /// <summary>
    /// The loss that is exceeded with a probability. The span is twice a rough value, and the points double until the result
    /// moves by less than the tolerance; that last move is the error estimate.
    /// </summary>
    /// <param name="tail">The probability.</param>
    /// <param name="precision">How finely to resolve it.</param>
    /// <param name="reader">Receives the last lattice.</param>
    /// <param name="near">A value of about the right size, if the caller knows one.</param>
    public (double Value, double LimitedMean, double RelativeError) Quantile(
        double tail, LatticePrecision precision, LatticeReader? reader = null, double? near = null)
    {
        if (PositiveProbability <= tail) return (0, 0, 0);

        double tolerance = precision.Tolerance;
        bool startsSmall = precision.IsDraft || (method.MatchesVariance && reader is null);
        uint wanted = (uint)((startsSmall ? 4 : 12) / Math.Sqrt(tolerance));

        // The body of a sum is narrow beside its quantile, and the smallest lattices do not resolve it.
        int fewest = startsSmall && cells.Length > 1 ? RoughPoints : 128;
        int points = Math.Clamp((int)BitOperations.RoundUpToPowerOf2(wanted), fewest, 4096);

        // On a small lattice, a rough search would cost more than the points that it saves.
        if (startsSmall && cells.Length == 1) near ??= GuessMargin * Guess(tail);
        if (near is > SmallestQuantile and < LargestQuantile && Refine(2 * near.Value) is { } guessed) return guessed;

        double rough = RoughQuantile(tail);
        if (rough >= LargestQuantile) return (double.PositiveInfinity, 0, 0);
        foreach (int multiple in (ReadOnlySpan<int>)[2, 4, 8, 16])
        {
            if (Refine(multiple * rough) is { } found) return found;
        }

        // Rounding noise above the tail probability hides the crossing on every span.
        return (rough, 0, 1);

        // Null if the quantile lies beyond the span.
        (double Value, double LimitedMean, double RelativeError)? Refine(double span)
        {
            for (LatticeQuantile? coarse = null; ; points = Math.Min(2 * points, method.MostPoints))
            {
                double step = span / points;
                double[] survival = Solve(step, points, tail);
                try
                {
                    ReadOnlySpan<double> trusted = survival.AsSpan(0, LatticeMethod.Trusted(points));
                    if (LatticeQuantile.Read(trusted, step, tail) is not { } fine) return null;
                    if (SufficesAlone(fine, step, precision)) coarse = fine;
                    if (coarse is { } before && Compare(before, fine, step) is var result
                        && (result.RelativeError <= tolerance || points >= method.MostPoints))
                    {
                        reader?.Invoke(trusted, step);
                        double curveError = cells.Max(cell => cell.Curve.RelativeError);
                        return result with { RelativeError = result.RelativeError + curveError };
                    }

                    coarse = fine;
                }
                finally
                {
                    ArrayPool<double>.Shared.Return(survival);
                }
            }
        }
    }

    /// <summary>The error that matching leaves is known in advance, which spares most draws a second lattice.</summary>
    private bool SufficesAlone(LatticeQuantile quantile, double step, LatticePrecision precision) =>
        precision.IsDraft && method.MatchesVariance && quantile.IsSmooth
        && UnmatchedError(quantile, step) <= precision.Tolerance / 4;

    private (double Value, double LimitedMean, double RelativeError) Compare(
        LatticeQuantile coarse, LatticeQuantile fine, double step)
    {
        double change = fine.Value - coarse.Value;
        if (!(coarse.IsSmooth && fine.IsSmooth))
            return (fine.Value, fine.LimitedMean, Math.Max(Math.Abs(change), step) / Math.Max(fine.Value, step));

        // The error is of order step², so a third of the last change is still to come (Richardson).
        double limitedMean = fine.LimitedMean + ((fine.LimitedMean - coarse.LimitedMean) / 3);
        return (fine.Value + (change / 3), limitedMean, Math.Max(Math.Abs(change) / fine.Value, UnmatchedError(fine, step)));
    }

    /// <summary>
    /// What matching leaves: an error in the third moment, and the variance that the losses above one step gain. Their signs
    /// differ, so two lattices can agree by chance, and each must be small by itself.
    /// </summary>
    private double UnmatchedError(LatticeQuantile quantile, double step)
    {
        if (!method.MatchesVariance) return 0;
        double aboveOneStep = cells.Sum(cell => cell.Model.Frequency.Mean * cell.Model.Severity.Survival(step));
        return quantile.Steepness * Math.Max(quantile.Steepness / 3, aboveOneStep * step / (12 * quantile.Value));
    }

    /// <summary>A rough quantile: from the single-loss approximation, moved until it lies well inside a small lattice.</summary>
    private double RoughQuantile(double tail)
    {
        double guess = Guess(tail);
        for (int lastMove = 0; guess is >= SmallestQuantile and < LargestQuantile;)
        {
            double step = 4 * guess / RoughPoints;
            double[] survival = Solve(step, RoughPoints, tail);
            double found = LatticeQuantile.Read(survival.AsSpan(0, LatticeMethod.Trusted(RoughPoints)), step, tail)?.Value
                ?? double.PositiveInfinity;
            ArrayPool<double>.Shared.Return(survival);

            int move = double.IsInfinity(found) ? 1 : found < 0.5 * guess ? -1 : 0;
            if (move == 0) return found;
            if (move == -lastMove) return move > 0 ? 4 * guess : guess;
            (guess, lastMove) = (move > 0 ? 4 * guess : guess / 4, move);
        }

        return guess;
    }

    private double Guess(double tail)
    {
        double largest = cells.Max(cell => LargeLoss(cell.Model, tail));
        if (largest >= LargestQuantile) return largest;
        return Math.Max(SmallestQuantile, largest + cells.Sum(cell => cell.Model.Frequency.Mean * cell.Curve.At(largest)));
    }

    private static double LargeLoss(CompoundModel model, double tail)
    {
        double probability = Math.Min(tail / model.Frequency.Mean, 0.5 * model.Severity.Survival(0));
        double loss = model.Severity.InverseSurvival(probability);
        // A distribution without its own upper-tail quantile sees 1 − probability round to 1.
        if (double.IsInfinity(loss) && probability < 1e-15) loss = model.Severity.InverseSurvival(1e-15);
        return loss >= 0
            ? loss
            : throw new ArgumentException(Invariant($"The severity's upper-tail quantile at {probability} is {loss}."));
    }

    private double[] Solve(double step, int points, double floor)
    {
        cancellation.ThrowIfCancellationRequested();
        double[] survival = ArrayPool<double>.Shared.Rent(LatticeMethod.Trusted(points));
        method.Solve(cells, step, points, floor, survival.AsSpan(0, LatticeMethod.Trusted(points)), cancellation);
        if (!method.MatchesVariance) return survival;

        // The correction makes ripples just after a body that the lattice does not resolve. None may pass for the crossing.
        for (int k = LatticeMethod.Trusted(points) - 2; k >= 0; k--)
        {
            if (survival[k] < survival[k + 1]) survival[k] = survival[k + 1];
        }

        return survival;
    }
}
