using System.ComponentModel;
using System.Reflection;
using System.Text.Json.Serialization;
using OpRisk.Capital;
using OpRisk.Reporting.Json;

namespace OpRisk.Reporting;

/// <summary>
/// The stored form of a <see cref="CapitalResult"/>: its settings, fitted parameters and figures, without the events.
/// Its JSON opens in every later release, and <see cref="Verification"/> reproduces it from its inputs.
/// </summary>
public sealed record CapitalRecord : ICapitalRun
{
    internal const int CurrentFormat = 1;

    /// <summary>For the serializer.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public CapitalRecord() { }

    /// <summary>The version of the JSON format.</summary>
    public required int FormatVersion { get; init; }

    /// <summary>The version of OpRisk that made the result.</summary>
    public required string LibraryVersion { get; init; }

    /// <inheritdoc cref="CapitalResult.Level"/>
    public required double Level { get; init; }

    /// <inheritdoc cref="CapitalResult.Capital"/>
    public required double Capital { get; init; }

    /// <inheritdoc cref="CapitalResult.CapitalInterval"/>
    public ConfidenceInterval? CapitalInterval { get; init; }

    /// <inheritdoc cref="CapitalResult.CapitalWarning"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ModelWarning? CapitalWarning { get; init; }

    /// <summary>The quantile of <see cref="CapitalResult.Forecast"/> at the level; null in a record before release 1.2.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Forecast { get; init; }

    /// <summary>The VaR of each total, before insurance.</summary>
    public required TotalsRecord Totals { get; init; }

    /// <summary>The warnings of the input, then those of the run.</summary>
    public required IReadOnlyList<ModelWarning> Warnings { get; init; }

    /// <summary>Where the events came from; null if that was not given.</summary>
    public InputSource? Input { get; init; }

    /// <summary>The hash of events that came from memory; null where <see cref="Input"/> has a file's.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? EventsSha256 { get; init; }

    /// <inheritdoc cref="CapitalResult.Reconciliation"/>
    /// <remarks>Null in a record of release 1.0.</remarks>
    public Reconciliation? Reconciliation { get; init; }

    /// <inheritdoc cref="CapitalResult.Window"/>
    public required ObservationWindow Window { get; init; }

    /// <inheritdoc cref="CapitalResult.Cells"/>
    public required IReadOnlyList<CellRecord> Cells { get; init; }

    /// <summary>Each total's other figures, errors and interval.</summary>
    public required CapitalTotals TotalDetails { get; init; }

    /// <inheritdoc cref="CapitalResult.Dependence"/>
    public required DependenceRecord Dependence { get; init; }

    /// <inheritdoc cref="CapitalResult.InsuranceRelief"/>
    public InsuranceRelief? InsuranceRelief { get; init; }

    /// <inheritdoc cref="CapitalResult.Entities"/>
    /// <remarks>Null when there is none.</remarks>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<EntityCapital>? Entities { get; init; }

    /// <inheritdoc cref="CapitalResult.Scenarios"/>
    /// <remarks>Null when there is none.</remarks>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ScenarioCapital>? Scenarios { get; init; }

    /// <inheritdoc cref="CapitalResult.CapitalWithoutScenarios"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? CapitalWithoutScenarios { get; init; }

    /// <inheritdoc cref="CapitalResult.CapitalWithoutFloors"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? CapitalWithoutFloors { get; init; }

    /// <inheritdoc cref="CapitalResult.CapitalWithoutPeers"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? CapitalWithoutPeers { get; init; }

    /// <inheritdoc cref="CapitalResult.ByPrior"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public PriorSensitivity? ByPrior { get; init; }

    /// <inheritdoc cref="CapitalResult.ByTailShare"/>
    public IReadOnlyList<TailShareCapital> ByTailShare { get; init; } = [];

    /// <inheritdoc cref="CapitalResult.WithoutLargestLosses"/>
    public IReadOnlyList<CapitalWithoutLoss> WithoutLargestLosses { get; init; } = [];

    /// <summary>
    /// The model that was run. A distribution, estimator or copula of your own is stored by its description only: when read back
    /// it is a stand-in that throws an <see cref="InvalidOperationException"/> until you replace it.
    /// </summary>
    public required CapitalModel Settings { get; init; }

    /// <summary>The version of the OpRisk core in use, without build metadata.</summary>
    internal static string CurrentLibraryVersion { get; } =
        typeof(CapitalModel).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion
            .Split('+')[0];

    /// <summary>The record of a result.</summary>
    public static CapitalRecord Of(CapitalResult result, InputSource? input = null)
    {
        ArgumentNullException.ThrowIfNull(result);
        return new()
        {
            FormatVersion = CurrentFormat,
            LibraryVersion = CurrentLibraryVersion,
            Level = result.Level,
            Capital = result.Capital,
            CapitalInterval = result.CapitalInterval,
            CapitalWarning = ModelWarning.Together(Wording.Doubts(result, input)),
            Forecast = result.Forecast.ValueAtRisk(result.Level),
            Totals = new()
            {
                Comonotonic = result.Totals.Comonotonic.ValueAtRisk,
                Independent = result.Totals.Independent.ValueAtRisk,
                Copula = result.Totals.Copula.ValueAtRisk,
            },
            Warnings = [.. input?.Warnings ?? [], .. result.Warnings],
            Input = input,
            EventsSha256 = input?.Sha256 is null ? result.EventsSha256 : null,
            Reconciliation = result.Reconciliation,
            Window = result.Window,
            Cells = [.. result.Cells.Select(cell => CellRecord.Of(cell, result.Settings))],
            TotalDetails = result.Totals,
            Dependence = DependenceRecord.Of(result.Dependence),
            InsuranceRelief = result.InsuranceRelief,
            Entities = result.Entities is [] ? null : result.Entities,
            Scenarios = result.Scenarios is [] ? null : result.Scenarios,
            CapitalWithoutScenarios = result.CapitalWithoutScenarios,
            CapitalWithoutFloors = result.CapitalWithoutFloors,
            CapitalWithoutPeers = result.CapitalWithoutPeers,
            ByPrior = result.ByPrior,
            ByTailShare = result.ByTailShare,
            WithoutLargestLosses = result.WithoutLargestLosses,
            Settings = result.Settings,
        };
    }

    /// <summary>Reads a record from JSON.</summary>
    /// <exception cref="FormatException">
    /// The text is not such a record, or comes from a later release with a newer format.
    /// </exception>
    public static CapitalRecord Parse(string json) => RecordJson.Read(json);

    /// <summary>Reads a record from a file of at most 256 MB.</summary>
    /// <exception cref="FormatException">
    /// The file is not such a record, or comes from a later release with a newer format.
    /// </exception>
    public static CapitalRecord Load(string path) => Parse(TextOf(path));

    /// <summary>The record as indented JSON. An infinite value is the string "Infinity".</summary>
    public string ToJson() => RecordJson.Write(this);

    /// <summary>Writes the JSON to a file, whole or not at all.</summary>
    public void Save(string path) => WholeFile.Write(path, ToJson() + "\n");

    /// <summary>The fitted distributions, as they are stored.</summary>
    /// <exception cref="ArgumentException">The run rested on a distribution or copula of the user's own.</exception>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public CapitalSnapshot ToSnapshot() => new()
    {
        Capital = Capital,
        Settings = Settings,
        Cells = [.. Cells.Select(cell => StoredFit.ToSnapshot(cell, Settings))],
        Copula = Dependence.Copula is not CustomPart custom ? Dependence.Copula
            : Settings.Basis != TotalBasis.Copula ? null
            : throw new ArgumentException($"The record rests on a custom copula ({custom}), which it cannot hold."),
        CopulaCells = Dependence.Cells,
        Unit = Input?.Unit,
        Inputs = [.. InputText.Of(Input, EventsSha256)],
        ListsAllInputs = Input?.Files is not null,
        CapitalWarning = CapitalWarning,
    };

    /// <summary>
    /// Pairs the cells with those of an earlier run by name, whatever its case and spaces. <see cref="CapitalChange"/> says why
    /// they moved.
    /// </summary>
    public IReadOnlyList<CellChange> ChangesSince(CapitalRecord earlier)
    {
        ArgumentNullException.ThrowIfNull(earlier);
        var laterName = CellSpellings.LaterName(earlier.Cells.Select(cell => cell.Name), Cells.Select(cell => cell.Name));
        ILookup<string, CellRecord> before = earlier.Cells.ToLookup(cell => laterName(cell.Name));
        ILookup<string, CellRecord> after = Cells.ToLookup(cell => cell.Name);
        return
        [
            .. before.Concat(after).Select(cell => cell.Key).Distinct().Order(StringComparer.Ordinal)
                .Select(name => new CellChange(name, before[name].FirstOrDefault(), after[name].FirstOrDefault())),
        ];
    }

    /// <summary>Compares by value, lists included.</summary>
    public bool Equals(CapitalRecord? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);

    internal static string TextOf(string path) => new FileInfo(path).Length <= 256 << 20
        ? File.ReadAllText(path)
        : throw new FormatException("The file is over 256 MB, so it is no capital record.");
}
