using System.Numerics.Tensors;
using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.CharacteristicFunctions.Fitting;

/// <summary>
/// The stable log-likelihood in the parameters of <see cref="StableEcfModel"/>, with its derivatives. A batch of densities costs
/// much for each new (α, β) and little for each point, so the slopes in scale and location come from shifted points in the same
/// batch, and all the derivatives from six batches, where plain differences would take 29.
/// </summary>
internal sealed class StableLikelihood
{
    private const double Step = 1e-4;
    private const int BlockSize = 1 << 18;

    private readonly double[] scores;
    private readonly StableEcfModel model;
    private readonly Execution execution;
    private (double[] Point, double[] Score, double[][] Information)? latest;

    public StableLikelihood(ReadOnlySpan<double> sample, StableEcfModel model, Execution execution)
    {
        (this.model, this.execution, scores) = (model, execution with { Progress = null }, new double[sample.Length]);
        for (int i = 0; i < scores.Length; i++) scores[i] = Scaled.Score(sample[i], model.Centre, model.Unit);
    }

    public double Value(double[] point)
    {
        if (!(Math.Abs(point[2]) < 100 && model.IsRepresentable(point))) return double.NegativeInfinity;
        var law = new StableDistribution(point[0], point[1], Math.Exp(point[2]), point[3]);
        return ChunkedLoop.Map(ChunkedLoop.ChunkCount(scores.Length, BlockSize), execution, block =>
        {
            double[] values = Block(block).ToArray();
            law.DensityLn(values, values);
            return TensorPrimitives.Sum<double>(values);
        }).Sum();
    }

    public double[] Score(double[] point) => [.. Derivatives(point).Score];

    public double[][] Information(double[] point) => Derivatives(point).Information;

    private (double[] Point, double[] Score, double[][] Information) Derivatives(double[] point)
    {
        if (latest is { } known && known.Point.SequenceEqual(point)) return known;

        // For each of α and β, one step inward and one more, outward if there is room and further inward if not.
        double[] near = [.. Enumerable.Range(0, 2).Select(j => point[j] + (2 * Step) <= model.Upper[j] ? Step : -Step)];
        double[] far = [.. near.Select((step, j) => InRange(j, point[j] - step) ? -step : 2 * step)];
        (double Alpha, double Beta)[] moves = [(0, 0), (near[0], 0), (0, near[1]), (far[0], 0), (0, far[1]), (near[0], near[1])];
        Sums[] at =
            ChunkedLoop.Map(moves.Length, execution, i => Sum(new(point[0] + moves[i].Alpha, point[1] + moves[i].Beta), point));

        double perUnit = Math.Exp(-point[2]);
        double[] score = [0, 0, at[0].InScale, at[0].InLocation * perUnit];
        double[][] information = [new double[4], new double[4], new double[4], new double[4]];
        for (int j = 0; j < 2; j++)
        {
            (score[j], double bend) = Parabola(j, sums => sums.Value);
            Set(j, j, bend);
            Set(j, 2, Parabola(j, sums => sums.InScale).Slope);
            Set(j, 3, Parabola(j, sums => sums.InLocation).Slope * perUnit);
        }

        Set(0, 1, (at[5].Value - at[1].Value - (at[2].Value - at[0].Value)) / (near[0] * near[1]));
        Set(2, 2, at[0].InScaleTwice);
        Set(2, 3, at[0].InBoth * perUnit);
        Set(3, 3, at[0].InLocationTwice * perUnit * perUnit);
        return (latest = ([.. point], score, information)).Value;

        bool InRange(int j, double value) => value >= model.Lower[j] && value <= model.Upper[j];

        void Set(int i, int j, double secondDerivative) => information[i][j] = information[j][i] = -secondDerivative;

        (double Slope, double Bend) Parabola(int j, Func<Sums, double> part)
        {
            double toNear = (part(at[1 + j]) - part(at[0])) / near[j], toFar = (part(at[3 + j]) - part(at[0])) / far[j];
            double half = (toFar - toNear) / (far[j] - near[j]);
            return (toNear - (half * near[j]), 2 * half);
        }
    }

    private ReadOnlySpan<double> Block(int index) =>
        scores.AsSpan(index * BlockSize, Math.Min(BlockSize, scores.Length - (index * BlockSize)));

    /// <summary>
    /// With z = (x − δ)/γ and f the standard log density, sums f(z) − ln γ and its derivatives in ln γ and in δ/γ.
    /// </summary>
    private Sums Sum(StableDistribution standard, double[] point)
    {
        double perUnit = Math.Exp(-point[2]);
        double[] batch = new double[3 * Math.Min(BlockSize, scores.Length)];
        Sums sums = default;
        CompensatedSum value = default;
        for (int index = 0; index < ChunkedLoop.ChunkCount(scores.Length, BlockSize); index++)
        {
            execution.CancellationToken.ThrowIfCancellationRequested();
            ReadOnlySpan<double> block = Block(index);
            Span<double> f = batch.AsSpan(0, 3 * block.Length);
            for (int i = 0; i < block.Length; i++)
            {
                double z = (block[i] - point[3]) * perUnit;
                (f[3 * i], f[(3 * i) + 1], f[(3 * i) + 2]) = (z, z - Shift(z), z + Shift(z));
            }

            standard.DensityLn(f, f);
            for (int i = 0; i < block.Length; i++)
            {
                double z = (block[i] - point[3]) * perUnit, h = Shift(z);
                double below = f[(3 * i) + 1] - f[3 * i], above = f[(3 * i) + 2] - f[3 * i];
                double slope = (above - below) / (2 * h), zBend = z / h * (above + below) / h;
                value.Add(f[3 * i] - point[2]);
                sums.InScale -= 1 + (z * slope);
                sums.InLocation -= slope;
                sums.InScaleTwice += z * (slope + zBend);
                sums.InBoth += slope + zBend;
                sums.InLocationTwice += (above + below) / h / h;
            }
        }

        return sums with { Value = value.Value };

        static double Shift(double z) => Step * Math.Clamp(Math.Abs(z), 1, 1e300);
    }

    private record struct Sums(
        double Value, double InScale, double InLocation, double InScaleTwice, double InBoth, double InLocationTwice);
}
