using OpRisk.Capital;
using OpRisk.IO.Tables;
using OpRisk.IO.Text;
using Words = OpRisk.IO.Text.Vocabulary.Policies;

namespace OpRisk.IO;

/// <summary>
/// Reads insurance policies from a CSV or xlsx file, one to a row. It has the columns policy and cells, which semicolons part,
/// and any of deductible, limit, annual deductible, annual limit and haircut. Each needs one of the two limits.
/// </summary>
public static class PolicyFile
{
    private static readonly ColumnRole Name = new("policy", null, new(Words.Name), new("name"));
    private static readonly ColumnRole Cells = ColumnRole.Of("cells", Words.Cells);
    private static readonly ColumnRole Deductible = ColumnRole.OfMoney("deductible", Words.Deductible);
    private static readonly ColumnRole Limit = ColumnRole.OfMoney("limit", Words.Limit);
    private static readonly ColumnRole AnnualDeductible = ColumnRole.OfMoney("annual deductible", Words.AnnualDeductible);
    private static readonly ColumnRole AnnualLimit = ColumnRole.OfMoney("annual limit", Words.AnnualLimit);
    private static readonly ColumnRole Haircut = ColumnRole.Of("haircut", Words.Haircut);
    private static readonly ColumnRole[] Terms = [Deductible, Limit, AnnualDeductible, AnnualLimit, Haircut];
    private static readonly Pattern Remark = Pattern.Holding(Words.Remark);
    private static readonly Pattern Lapsed = new($"{Vocabulary.Scenarios.Withdrawn}|expired|lapsed");

    /// <summary>Reads the file at a path.</summary>
    /// <exception cref="InputFileException">The file is ambiguous or has faults, such as a term that is not known.</exception>
    /// <exception cref="IOException">The file is missing or cannot be opened.</exception>
    public static PolicyTable Read(string path, SmallFileOptions? options = null) =>
        TableFile.FromPath(path, stream => Read(stream, options));

    /// <summary>Reads a stream from its position to its end, and leaves it open.</summary>
    /// <exception cref="InputFileException">The file is ambiguous or has faults, such as a term that is not known.</exception>
    public static PolicyTable Read(Stream stream, SmallFileOptions? options = null)
    {
        var table = SmallTable.Read(stream, options, needed: [Name, Cells], Terms, others: [ColumnRole.Currency]);

        // A limit under a header that is not known would leave the cover unlimited.
        table.RefuseUnused(
            (header, texts) => !Remark.Matches(header) && !ColumnRole.EventId.IsNamedBy(header) && texts.Any(StartsAsFigure),
            $"holds figures, but is none of {string.Join(", ", Terms.Select(term => term.Noun))}");
        table.RefuseUnused((_, texts) => texts.Any(Lapsed.Matches), "marks policies as lapsed or the like, but all would count");
        InsurancePolicy?[] policies = [.. table.Rows.Select(ToPolicy)];
        table.ThrowIfFaulty();
        return new([.. policies.OfType<InsurancePolicy>()], table.Unit);

        static bool StartsAsFigure(string text) => char.IsAsciiDigit(text[0]) || NumberParser.TryParse(text, out _);
    }

    private static InsurancePolicy? ToPolicy(SmallTable.Row row)
    {
        string[] cells =
            [.. row.Text(Cells).Split(';', StringSplitOptions.TrimEntries).Where(cell => cell.Length > 0).Distinct()];
        bool isBarePercent = row.Number(Haircut) > 0 && !row.IsPercentage(Haircut) && row.HeaderOf(Haircut).Contains('%');
        double haircut = (row.Number(Haircut) ?? 0) / (isBarePercent && row.Number(Haircut) >= 1 ? 100 : 1);
        (ColumnRole Column, bool IsWrong, string Cause)[] checks =
        [
            (Name, !row.Has(Name), "the policy has no name"),
            (Cells, cells.Length == 0, "the policy covers no cell"),
            (Deductible, row.Number(Deductible) < 0, "is negative"),
            (AnnualDeductible, row.Number(AnnualDeductible) < 0, "is negative"),
            (Limit, row.Number(Limit) <= 0, "is not positive: leave it empty for no limit"),
            (AnnualLimit, row.Number(AnnualLimit) <= 0, "is not positive: leave it empty for no limit"),
            (Limit, !row.Has(Limit) && !row.Has(AnnualLimit), "the policy needs a limit or an annual limit"),
            (Haircut, haircut is < 0 or > 1, "must lie between 0 and 1, or be written as 10%"),
        ];
        foreach ((ColumnRole column, _, string cause) in checks.Where(check => check.IsWrong))
            row.Refuse(InputFaultKind.BadRow, column, cause);
        return checks.Any(check => check.IsWrong) ? null : new(row.Text(Name), cells)
        {
            Deductible = row.Number(Deductible) ?? 0,
            Limit = row.Number(Limit) ?? double.PositiveInfinity,
            AnnualDeductible = row.Number(AnnualDeductible) ?? 0,
            AnnualLimit = row.Number(AnnualLimit) ?? double.PositiveInfinity,
            Haircut = haircut,
        };
    }
}
