using System.Text.Json;

namespace OpRisk.Reporting.Assessments;

/// <summary>Compares the JSON of a stored record with that of its rerun, field by field.</summary>
internal sealed class RecordDifferences
{
    // Another kind of processor rounds differently, and a search then stops elsewhere within its own tolerance. That moves many
    // figures. When only a few have moved, they were edited, unless it is in their last digits.
    private const double Tolerance = 1e-6;
    private const double LastDigits = 1e-14;
    private const int FewFigures = 3;

    // The inputs are checked against the files themselves.
    private static readonly string[] CheckedElsewhere =
        ["libraryVersion", "eventsSha256", "input.name", "input.sha256", "input.files"];

    // Between releases, wording and warnings may change, and settings gain fields.
    private static readonly string[] WithinOneRelease = ["warnings", "capitalWarning", "input", "settings"];
    private static readonly string[] Identities = ["name", "start", "end"];

    private readonly List<(double Stored, double Gap, string Path, string Difference)> rounded = [];
    private readonly bool isSameRelease;

    public RecordDifferences(JsonElement stored, JsonElement rerun, bool isSameRelease)
    {
        this.isSameRelease = isSameRelease;
        Compare(stored, rerun, "", "");
        if (rounded.DistinctBy(figure => figure.Stored).Count() > FewFigures) return;
        Found.AddRange(rounded.Where(figure => figure.Gap > LastDigits).Select(figure => figure.Difference));
        rounded.RemoveAll(figure => figure.Gap > LastDigits);
    }

    public List<string> Found { get; } = [];

    public int Figures { get; private set; }

    /// <summary>A note on the figures that agree only to rounding; null if all agree to the last digit.</summary>
    public string? Rounding => rounded.OrderByDescending(figure => figure.Gap).ToArray() is [var largest, ..]
        ? $"{NumberText.Count(rounded.Count, "figure")} agreed only to rounding, as on another kind of processor. "
            + Invariant($"The largest relative gap is {largest.Gap:0e0}, in {largest.Path}.")
        : null;

    private static bool IsFigure(JsonElement value) => value.ValueKind == JsonValueKind.Number
        || (value.ValueKind == JsonValueKind.String && value.GetString() is "Infinity" or "-Infinity");

    private static string Difference(JsonElement stored, JsonElement rerun, string path) =>
        $"{path} is {Shown(stored)} in the record, and {Shown(rerun)} in the rerun.";

    private static double Gap(double stored, double rerun, string field)
    {
        if (stored == rerun) return 0;
        if (double.IsInteger(stored) && double.IsInteger(rerun)) return double.PositiveInfinity;

        // An error estimate is the gap between two nearly equal figures, and is relative to them already.
        return Math.Abs(stored - rerun) / (field == "relativeError" ? 1 : Math.Max(Math.Abs(stored), Math.Abs(rerun)));
    }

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
                var pairs = stored.EnumerateArray().Zip(rerun.EnumerateArray());
                foreach ((int index, (JsonElement one, JsonElement other)) in pairs.Index())
                    Compare(one, other, $"{path}[{Label(one, index)}]", field);
                return;
        }

        if (IsFigure(stored)) Figures++;
        if (!Agree(stored, rerun, path, field)) Found.Add(Difference(stored, rerun, path));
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
        {
            double gap = Gap(stored.GetDouble(), rerun.GetDouble(), field);
            if (gap is > 0 and <= Tolerance) rounded.Add((stored.GetDouble(), gap, path, Difference(stored, rerun, path)));
            return gap <= Tolerance;
        }

        bool isWording = stored.ValueKind == JsonValueKind.String && !IsFigure(stored) && !Identities.Contains(field);
        if (isWording && !isSameRelease) return true;
        return stored.ValueKind == rerun.ValueKind && JsonElement.DeepEquals(stored, rerun);
    }
}
