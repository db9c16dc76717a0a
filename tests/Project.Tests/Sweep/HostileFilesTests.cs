using System.Text;
using OpRisk.Capital;
using OpRisk.IO;
using static System.FormattableString;

namespace Project.Tests.Sweep;

/// <summary>Puts each hostile number into each numeric field of each kind of file, and follows it to a figure.</summary>
public class HostileFilesTests
{
    private static readonly CapitalModel Model =
        CapitalModel.Recommended with { Replicates = 0, CopulaYears = 1000, IncludeEvidence = false, IncludeSensitivity = false };

    private static readonly SmallFileOptions Points = new() { DecimalSeparator = '.' };

    private static readonly Dictionary<string, Func<double, object>> Calls = new()
    {
        ["booking"] = x => Figures(Ledger(amount: x)),
        ["recovery"] = x => Figures(Ledger(recovery: x)),
        ["insurance recovery"] = x => Figures(Ledger(insured: x)),
        ["exchange rate"] = x => Figures(Ledger(rates: [new("EUR", 1), new("USD", x)])),
        ["file of rates"] = x => Figures(Ledger(rates: RateFile.Read(File($"currency,rate\nEUR,1\nUSD,{x}"), Points))),
        ["price level"] = x => Priced(PriceIndexFile.Read(File($"year,index\n2020,{x}\n2021,1\n2022,1"), Points)),
        ["floor's amount"] = x => WithScenarios($"cell,use,amount,once in years\nA,floor,{x},10"),
        ["floor's probability"] = x => WithScenarios($"cell,use,amount,yearly probability\nA,floor,900,{x}"),
        ["scenario's rate"] = x => WithScenarios($"cell,use,rate,typical,worst case,one in,counting\nB,own,{x},2,50,20,events"),
        ["typical loss"] = x => WithScenarios($"cell,use,rate,typical,worst case,one in,counting\nB,own,1,{x},50,20,years"),
        ["item of accounts"] = Accounts,
        ["unit's multiple"] = x => new[] { new MoneyUnit(x, "EUR").FactorTo(new(x, "EUR")) },
    };

    public static TheoryData<string> Fields => [.. Calls.Keys];

    [Theory]
    [MemberData(nameof(Fields))]
    public void A_file_is_used_or_refused_clearly(string field) => Verdict.OnEachNumber(Calls[field]);

    /// <summary>Three years of events in one cell. The first has two more bookings, in dollars, with these numbers.</summary>
    internal static LossTable Ledger(
        double amount = 40, double recovery = 1, double insured = 2, IReadOnlyList<ExchangeRate>? rates = null)
    {
        IEnumerable<string> plain = Enumerable.Range(1, 36).Select(
            i => Invariant($"{i},{new DateOnly(2019, 12, 15).AddMonths(i):O},A,{10 + (i * i % 37)},0,0,EUR"));
        string further = Invariant($"A,{amount},{recovery},{insured},USD");
        const string Header = "id,date,cell,amount,recovery,insured,currency";
        return LossFile.Read(
            File($"{Header}\n{string.Join('\n', plain)}\n1,2020-06-01,{further}\n1,2021-06-01,{further}"),
            new()
            {
                DecimalSeparator = '.',
                EventIdColumn = "id",
                RecoveryColumns = ["recovery"],
                InsuranceRecoveryColumns = ["insured"],
                Rates = rates ?? [new("EUR", 1), new("USD", 0.9)],
            });
    }

    private static MemoryStream File(FormattableString text) => new(Encoding.UTF8.GetBytes(Invariant(text)));

    // Each is judged alone, since one may be refused where another was not.
    private static string Figures(LossTable ledger)
    {
        Func<object>[] figures =
        [
            () => (ledger.Reconciliation, ledger.BookingsOf(0)),
            () => new Basel3Standardised { LossThreshold = 20 }.Calculate(2e9, ledger),
            () => Model.Run(ledger),
        ];
        figures.Select(figure => Verdict.On(figure).Fault).OfType<string>().Should().BeEmpty();
        return ledger.Sha256;
    }

    private static CapitalResult Priced(PriceIndex index) => (Model with { PriceIndex = index }).Run(Ledger());

    private static CapitalResult WithScenarios(FormattableString text) =>
        ScenarioFile.Read(File(text), Points).ApplyTo(Model, Ledger()).Run(Ledger());

    private static Accounts Accounts(double x)
    {
        IEnumerable<string> rows = System.IO.File.ReadLines(TestData.PublicPath("accounts.csv")).Select(
            row => row.StartsWith("Interest", StringComparison.Ordinal) ? Invariant($"{row.Split(',')[0]},{x},{x},{x}") : row);
        return AccountsFile.Read(File($"{string.Join('\n', rows)}"), Points);
    }
}
