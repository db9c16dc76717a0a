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

    private readonly IReadOnlyList<string>? names;
    private readonly (double Tau, double StandardError)[][] withEarlier;

    private RankedColumns(double[][] samples, IReadOnlyList<string>? names, Execution execution)
    {
        this.names = names;
        (Dimension, Count) = (samples.Length, samples[0].Length);
        Ranks = [.. samples.Select(column => RankedSample.Of(column))];
        double Exponent(int twiceRank) => -Math.Log(0.5 * twiceRank / (Count + 1));
        LevelExponents = [.. Enumerable.Range(1, (2 * Count) + 1).Select(Exponent)];
        Levels = new int[Count * Dimension];
        Censored = new bool[Count * Dimension];
        for (int j = 0; j < Dimension; j++)
        {
            for (int i = 0; i < Count; i++)
            {
                (int below, int atOrBelow) = (Ranks[j].Below[i], Ranks[j].AtOrBelow[i]);
                bool censored = Censored[(i * Dimension) + j] = below == 0 && atOrBelow > 1;
                Levels[(i * Dimension) + j] = atOrBelow + (censored ? atOrBelow : below);
            }
        }

        Exponents = AtEachValue(LevelExponents);
        withEarlier =
            ChunkedLoop.Map(Dimension, execution, j => Array.ConvertAll(Ranks[..j], other => Kendall(new(other, Ranks[j]))));
    }

    public int Dimension { get; }

    public int Count { get; }

    public RankedSample[] Ranks { get; }

    /// <summary>−ln u at the ranks ½, 1, 1½, ..., which are all that the values can have.</summary>
    public double[] LevelExponents { get; }

    /// <summary>Each value's place among those ranks, row after row.</summary>
    public int[] Levels { get; }

    /// <summary>−ln u, row after row. For a censored value, u is its upper limit.</summary>
    public double[] Exponents { get; }

    /// <summary>Whether each value is censored, row after row.</summary>
    public bool[] Censored { get; }

    public (int First, int Second)[] AllPairs => Pairs([.. Enumerable.Range(0, Dimension)]);

    /// <summary>Every pair of some columns, each with its lower column first.</summary>
    public static (int First, int Second)[] Pairs(int[] columns) =>
        [.. columns.SelectMany(first => columns.Where(second => second > first).Select(second => (first, second)))];

    /// <param name="columns">The samples.</param>
    /// <param name="names">What warnings call them; null for their numbers.</param>
    /// <param name="execution">For their rank correlations.</param>
    public static Outcome<RankedColumns> Of(
        IReadOnlyList<IReadOnlyList<double>> columns, IReadOnlyList<string>? names, Execution execution)
    {
        Guard.NotNull(columns);
        double[][] samples = [.. columns.Select((column, j) => Guard.NotNull(column, Name(j)).ToArray())];
        return Check(samples) is { } refusal ? refusal : new RankedColumns(samples, names, execution);
    }

    /// <summary>Kendall's τ-b of two different columns.</summary>
    public (double Tau, double StandardError) Kendall(int i, int j) => withEarlier[Math.Max(i, j)][Math.Min(i, j)];

    public string NameOf(int column) => names is null ? Name(column) : $"'{names[column]}'";

    /// <summary>The columns of values that are stored row after row.</summary>
    public IEnumerable<T[]> ByColumn<T>(T[] byRow) =>
        Ranks.Select((_, j) => Enumerable.Range(0, Count).Select(i => byRow[(i * Dimension) + j]).ToArray());

    /// <summary>
    /// Spreads a function of the rank over the values, so that it is computed once for all the columns.
    /// </summary>
    public double[] AtEachValue(double[] atLevels) => Array.ConvertAll(Levels, level => atLevels[level]);

    public IEnumerable<ModelWarning> Warnings(int parameters)
    {
        if (FitWarnings.ManyTies(Ranks) is { } ties) yield return ties;
        if (FitWarnings.SmallSample(Count) is { } small) yield return small;
        else if (parameters > Count)
            yield return new(
                WarningCodes.SmallSample, Invariant($"{parameters:N0} parameters are estimated from only {Count} rows."));
    }

    private static (double Tau, double StandardError) Kendall(RankedPairs ranks) =>
        (ranks.Tau, Deviations.Norm(ranks.TauInfluence(allowForTies: true)));

    private static string Name(int column) => Invariant($"columns[{column}]");

    private static Refusal? Check(double[][] columns)
    {
        int d = columns.Length;
        if (d is < 2 or > MostColumns)
            return new(
                Invariant($"columns must hold from 2 to {MostColumns} samples, but holds {d}."), nameof(columns));
        int rows = columns[0].Length;
        for (int j = 0; j < d; j++)
        {
            Refusal? refusal = Refuse.UnlessFinite(columns[j], FitWarnings.FewestRows, Name(j))
                ?? Refuse.UnlessSameLength(rows, columns[j].Length, Name(0), Name(j))
                ?? Refuse.IfConstant(columns[j], Name(j));
            if (refusal is not null) return refusal;
        }

        double mostRows = Math.Floor(MostWork / d / d);
        return rows <= mostRows
            ? null
            : new(Invariant($"columns has {rows:N0} rows; {d} columns allow at most {mostRows:N0}."), nameof(columns));
    }
}
