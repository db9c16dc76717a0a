using static System.FormattableString;

namespace OpRisk.Cli.Tests;

/// <summary>One small file of each kind, for quick runs.</summary>
internal static class SmallBank
{
    public const string Quick = """ "replicates": 0, "years": 1000 """;

    public static readonly string[] Cells = ["Fraud", "Systems", "Conduct"];

    public static Dictionary<string, string> Files { get; } = new()
    {
        ["export.csv"] = string.Join('\n', ["Id,Date,Cell,Firm,Status,Currency,Amount,Recovery,Insured", .. Rows(), ""]),
        ["rates.csv"] = "currency,rate\nEUR,1\nGBP,1.15\n",
        ["workshop.csv"] = "cell,scenario,amount,once in years\nFraud,Rogue trader,9000000,40\nSystems,Outage,2000000,20\n",
        ["matrix.csv"] = ",Fraud,Systems,Conduct\nFraud,1,0.4,0.2\nSystems,0.4,1,0.1\nConduct,0.2,0.1,1\n",
        ["index.csv"] = "year,index\n"
            + string.Concat(Enumerable.Range(2017, 8).Select(year => Invariant($"{year},{year - 1950}\n"))),
        ["policies.csv"] = "policy,cells,deductible,limit\nBond,Fraud,100000,900000\n",
        ["accounts.csv"] = "Business indicator\n2e9\n",
    };

    public static Sandbox WithBank(this Sandbox sandbox)
    {
        foreach ((string name, string text) in Files) sandbox.Write(name, text);
        return sandbox;
    }

    /// <summary>Writes a quick model of the losses with further keys, and gives its path.</summary>
    public static string Model(this Sandbox sandbox, string keys = "", string reading = "") => sandbox.Write(
        "oprisk.json", $$"""{ "losses": { "file": "export.csv", "rates": "rates.csv", {{reading}} }, {{Quick}}, {{keys}} }""");

    // Pareto amounts from 20,000, at levels spread by the golden ratio.
    private static IEnumerable<string> Rows() =>
        from i in Enumerable.Range(1, 120)
        let amount = Math.Round(20_000 * Math.Pow(i * 0.6180339887 % 1, -0.7))
        let firm = i % 4 == 0 ? "UK" : "EU"
        let kind = $"{firm},{(i % 17 == 0 ? "Rejected" : "Closed")},{(firm == "UK" ? "GBP" : "EUR")}"
        let day = new DateOnly(2018, 1, 1).AddDays(18 * i)
        select Invariant($"E{i},{day:O},{Cells[i % 3]},{kind},{amount},{i % 5 * 10},{i % 7}");
}
