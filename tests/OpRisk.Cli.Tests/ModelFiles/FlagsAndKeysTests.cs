using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CsCheck;
using OpRisk.Capital;
using OpRisk.Reporting;
using OpRisk.Reporting.Assessments;

namespace OpRisk.Cli.Tests;

public sealed class FlagsAndKeysTests : IDisposable
{
    /// <summary>Flags, and the same as keys. Each # stands for one random digit, and @ for the folder.</summary>
    private static readonly (string Flags, string Keys)[] Pairs =
    [
        ("--level 0.99#", "level: 0.99#"),
        ("--frequency negative-binomial", "frequency: 'negative-binomial'"),
        ("--severity lognormal --gross-up --collection-threshold 1#000",
            "severity: 'lognormal', grossUp: true, collectionThreshold: 1#e3"),
        ("--severity stable --negative-mass condition", "severity: 'stable', negativeMass: 'condition'"),
        ("--tail-threshold 4#000 --body weibull", "tailThreshold: 4#000, body: 'weibull'"),
        ("--prior-heaviness 0.# --no-pooling", "priorHeaviness: 0.#, noPooling: true"),
        ("--collection-thresholds 2#000 --collection-thresholds 1#000:2020-01-01:UK",
            "collectionThresholds: [{ amount: 2#000 }, { amount: 1#000, from: '2020-01-01', entity: 'UK' }]"),
        ("--dated-by occurrence", "datedBy: 'occurrence'"),
        ("--external @peers.csv --external-threshold 2#000 --external-cells Fraud=Technology",
            "external: { file: 'peers.csv', collectionThreshold: 2#000, cells: { Fraud: 'Technology' } }"),
        ("--loss-cap #e8", "lossCap: #00000000"),
        ("--insurance-limit #e5 --deductible #0 --haircut 0.#", "insuranceLimit: #e5, deductible: #0, haircut: 0.#"),
        ("--from 2018-0#-01", "from: '2018-0#-01'"),
        ("--to 2023-0#-28", "to: '2023-0#-28'"),
        ("--scenarios @workshop.csv", "scenarios: 'workshop.csv'"),
        ("--price-index @index.csv", "priceIndex: { file: 'index.csv' }"),
        ("--method single-loss", "method: 'single-loss'"),
        ("--basis copula", "basis: 'copula'"),
        ("--copula t:0.#:4", "copula: 't:0.#:4'"),
        ("--copula-groups Fraud+Systems", "copulaGroups: [['Fraud', 'Systems']]"),
        ("--correlations @matrix.csv --degrees-of-freedom # --correlation-kind kendall --repair-correlations "
            + "--independent-cells ,",
            "correlations: { file: 'matrix.csv', degreesOfFreedom: #, kind: 'kendall', repair: true, independentCells: [] }"),
        ("--policies @policies.csv --relief-cap 0.#", "policies: 'policies.csv', reliefCap: 0.#"),
        ("--replicates 2# --confidence 0.8#", "replicates: 2#, confidence: 0.8#"),
        ("--seed -# --threads 1", "seed: -#, threads: 1"),
        ("--strict", "strict: true"),
        ("--settings @approved.json", "settings: 'approved.json'"),
        ("--unit EUR", "unit: 'EUR'"),
        ("--date-column Date --amount-column Amount", "losses: { dateColumn: 'Date', amountColumn: 'Amount' }"),
        ("--cell-columns Cell --ignored-columns Insured,Id",
            "losses: { cellColumns: 'Cell', ignoredColumns: ['Insured', 'Id'] }"),
        ("--wide-columns Amount,Recovery", "losses: { wideColumns: ['Amount', 'Recovery'] }"),
        ("--date-order dmy --two-digit-year-max 203#", "losses: { dateOrder: 'dmy', twoDigitYearMax: 203# }"),
        ("--serial-dates-from-1904 --julian-dates false", "losses: { serialDatesFrom1904: true, julianDates: false }"),
        ("--decimal point --separator , --encoding utf-8", "losses: { decimal: 'point', separator: ',', encoding: 'utf-8' }"),
        ("--sheet Losses --skip-rows 1#,2#", "losses: { sheet: 'Losses', skipRows: [1#, 2#] }"),
        ("--dated-rows-are-losses --skip-missing-amounts", "losses: { datedRowsAreLosses: true, skipMissingAmounts: true }"),
        ("--event-id-column Id --drop-repeats", "losses: { eventIdColumn: 'Id', dropRepeats: true }"),
        ("--recovery-column Recovery", "losses: { recoveryColumn: ['Recovery'] }"),
        ("--insurance-recovery-column Insured", "losses: { insuranceRecoveryColumn: 'Insured' }"),
        ("--keep Firm=UK --keep Firm=EU", "losses: { keep: { Firm: ['UK', 'EU'] } }"),
        ("--drop Status=Rejected --drop Id=E#,E1#", "losses: { drop: { Status: 'Rejected', Id: ['E#', 'E1#'] } }"),
        ("--credits Id=E2# --losses-negative false", "losses: { credits: { Id: ['E2#'] }, lossesNegative: false }"),
        ("--currency-column Currency --entity-column Firm", "losses: { currencyColumn: 'Currency', entityColumn: 'Firm' }"),
    ];

    private static readonly (string Flags, string Keys) Always =
        ("@export.csv --rates @rates.csv --years 1#00", "losses: { file: 'export.csv', rates: 'rates.csv' }, years: 1#00");

    private readonly Sandbox sandbox = new Sandbox().WithBank();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void The_property_covers_every_flag_of_a_model() =>
        Pairs.Append(Always).SelectMany(pair => pair.Flags.Split(' ')).Should()
            .Contain(new Section("", "", OptionTable.OfModel).FlagRoutes().Select(route => route[^1].Flag));

    [Fact]
    public void Any_set_of_flags_and_the_same_keys_give_the_same_record_and_it_verifies()
    {
        var stored = new CapitalModel { Replicates = 0, CopulaYears = 1000, IncludeEvidence = false };
        CapitalRecord.Of(stored.Run(Assessment.Load(sandbox.Model()).Events)).Save(sandbox.PathOf("approved.json"));
        File.Copy(TestData.PublicPath("peers.csv"), sandbox.PathOf("peers.csv"));
        int lead = 0, records = 0;

        // Each pair leads one case, beside four others. If those do not go together, it must give a record alone.
        Gen.Select(Gen.Int[0, Pairs.Length - 1].Array[4], Gen.Char['1', '9']).ForAll(
            draw =>
            {
                if (GiveTheSameRecord([lead, .. draw.Item1], draw.Item2)) records++;
                else GiveTheSameRecord([lead], draw.Item2).Should().BeTrue(Pairs[lead].Flags);
                lead++;
            },
            Pairs.Length);

        records.Should().BeGreaterThan(Pairs.Length / 2);
    }

    private static void Merge(JsonObject into, JsonObject keys)
    {
        foreach ((string key, JsonNode? value) in keys)
        {
            if (key == "losses" && into[key] is JsonObject losses) Merge(losses, value!.AsObject());
            else into[key] = value!.DeepClone();
        }
    }

    private static JsonObject Keys(string terse) =>
        JsonNode.Parse($"{{{Regex.Replace(terse, @"(\w+): ", "'$1': ").Replace('\'', '"')}}}")!.AsObject();

    /// <summary>False if both are refused.</summary>
    private bool GiveTheSameRecord(int[] chosen, char digit)
    {
        (string Flags, string Keys)[] pairs =
            [Always, .. chosen.Select(i => Pairs[i]).DistinctBy(pair => pair.Flags.Split(' ')[0])];
        if (!pairs.Any(pair => pair.Flags.Contains("--replicates"))) pairs = [.. pairs, ("--replicates 0", "replicates: 0")];
        IEnumerable<string> flags = pairs.SelectMany(pair => pair.Flags.Replace('#', digit).Split(' '))
            .Select(word => word.StartsWith('@') ? sandbox.PathOf(word[1..]) : word);
        var keys = new JsonObject();
        foreach ((_, string terse) in pairs) Merge(keys, Keys(terse.Replace('#', digit)));

        var byFlags = Sandbox.Run(["capital", .. flags, "--json"]);
        var byKeys = Sandbox.Run("capital", "--model", sandbox.Write("oprisk.json", keys.ToJsonString()), "--json");

        (byKeys.ExitCode == 0).Should().Be(byFlags.ExitCode == 0, byFlags.Errors + byKeys.Errors);
        if (byKeys.ExitCode != 0) return false;

        // The model file is one more input.
        JsonNode record = JsonNode.Parse(byKeys.Output)!;
        record["input"]!["files"]!.AsArray().RemoveAll(file => (string?)file!["key"] == "model").Should().Be(1);
        record.ToJsonString().Should().Be(JsonNode.Parse(byFlags.Output)!.ToJsonString());
        Verification.Of(sandbox.Write("q4.json", byKeys.Output)).Differences.Should().BeEmpty();
        return true;
    }
}
