using OpRisk.Numerics;
using OpRisk.Statistics;

namespace OpRisk.Copulas.Fitting;

/// <summary>
/// Several samples on the copula scale. Values tied at a column's minimum, such as months without a loss, are censored: all that
/// is known is that they lie below the rest. At their average rank they would look like a cluster of perfectly dependent points.
/// </summary>
internal sealed class RankedColumns
{
    private const int MostColumns = 256;
    private const double MostWork = 2e8;

    public RankedColumns(IReadOnlyList<IReadOnlyList<double>> columns)
    {
        double[][] samples =
            [.. Guard.NotNull(columns).Select((column, j) => Guard.NotNull(column, Invariant($"columns[{j}]")).ToArray())];
        Check(samples);
        (Dimension, Count) = (samples.Length, samples[0].Length);
        Ranks = [.. samples.Select(column => RankedSample.Of(column))];
        Exponents = new double[Count * Dimension];
        Censored = new bool[Count * Dimension];
        for (int j = 0; j < Dimension; j++)
        {
            for (int i = 0; i < Count; i++)
            {
                int below = Ranks[j].Below[i], atOrBelow = Ranks[j].AtOrBelow[i];
                bool censored = Censored[(i * Dimension) + j] = below == 0 && atOrBelow > 1;
                double rank = censored ? atOrBelow + 0.5 : 0.5 * (below + atOrBelow + 1);
                Exponents[(i * Dimension) + j] = -Math.Log(rank / (Count + 1));
            }
        }
    }

    public int Dimension { get; }

    public int Count { get; }

    public RankedSample[] Ranks { get; }

    /// <summary>−ln u, row after row. For a censored value, u is its upper limit.</summary>
    public double[] Exponents { get; }

    /// <summary>Whether each value is censored, row after row.</summary>
    public bool[] Censored { get; }

    public IEnumerable<ModelWarning> Warnings(int parameters)
    {
        if (FitWarnings.ManyTies(Ranks) is { } ties) yield return ties;
        if (FitWarnings.SmallSample(Count) is { } small) yield return small;
        else if (parameters > Count)
            yield return new(
                WarningCodes.SmallSample, Invariant($"{parameters:N0} parameters are estimated from only {Count} rows."));
    }

    private static void Check(double[][] columns)
    {
        int d = columns.Length;
        if (d is < 2 or > MostColumns)
            throw new ArgumentException(
                Invariant($"columns must hold from 2 to {MostColumns} samples, but holds {d}."), nameof(columns));
        for (int j = 0; j < d; j++)
        {
            string name = Invariant($"columns[{j}]");
            Guard.Sample(columns[j], FitWarnings.FewestRows, name);
            Guard.SameLength(columns[0].Length, columns[j].Length, "columns[0]", name);
            Guard.NotConstant(columns[j], name);
        }

        if ((double)d * d * columns[0].Length > MostWork)
        {
            throw new ArgumentException(
                Invariant($"columns has {columns[0].Length:N0} rows; ")
                + Invariant($"{d} columns allow at most {Math.Floor(MostWork / d / d):N0}."),
                nameof(columns));
        }
    }
}
