using MathNet.Numerics.Statistics;
using OpRisk.Distributions.Piecewise;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>What a run reports of its policies. Each error comes from the spread of independent batches of years.</summary>
internal static class PolicyFigures
{
    private const double Confidence = 0.99;

    // Student's t for that confidence, with one degree of freedom fewer than there are batches.
    private const double StandardErrors = 3.4995;

    /// <summary>The bank's relief, with the figures of each policy; null without insurance.</summary>
    public static InsuranceRelief? Of(FullTotals totals)
    {
        if (totals.Relief is not { } relief || totals.AfterOwnInsurance.Insured is not { } insured) return totals.Relief;
        Execution execution = totals.Settings.Execution with { Progress = null };
        IReadOnlyList<InsurancePolicy> policies = totals.Programme.Policies;
        Means[][] byBatch = ChunkedLoop.Map(WeightedYears.Batches, execution, batch => MeansIn(batch, insured, [.. policies]));

        RiskMeasures gross = ((FullTotals)totals.AfterOwnInsurance).Risk(totals.Settings.Basis);
        double reliefError = ErrorOf(Enumerable.Range(0, WeightedYears.Batches).Select(insured.ReliefInBatch));
        double error = reliefError + (2 * LatticePrecision.Simulation.Tolerance * gross.ValueAtRisk);
        double widening = gross.SimulationInterval is { } known
            ? StandardNormal.Quantile((1 + Confidence) / 2) / StandardNormal.Quantile((1 + known.Confidence) / 2)
            : 0;
        double down = error + (widening * (gross.ValueAtRisk - gross.SimulationInterval?.Lower) ?? 0);
        double up = error + (widening * (gross.SimulationInterval?.Upper - gross.ValueAtRisk) ?? 0);
        return relief with
        {
            SimulationInterval = new(Math.Max(0, relief.NetValueAtRisk - down), relief.NetValueAtRisk + up, Confidence),
            Policies = [.. policies.Select(Describe)],
        };

        PolicyRelief Describe(InsurancePolicy policy, int index)
        {
            Means[] means = [.. byBatch.Select(batch => batch[index])];
            double[] recoveries = [.. means.Select(mean => mean.Payment)];

            // Unlimited cover rests on years too rare to simulate. Its mean claims are known, and what they lose is bounded.
            if (double.IsInfinity(policy.AnnualLimit) && policy.Haircut < 1
                && (policy.AnnualDeductible == 0 || double.IsInfinity(policy.Limit)))
            {
                double claims = totals.Programme.CellsOf[index].Order().Sum(cell => MeanClaims(totals.Cells[cell].Model, policy));
                recoveries = [.. means.Select(mean => (1 - policy.Haircut) * (claims - mean.Deducted))];
            }

            double recovery = Math.Max(0, recoveries.Average());
            double spread = double.IsFinite(recovery) ? ErrorOf(recoveries) + (1e-3 * recovery) : 0;
            return new(policy.Name, recovery, insured.ReliefOf(index))
            {
                RecoveryInterval = new(Math.Max(0, recovery - spread), recovery + spread, Confidence),
                ExhaustionProbability = double.IsFinite(policy.AnnualLimit) ? means.Average(mean => mean.Exhausted) : null,
            };
        }
    }

    private static double ErrorOf(IEnumerable<double> byBatch) =>
        StandardErrors * byBatch.StandardDeviation() / Math.Sqrt(WeightedYears.Batches);

    private static double MeanClaims(CompoundModel model, InsurancePolicy policy)
    {
        if (model.Frequency.Mean == 0) return 0;
        var curve = new LimitedMeanCurve(model.Severity);
        double covered = double.IsFinite(policy.Limit) ? curve.At(policy.Deductible + policy.Limit) : model.Severity.Mean;
        return model.Frequency.Mean * (covered - curve.At(policy.Deductible));
    }

    private static Means[] MeansIn(int batch, InsuredYears insured, InsurancePolicy[] policies)
    {
        // A loss of exactly the limit must count, though its table is a little out.
        const double Rounding = 1 - 1e-3;
        double[] weights = insured.Years.Weights;
        int[] years = [.. Enumerable.Range(0, weights.Length).Where(year => year % WeightedYears.Batches == batch)];
        double[] all = insured.Claims(years);
        var sums = new Means[policies.Length];
        double total = 0;
        for (int place = 0; place < years.Length; place++)
        {
            ReadOnlySpan<double> claims = all.AsSpan(place * policies.Length);
            double weight = weights[years[place]];
            total += weight;
            for (int i = 0; i < policies.Length; i++)
            {
                InsurancePolicy policy = policies[i];
                bool isExhausted = claims[i] >= Rounding * (policy.AnnualDeductible + policy.AnnualLimit);
                sums[i] = new(
                    sums[i].Payment + (weight * policy.PaymentOf(claims[i])),
                    sums[i].Deducted + (weight * Math.Min(claims[i], policy.AnnualDeductible)),
                    sums[i].Exhausted + (isExhausted ? weight : 0));
            }
        }

        return Array.ConvertAll(sums, sum => new Means(sum.Payment / total, sum.Deducted / total, sum.Exhausted / total));
    }

    private readonly record struct Means(double Payment, double Deducted, double Exhausted);
}
