using System.Text.Json;

namespace OpRisk.Reporting.Assessments;

/// <summary>Compares the JSON of a stored record with that of its rerun, field by field.</summary>
internal sealed class RecordDifferences
{
    // Another kind of processor rounds differently. A search then stops elsewhere within its own tolerance, which moves a
    // fitted parameter further than an amount of capital.
    private const double AmountTolerance = 1e-9;
    private const double Tolerance = 1e-6;

    // The inputs are checked against the files themselves.
    private static readonly string[] CheckedElsewhere = ["libraryVersion", "eventsSha256", "input.name", "input.sha256", "input.files"];

    // Between releases, wording and warnings may change, and settings gain fields.
    private static readonly string[] WithinOneRelease = ["warnings", "capitalWarning", "input", "settings"];
    private static readonly string[] Identities = ["name", "start", "end"];

    private readonly bool isSameRelease;
    private (double Gap, string Path) largestRounding;
    private int rounded;

    public RecordDifferences(JsonElement stored, JsonElement rerun, bool isSameRelease)
    {
        this.isSameRelease = isSameRelease;
        Compare(stored, rerun, "", "");
    }

    public List<string> Found { get; } = [];

    public int Figures { get; private set; }

    /// <summary>A note on the figures that agree only to rounding; null if all agree to the last digit.</summary>
    public string? Rounding => rounded == 0 ? null
        : Invariant($"{NumberText.Count(rounded, "figure")} agreed only to rounding, as on another kind of processor. ")
            + Invariant($"The largest relative gap is {largestRounding.Gap:0e0}, in {largestRounding.Path}.");

    private static bool IsFigure(JsonElement value) => value.ValueKind == JsonValueKind.Number
        || (value.ValueKind == JsonValueKind.String && value.GetString() is "Infinity" or "-Infinity");

    private static bool IsAmountOfCapital(string path, string field) =>
        field is "capital" || field.EndsWith("alueAtRisk", StringComparison.Ordinal) || path.StartsWith("totals.", StringComparison.Ordinal);

    private static string Shown(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Undefined => "absent",
        JsonValueKind.Array => Invariant($"a list of {value.GetArrayLength()}"),
        JsonValueKind.Object => "present",
        _ => PlainText.Visible(value.GetRawText(), 100),
    };

    private static string Label(JsonElement item, int index) =>
        item.ValueKind == JsonValueKind.Object && item.TryGetProperty("name", out JsonElement name)
            ? PlainText.Visible(name.ToString(), 60)
            : Invariant($"{index}");

    private void Compare(JsonElement stored, JsonElement rerun, string path, string field)
    {
        if (CheckedElsewhere.Contains(path) || (!isSameRelease && WithinOneRelease.Contains(field))) return;
        switch (stored.ValueKind, rerun.ValueKind)
        {
            case (JsonValueKind.Object, JsonValueKind.Object):
                CompareFields(stored, rerun, path.Length == 0 ? "" : $"{path}.");
                return;
            case (JsonValueKind.Array, JsonValueKind.Array) when stored.GetArrayLength() == rerun.GetArrayLength():
                foreach ((int index, (JsonElement one, JsonElement other)) in stored.EnumerateArray().Zip(rerun.EnumerateArray()).Index())
                    Compare(one, other, $"{path}[{Label(one, index)}]", field);
                return;
        }

        if (IsFigure(stored)) Figures++;
        if (!Agree(stored, rerun, path, field))
            Found.Add($"{path} is {Shown(stored)} in the record, and {Shown(rerun)} in the rerun.");
    }

    private void CompareFields(JsonElement stored, JsonElement rerun, string prefix)
    {
        foreach (JsonProperty field in stored.EnumerateObject())
        {
            rerun.TryGetProperty(field.Name, out JsonElement other);
            Compare(field.Value, other, prefix + PlainText.Visible(field.Name, 60), field.Name);
        }

        // A later release adds fields.
        if (!isSameRelease) return;
        foreach (JsonProperty field in rerun.EnumerateObject().Where(field => !stored.TryGetProperty(field.Name, out _)))
            Compare(default, field.Value, prefix + PlainText.Visible(field.Name, 60), field.Name);
    }

    private bool Agree(JsonElement stored, JsonElement rerun, string path, string field)
    {
        if (stored.ValueKind == JsonValueKind.Number && rerun.ValueKind == JsonValueKind.Number)
            return AgreeToRounding(stored.GetDouble(), rerun.GetDouble(), path, field);
        bool isWording = stored.ValueKind == JsonValueKind.String && !IsFigure(stored) && !Identities.Contains(field);
        if (isWording && !isSameRelease) return true;
        return stored.ValueKind == rerun.ValueKind && JsonElement.DeepEquals(stored, rerun);
    }

    private bool AgreeToRounding(double stored, double rerun, string path, string field)
    {
        if (stored == rerun) return true;

        // An error estimate is the gap between two nearly equal figures, and is relative to them already.
        double gap = Math.Abs(stored - rerun) / (field == "relativeError" ? 1 : Math.Max(Math.Abs(stored), Math.Abs(rerun)));
        bool areCounts = double.IsInteger(stored) && double.IsInteger(rerun);
        if (areCounts || !(gap <= (IsAmountOfCapital(path, field) ? AmountTolerance : Tolerance))) return false;
        rounded++;
        if (gap > largestRounding.Gap) largestRounding = (gap, path);
        return true;
    }
}
