using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>A model's policies, matched to a bank's cells.</summary>
internal sealed class InsuranceProgramme
{
    private const int MostPolicies = 100;

    private readonly CapitalModel settings;
    private readonly string[] cells;

    /// <summary>A name that the bank lacks is passed over, as a comparison of two banks needs.</summary>
    public InsuranceProgramme(CapitalModel settings, string[] cells)
    {
        (this.settings, this.cells) = (settings, cells);
        CellsOf = [.. Policies.Select(policy => policy.Cells.Select(name => CellSpellings.PlaceOf(name, cells)).ToHashSet())];
        foreach (HashSet<int> covered in CellsOf) covered.Remove(-1);
    }

    public IReadOnlyList<InsurancePolicy> Policies => settings.Policies;

    /// <summary>The cells of each policy.</summary>
    public HashSet<int>[] CellsOf { get; }

    /// <summary>The programme of a run, which refuses what would be ignored or paid twice.</summary>
    public static InsuranceProgramme Checked(CapitalModel settings, CellData[] cells)
    {
        if (settings.Policies.Count > MostPolicies)
            throw new ArgumentException(Invariant($"There are over {MostPolicies} policies, which is the limit."));
        string[] names = [.. cells.Select(cell => cell.Name)];
        var programme = new InsuranceProgramme(settings, names);
        foreach ((int index, InsurancePolicy policy) in settings.Policies.Index())
        {
            int[] places = CellSpellings.Places(policy.Cells, names, $"The policy '{policy.Name}'");
            if (Array.FindAll(places, cell => cells[cell].Settings.Insurance is not null) is [int insured, ..])
            {
                throw new ArgumentException(
                    $"The policy '{policy.Name}' covers '{names[insured]}', which has insurance of its own. "
                    + "State that as a policy too.");
            }

            for (int earlier = 0; earlier < index; earlier++) programme.CheckApart(earlier, index);
        }

        return programme;
    }

    public bool Covers(int cell) => Array.Exists(CellsOf, covered => covered.Contains(cell));

    /// <summary>Null for a cell that has no policy, or never has a loss.</summary>
    public CellClaims? ClaimsOf(int cell, CellLoss loss)
    {
        // Enough for one cell's figures to a few parts in a thousand. The errors of many cells average out.
        const int YearsInAll = 1 << 18;
        const int FewestYears = 1 << 13;

        (int, InsurancePolicy)[] layers = [.. Policies.Index().Where(policy => CellsOf[policy.Index].Contains(cell))];
        if (layers.Length == 0 || loss.Model.ZeroProbabilityLn == 0) return null;
        int covered = CellsOf.SelectMany(each => each).Distinct().Count();
        int years = Math.Max(FewestYears, Math.Min(YearsInAll, settings.CopulaYears) / covered);
        long seed = RandomStream.DeriveSeed(RandomStream.DeriveSeed(settings.Seed, Seeds.Claims), Seeds.OfCell(cells[cell]));
        return new(loss.Model, layers, years, new RareDraws(settings.Level), seed);
    }

    private static bool Overlap(double start, double width, double otherStart, double otherWidth)
    {
        // 0.1 + 0.2 must not be taken to pass 0.3.
        const double Rounding = 1 + 1e-12;
        return Math.Min(start + width, otherStart + otherWidth) > Rounding * Math.Max(start, otherStart);
    }

    private static string Layer(InsurancePolicy policy) =>
        $"from {AmountText.Of(policy.Deductible)} "
        + (double.IsFinite(policy.Limit) ? $"to {AmountText.Of(policy.Deductible + policy.Limit)}" : "up");

    /// <summary>Two policies on a cell are layers of each loss or, if their claims are the same, of the year's claims.</summary>
    private void CheckApart(int first, int second)
    {
        (InsurancePolicy one, InsurancePolicy other) = (Policies[first], Policies[second]);
        if (one.Name == other.Name) throw new ArgumentException($"Two policies are named '{one.Name}'.");
        if (CellsOf[first].Intersect(CellsOf[second]).Order().ToArray() is not [int shared, ..]) return;
        if (!Overlap(one.Deductible, one.Limit, other.Deductible, other.Limit)) return;
        bool sameClaims = (one.Deductible, one.Limit) == (other.Deductible, other.Limit)
            && CellsOf[first].SetEquals(CellsOf[second]);
        if (sameClaims && !Overlap(one.AnnualDeductible, one.AnnualLimit, other.AnnualDeductible, other.AnnualLimit)) return;
        throw new ArgumentException(
            $"The policies '{one.Name}' and '{other.Name}' overlap in the cell '{cells[shared]}': one covers each loss "
            + $"{Layer(one)}, and the other {Layer(other)}. Make them layers that do not overlap.");
    }
}
