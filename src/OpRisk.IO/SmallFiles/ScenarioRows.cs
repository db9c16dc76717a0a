using OpRisk.Capital;
using OpRisk.IO.Tables;
using OpRisk.IO.Text;
using Column = OpRisk.IO.SmallFiles.ScenarioColumns;
using Row = OpRisk.IO.Tables.SmallTable.Row;
using Words = OpRisk.IO.Text.Vocabulary.Scenarios;

namespace OpRisk.IO.SmallFiles;

/// <summary>
/// The rows of one scenario or floor in a file of scenarios. Each makes a statement. A setting, such as the rate, may
/// stand in any of them.
/// </summary>
internal sealed class ScenarioRows
{
    private static readonly Choice<bool>[] Uses = [new("floor", Words.Floor, true), new("own", Words.Own, false)];
    private static readonly Choice<OneIn>[] Countings =
        [new("events", Words.Events, OneIn.Events), new("years", Words.Years, OneIn.Years)];
    private static readonly Choice<TypicalLoss>[] Typicals =
        [new("median", Words.Median, TypicalLoss.Median), new("mode", Words.Mode, TypicalLoss.Mode)];
    private static readonly Choice<ScenarioFamily>[] Families =
        [new("GPD", Words.Gpd, ScenarioFamily.Gpd), new("lognormal", Words.LogNormal, ScenarioFamily.LogNormal)];
    private static readonly Pattern PercentHeader = Pattern.Holding(Words.Percent);

    private readonly Row[] rows;
    private readonly bool inPercent;
    private readonly double? rate;
    private readonly double? threshold;
    private readonly double? maximum;
    private readonly ScenarioFamily family;

    /// <param name="rows">Its rows.</param>
    /// <param name="inPercent">Whether any row of the file <see cref="ShowsPercent"/>.</param>
    public ScenarioRows(Row[] rows, bool inPercent)
    {
        (this.rows, this.inPercent) = (rows, inPercent);
        bool hasTypical = rows.Any(row => row.Has(Column.Typical) || row.Has(Column.Low));
        IsFloor = Setting(Column.Use, row => Chosen(row, Column.Use, Uses)) ?? false;
        rate = Setting(Column.Rate, row => row.Number(Column.Rate));
        threshold = Setting(Column.Threshold, row => row.Number(Column.Threshold));
        maximum = Setting(Column.Maximum, row => row.Number(Column.Maximum));
        family = Setting(Column.Family, row => Chosen(row, Column.Family, Families))
            ?? (hasTypical ? ScenarioFamily.LogNormal : ScenarioFamily.Gpd);
        ColumnRole[] notInAFloor = [Column.Family, Column.Threshold, Column.Maximum, .. hasTypical ? [] : new[] { Column.Rate }];
        foreach (Row row in IsFloor ? rows : []) RefuseFilled(row, "in a floor, which keeps the data's own", notInAFloor);
        Statements = rows.All(HasPossibleFigures) ? [.. rows.SelectMany(StatementsOf)] : [];
    }

    public string Cell => rows[0].Text(Column.Cell);

    public int FirstLine => rows[0].Line;

    public bool IsFloor { get; }

    public IReadOnlyList<ScenarioStatement> Statements { get; }

    /// <summary>The scenario; or null, with a fault, when its statements are too few or inconsistent.</summary>
    public Scenario? ToScenario() =>
        AsStated() is { } scenario && Attempt(rows[0], Column.Cell, () => scenario.Fit()) is not null ? scenario : null;

    /// <summary>The scenario as one of several in its cell. Whether it must be fitted depends on the cell's data.</summary>
    public Scenario? ToNamedScenario()
    {
        if (Texts(Column.Entity) is [var first, var second, ..])
            Refuse(rows.First(row => row.Text(Column.Entity) == second), Column.Entity, $"differs from {Printable.Quote(first)}");
        return AsStated() is { } scenario ? scenario with { Name = Texts(Column.Name).FirstOrDefault(Cell) } : null;
    }

    /// <summary>Under "probability (%)", 0.5 may be a half or a half of one per cent, but 10 is clear.</summary>
    public static bool ShowsPercent(Row row) => row.Number(Column.Probability) >= 1 && IsBareUnderPercent(row);

    private static bool IsBareUnderPercent(Row row)
    {
        string header = row.HeaderOf(Column.Probability);
        return !row.IsPercentage(Column.Probability) && (header.Contains('%') || PercentHeader.Matches(header));
    }

    private static T? Attempt<T>(Row row, ColumnRole column, Func<T> make)
        where T : class
    {
        try
        {
            return make();
        }
        catch (ArgumentException refusal)
        {
            string reason = refusal.Message.Split($" (Parameter '{refusal.ParamName}')")[0].TrimEnd('.');
            Refuse(row, column, $"cannot be used: {reason}");
            return null;
        }
    }

    private static T? Chosen<T>(Row row, ColumnRole column, Choice<T>[] choices)
        where T : struct
    {
        string text = row.Text(column);
        if (text.Length == 0) return null;
        if (Array.Find(choices, choice => choice.Words.Matches(text)) is { } chosen) return chosen.Value;
        Refuse(row, column, $"is not {string.Join(" or ", choices.Select(choice => choice.Name))}");
        return null;
    }

    private static void RefuseFilled(Row row, string where, params ColumnRole[] columns)
    {
        foreach (ColumnRole column in columns.Where(row.Has))
            Refuse(row, column, $"has no meaning {where}");
    }

    private static bool HasPossibleFigures(Row row)
    {
        bool IsWrong(ColumnRole column) =>
            column == Column.Threshold ? row.Number(column) < 0 : row.Number(column) <= 0;
        ColumnRole[] wrong = [.. Column.Numbers.Where(IsWrong)];
        foreach (ColumnRole column in wrong) row.Refuse(InputFaultKind.BadNumber, column, "is not positive");
        return wrong.Length == 0;
    }

    // The years that a row states directly or by a probability; null, with a fault, unless it states them once.
    private double? YearsOf(Row row)
    {
        const string HowOften = "the row must say how often in one way: once in years, or a yearly probability";
        const string HowWritten = "must be below 1, and written as 5% or, with no % in the header, as 0.05";
        (double? years, double? probability) = (row.Number(Column.Years), row.Number(Column.Probability));
        if (years.HasValue == probability.HasValue) return Refuse(row, Column.Years, HowOften);
        if (probability is not { } share) return years;

        bool isBare = IsBareUnderPercent(row);
        if (isBare) share /= 100;
        return share is > 0 and < 1 && (inPercent || !isBare)
            ? ScenarioStatement.FromYearlyProbability(1, share).OnceInYears
            : Refuse(row, Column.Probability, HowWritten, InputFaultKind.BadNumber);
    }

    private static double? Refuse(Row row, ColumnRole column, string cause, InputFaultKind kind = InputFaultKind.BadRow)
    {
        row.Refuse(kind, column, cause);
        return null;
    }

    private Scenario? AsStated() => Attempt(rows.FirstOrDefault(row => row.Has(Column.Maximum), rows[0]), Column.Maximum, () =>
        new Scenario(Statements)
        {
            Family = family,
            Rate = rate,
            Threshold = threshold,
            MaximumLoss = maximum,
            Owner = Texts(Column.Owner) is [_, ..] owners ? string.Join(", ", owners) : null,
            Entity = Texts(Column.Entity) is [var entity] ? entity : null,
        });

    private string[] Texts(ColumnRole column) =>
        [.. rows.Select(row => row.Text(column)).Where(text => text.Length > 0).DistinctBy(CellNames.KeyOf)];

    private T? Setting<T>(ColumnRole column, Func<Row, T?> read)
        where T : struct
    {
        (Row Row, T? Value)[] stated =
            [.. rows.Select(row => (Row: row, Value: read(row))).Where(setting => setting.Value.HasValue)];
        foreach ((Row row, _) in stated.Where(setting => !setting.Value.Equals(stated[0].Value)))
            Refuse(row, column, Invariant($"differs from row {stated[0].Row.Line}, which is of the same scenario"));
        return stated.FirstOrDefault().Value;
    }

    private IEnumerable<ScenarioStatement> StatementsOf(Row row)
    {
        if (row.Has(Column.Low) || row.Has(Column.High)) return FromRange(row)?.Statements ?? [];
        if (row.Has(Column.Typical) || row.Has(Column.WorstCase)) return FromTypicalAndWorstCase(row)?.Statements ?? [];
        RefuseFilled(row, "without a typical loss and a worst case", Column.OneIn, Column.Counting, Column.TypicalIs);
        if (row.Number(Column.Amount) is { } amount) return YearsOf(row) is { } years ? [new(amount, years)] : [];
        Refuse(row, Column.Amount, "the row needs an amount, or a typical loss and a worst case, or a low and a high");
        return [];
    }

    private Scenario? FromRange(Row row)
    {
        ColumnRole[] others = [Column.Amount, Column.Years, Column.Probability, Column.Typical, Column.WorstCase, Column.OneIn];
        RefuseFilled(row, "beside a low and a high, which are the 5% and 95% points of one loss", others);
        if ((rate, row.Number(Column.Low), row.Number(Column.High)) is ({ } perYear, { } low, { } high))
            return Attempt(row, Column.High, () => Scenario.FromRange(perYear, low, high));
        Refuse(row, Column.Rate, "a rate, a low and a high go together, and one is missing");
        return null;
    }

    private Scenario? FromTypicalAndWorstCase(Row row)
    {
        RefuseFilled(row, "beside a typical loss and a worst case: give it a row of its own", Column.Amount);
        var stated = (rate, row.Number(Column.Typical), row.Number(Column.WorstCase));
        if (stated is not ({ } perYear, { } typical, { } worstCase))
        {
            Refuse(row, Column.Rate, "a rate, a typical loss and a worst case go together, and one is missing");
            return null;
        }

        TypicalLoss typicalIs = Chosen(row, Column.TypicalIs, Typicals) ?? TypicalLoss.Median;
        if (RarityOf(row) is not ({ } oneIn, { } counting)) return null;
        Scenario Make() => Scenario.FromTypicalAndWorstCase(perYear, typical, worstCase, oneIn, counting, typicalIs);
        return Attempt(row, Column.WorstCase, Make);
    }

    private (double? OneIn, OneIn? Counting) RarityOf(Row row)
    {
        if (!row.Has(Column.OneIn) && !row.Has(Column.Counting)) return (YearsOf(row), OneIn.Years);
        RefuseFilled(row, "beside \"one in\"", Column.Years, Column.Probability);
        if (!row.Has(Column.OneIn))
            Refuse(row, Column.OneIn, "the worst case needs the n of \"1 in n\"");
        else if (!row.Has(Column.Counting))
            row.Refuse(
                InputFaultKind.Ambiguous,
                Column.OneIn,
                "may count events or years, which can be far apart: say which in a column \"counting\"");
        return (row.Number(Column.OneIn), Chosen(row, Column.Counting, Countings));
    }

    private sealed record Choice<T>(string Name, string Expression, T Value)
    {
        public Pattern Words { get; } = new(Expression);
    }
}
