using OpRisk.Copulas.Fitting;
using OpRisk.Copulas.Kernels;
using OpRisk.Distributions;
using OpRisk.Numerics;
using OpRisk.Statistics;

namespace OpRisk.Copulas;

/// <summary>
/// Estimates the Pickands function without assuming a family, makes it a valid one, and gives it bootstrap bands.
/// </summary>
public sealed record PickandsEstimator
{
    /// <summary>The estimator; by default <see cref="PickandsMethod.Cfg"/>.</summary>
    public PickandsMethod Method { get; init => field = Guard.Defined(value, nameof(Method)); }

    /// <summary>The number of points from t = 0 to 1, from 3 to 2,001. An odd number includes t = ½.</summary>
    public int GridSize { get; init => field = Guard.InRange(value, 3, 2001, nameof(GridSize)); } = 101;

    /// <summary>The number of resamples of the rows, up to 10,000. With 0 there are no bands.</summary>
    public int Replicates { get; init => field = Guard.InRange(value, 0, 10_000, nameof(Replicates)); } = 999;

    /// <summary>The nominal coverage of the band at each point.</summary>
    public double Confidence { get; init => field = Guard.Level(value, nameof(Confidence)); } = 0.95;

    /// <summary>The seed of the resamples.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Threads, cancellation and progress.</summary>
    public Execution Execution { get; init => field = Guard.NotNull(value, nameof(Execution)); } = Execution.Default;

    /// <summary>Estimates from the ranks. Each resample is ranked afresh.</summary>
    /// <exception cref="ArgumentException">
    /// The lengths differ or are below 5, a value is not finite, or a sample is constant.
    /// </exception>
    public PickandsCurve Estimate(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var ranks = RankedPairs.Of(x, y, FitWarnings.FewestRows);
        return Estimate(ranks, rows => (Reranked(ranks.First, rows), Reranked(ranks.Second, rows)));
    }

    /// <summary>Estimates from the probabilities under given margins. The bands take those margins as known.</summary>
    /// <exception cref="ArgumentException">
    /// The samples are unfit as for the other overload, or a value is outside its margin's support.
    /// </exception>
    public PickandsCurve Estimate(ReadOnlySpan<double> x, ReadOnlySpan<double> y, IDistribution first, IDistribution second)
    {
        var ranks = RankedPairs.Of(x, y, FitWarnings.FewestRows);
        double[] u = Logs(x, Guard.NotNull(first), nameof(x)), v = Logs(y, Guard.NotNull(second), nameof(y));
        return Estimate(ranks, rows => (Pick(u, rows), Pick(v, rows)));

        static CopulaColumn Pick(double[] logs, int[] rows) => CopulaColumn.OfLogs(Array.ConvertAll(rows, row => logs[row]));
    }

    private static double[] Logs(ReadOnlySpan<double> sample, IDistribution law, string name)
    {
        double[] logs = new double[sample.Length];
        for (int i = 0; i < logs.Length; i++)
        {
            logs[i] = Math.Log(Coordinate.At(law, sample[i]).Exponent);
            if (!(Math.Abs(logs[i]) < 690)) throw Guard.BadElement(name, i, sample[i], "lie inside the support of its margin");
        }

        return logs;
    }

    /// <summary>The pseudo-observations of a resample, by counting: the order of the values is already known.</summary>
    private static CopulaColumn Reranked(RankedSample sample, int[] rows)
    {
        int[] before = new int[rows.Length + 1];
        foreach (int row in rows) before[sample.AtOrBelow[row]]++;
        for (int k = 1; k < before.Length; k++) before[k] += before[k - 1];
        return CopulaColumn.OfProbabilities(
            Array.ConvertAll(
                rows, row => 0.5 * (1.0 + before[sample.Below[row]] + before[sample.AtOrBelow[row]]) / (rows.Length + 1)));
    }

    private PickandsCurve Estimate(RankedPairs ranks, Func<int[], (CopulaColumn U, CopulaColumn V)> columns)
    {
        int n = ranks.Count, steps = GridSize - 1;
        double[] raw = Raw([.. Enumerable.Range(0, n)]), valid = PickandsGrid.Valid(raw);
        double[][] resampled = ChunkedLoop.Map(Replicates, Execution, replicate =>
        {
            double[] uniforms = new double[n];
            new RandomStream(Seed, replicate).FillUniform(uniforms);
            return PickandsGrid.Valid(Raw(Array.ConvertAll(uniforms, uniform => Math.Min((int)(uniform * n), n - 1))));
        });
        ModelWarning?[] warnings =
        [
            FitWarnings.SmallSample(n),
            ReplicateCount.TooFew(Replicates, Confidence),
            FitWarnings.ManyTies(ranks.First, ranks.Second),
            ranks.Tau > 0 ? null : new(
                WarningCodes.IndependenceLimit, "Kendall's tau is not positive, and a Pickands function cannot express that."),
        ];
        return new()
        {
            Points = [.. Enumerable.Range(0, GridSize).Select(Point)],
            SampleSize = n,
            Warnings = [.. warnings.OfType<ModelWarning>()],
        };

        double[] Raw(int[] rows)
        {
            (CopulaColumn u, CopulaColumn v) = columns(rows);
            return PickandsGrid.Raw(Method, u, v, steps);
        }

        PickandsPoint Point(int k) =>
            new() { T = k / (double)steps, RawValue = raw[k], Value = valid[k], ConfidenceInterval = Band(k) };

        ConfidenceInterval? Band(int k)
        {
            if (Replicates == 0) return null;
            double[] values = Array.ConvertAll(resampled, curve => curve[k]);
            Array.Sort(values);
            int rank = OrderStatistic.Rank(Replicates, (1 - Confidence) / 2);
            return new(values[rank - 1], values[^rank], Confidence);
        }
    }
}
