using System.Runtime.CompilerServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Capital;

/// <summary>
/// A bank's weighted years under its policies. Only the relief is simulated: it is the fall in a quantile on the same years,
/// at the probability at which they reach the known gross VaR. One thread uses it at a time.
/// </summary>
/// <param name="programme">The policies.</param>
/// <param name="years">The years.</param>
/// <param name="tables">Each cell's annual loss.</param>
/// <param name="cells">Each cell's claims; null if it has none.</param>
/// <param name="gross">The total's VaR before the policies.</param>
/// <param name="level">Its level.</param>
internal sealed class InsuredYears(
    InsuranceProgramme programme, WeightedYears years, QuantileTable[] tables, CellClaims?[] cells, double gross, double level)
{
    private readonly InsurancePolicy[] policies = [.. programme.Policies];
    private readonly RankedYears ranked = new(years, tables);
    private readonly Dictionary<int, Memory<double>> payments = [];
    private double? relief;

    public WeightedYears Years => years;

    public double Relief => relief ??= ReliefOn(ranked, 1 - level);

    /// <summary>The rise in net VaR without one policy.</summary>
    public double ReliefOf(int policy) => Math.Max(0, Relief - ReliefOn(ranked, 1 - level, without: policy));

    public double ReliefInBatch(int batch) => ReliefOn(ranked.OfBatch(batch), (1 - level) / WeightedYears.Batches);

    /// <summary>For each of some years in turn, the claims under each policy. Any thread may call it.</summary>
    public double[] Claims(ReadOnlySpan<int> some)
    {
        double[] claims = new double[some.Length * policies.Length];
        for (int cell = 0; cell < cells.Length; cell++) AddClaims(cell, some, claims);
        return claims;
    }

    /// <summary>
    /// The cells' shares of the total, less the relief. It goes to the cells that recover in the years which insurance brings
    /// below VaR, as far as their shares reach; then to the other insured cells; and only then to the rest.
    /// </summary>
    public double[] LessRelief(double[] shares)
    {
        double[] left = [.. shares];
        double unplaced = Relief;
        TakeInProportionTo(Recoveries());
        TakeInProportionTo([.. left.Select((share, cell) => cells[cell] is null ? 0 : share)]);
        TakeInProportionTo([.. left]);
        return left;

        void TakeInProportionTo(double[] parts)
        {
            const double Rounding = 1e-12;
            if (unplaced <= Rounding * Relief || parts.Sum() == 0) return;
            double rate = unplaced / parts.Sum();
            for (int cell = 0; cell < left.Length; cell++)
            {
                double taken = Math.Min(left[cell], rate * parts[cell]);
                (left[cell], unplaced) = (left[cell] - taken, unplaced - taken);
            }
        }
    }

    private double[] Recoveries()
    {
        double net = ranked.Exceeded(ranked.ProbabilityOf(gross, 1 - level), year => Net(year, without: -1));
        int[] brought = [.. ranked.WorstFirst.TakeWhile(year => ranked.Totals[year] > net).Where(year => Net(year, -1) <= net)];
        double[] all = Claims(brought);
        double[] own = new double[all.Length];
        return [.. cells.Select((_, cell) => Recovery(cell))];

        double Recovery(int cell)
        {
            Array.Clear(own);
            AddClaims(cell, brought, own);
            double sum = 0;
            for (int i = 0; i < own.Length; i++)
            {
                (int year, int policy) = Math.DivRem(i, policies.Length);
                if (own[i] > 0) sum += years.Weights[brought[year]] * policies[policy].PaymentOf(all[i]) * own[i] / all[i];
            }

            return sum;
        }
    }

    private double ReliefOn(RankedYears some, double tail, int without = -1)
    {
        double probability = some.ProbabilityOf(gross, tail);
        return Math.Min(gross, some.Exceeded(probability) - some.Exceeded(probability, year => Net(year, without)));
    }

    private double Net(int year, int without)
    {
        while (!payments.ContainsKey(year)) SettleNextYears();
        ReadOnlySpan<double> paid = payments[year].Span;
        double net = ranked.Totals[year];
        for (int i = 0; i < paid.Length; i++) net -= i == without ? 0 : paid[i];
        return Math.Max(0, net);
    }

    /// <summary>Only the worst years are needed. Taking many at once keeps each cell's tables in the cache.</summary>
    private void SettleNextYears()
    {
        const int FewestAtOnce = 64;
        int count = Math.Min(Math.Max(FewestAtOnce, payments.Count / 4), ranked.WorstFirst.Length - payments.Count);
        ReadOnlySpan<int> next = ranked.WorstFirst.AsSpan(payments.Count, count);
        double[] amounts = Claims(next);
        for (int i = 0; i < amounts.Length; i++) amounts[i] = policies[i % policies.Length].PaymentOf(amounts[i]);
        for (int i = 0; i < count; i++) payments[next[i]] = amounts.AsMemory(i * policies.Length, policies.Length);
    }

    [MethodImpl(Lanes.KernelOptions)]
    private void AddClaims(int cell, ReadOnlySpan<int> some, Span<double> claims)
    {
        if (cells[cell] is not { } own) return;
        (QuantileTable table, float[] positions) = (tables[cell], years.Positions[cell]);
        for (int i = 0; i < some.Length; i++)
        {
            int year = some[i];
            double loss = table.At(positions[year]);
            if (loss <= own.LeastDeductible) continue;
            ulong choice = (ulong)RandomStream.DeriveSeed(cell, year);
            own.AddTo(loss, year % WeightedYears.Batches, choice, claims.Slice(i * policies.Length, policies.Length));
        }
    }
}
