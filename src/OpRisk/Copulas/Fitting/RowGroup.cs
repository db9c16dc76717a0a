using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;

namespace OpRisk.Copulas.Fitting;

/// <summary>What is known of a value.</summary>
internal enum Known
{
    Exactly,
    AtMost,
    AtLeast,
}

/// <summary>The rows of which the same is known, and so which enter the likelihood by the same formula.</summary>
/// <param name="Knowledge">For the first margin and the second.</param>
/// <param name="Values">The standardised values of each margin.</param>
/// <param name="Weight">How many times each row counts.</param>
internal sealed record RowGroup(Known[] Knowledge, double[][] Values, int Weight)
{
    public int Count => Values[0].Length;

    public static RowGroup[] Of(
        MarginModel[] margins, double[] x, double[] y, Func<int, (Known First, Known Second)> knowledge) =>
    [
        .. from rows in Enumerable.Range(0, x.Length).GroupBy(knowledge)
           // Rows below both thresholds are all alike, so one stands for the rest.
           let kept = rows.Key == (Known.AtMost, Known.AtMost) ? [rows.First()] : rows.ToArray()
           select new RowGroup(
               [rows.Key.First, rows.Key.Second],
               [Array.ConvertAll(kept, i => margins[0].Standardised(x[i])),
                   Array.ConvertAll(kept, i => margins[1].Standardised(y[i]))],
               rows.Count() / kept.Length),
    ];

    /// <summary>The copula's part of each row's log-likelihood.</summary>
    public double[] Terms(BivariateCopula copula, CopulaColumn u, CopulaColumn v)
    {
        double[] terms = GC.AllocateUninitializedArray<double>(Count);
        switch (Knowledge[0], Knowledge[1])
        {
            case (Known.Exactly, Known.Exactly):
                copula.Kernel.DensitiesLn(u, v, terms);
                return terms;
            case (Known.Exactly, _):
                copula.Kernel.ConditionalsLn(u, v, terms);
                break;
            case (_, Known.Exactly):
                copula.Kernel.ConditionalsLn(v, u, terms);
                break;
            default:
                for (int i = 0; i < Count; i++)
                    terms[i] = Math.Log(Knowledge[0] == Known.AtMost ? copula.Cdf(u[i], v[i]) : copula.Survival(u[i], v[i]));
                return terms;
        }

        return Knowledge.Contains(Known.AtLeast)
            ? Array.ConvertAll(terms, term => Accurate.LogOneMinusExp(Math.Min(term, -1e-300)))
            : terms;
    }
}
