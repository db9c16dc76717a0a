using System.Collections.ObjectModel;
using System.Text.RegularExpressions;
using OpRisk.Capital;
using OpRisk.IO.Tables;
using OpRisk.IO.Text;

namespace OpRisk.IO;

/// <summary>
/// Other banks' losses, and how they match the bank's cells. Nothing that it returns holds one of those losses.
/// </summary>
/// <param name="Losses">The peers' file, as <see cref="LossFile"/> read it.</param>
public sealed partial record ExternalLosses(LossTable Losses)
{
    /// <summary>The peers' file.</summary>
    public LossTable Losses { get; } = Losses ?? throw new ArgumentNullException(nameof(Losses));

    /// <summary>The highest threshold of any peer; 0 by default. Smaller losses are not used.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is negative or not finite.</exception>
    public double CollectionThreshold
    {
        get;
        init => field = value >= 0 && double.IsFinite(value)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(CollectionThreshold), value, "It must be finite and not negative.");
    }

    /// <summary>
    /// For a cell of the bank, the file's cells that are its peers; an empty list for none. Any other cell takes the one of its
    /// own name. Names match whatever their case and spacing.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Cells
    {
        get;
        init => field = (value ?? throw new ArgumentNullException(nameof(Cells)))
            .ToDictionary(cell => cell.Key, cell => (IReadOnlyList<string>)[.. cell.Value]).AsReadOnly();
    } = ReadOnlyDictionary<string, IReadOnlyList<string>>.Empty;

    /// <summary>
    /// The model with <see cref="CellSettings.Peers"/> in each cell that has any, in place of earlier ones. A cell keeps its
    /// other
    /// settings, or takes the model's defaults, so set those first.
    /// </summary>
    /// <param name="model">The model to add them to.</param>
    /// <param name="events">The events that it will be run on.</param>
    /// <param name="unit">The unit of the run's amounts; by default, the one that the events' file states.</param>
    /// <exception cref="ArgumentException">
    /// The two files' units differ, <see cref="Cells"/> has an unknown name, or no cell gets any peers.
    /// </exception>
    public PeerMatch ApplyTo(CapitalModel model, IEnumerable<LossEvent> events, string? unit = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(events);
        unit ??= (events as ILossLedger)?.Unit;
        if (MoneyUnit.Differ(Losses.Unit, unit))
            throw new ArgumentException($"The external losses are in {Losses.Unit}, but the bank's in {unit}. Restate them.");

        string[] own = [.. events.Select(loss => loss.Cell).OfType<string>().Distinct().Order(StringComparer.Ordinal)];
        Dictionary<string, List<double>> theirs = AmountsByCell();
        Dictionary<string, string[]> peersOf = Match(own, [.. theirs.Keys]);

        // Cells that have the same peers share one fit.
        Dictionary<string, PeerTail?> fits = [];
        List<string> findings = [];
        var cells = model.Cells.ToDictionary(cell => cell.Key, cell => cell.Value with { Peers = null });
        CellSettings defaults = model.Defaults with { Peers = null };
        foreach ((string cell, string[] names) in peersOf.Where(match => match.Value.Length > 0))
        {
            model.Execution.CancellationToken.ThrowIfCancellationRequested();
            string key = string.Join('\n', names);
            if (!fits.TryGetValue(key, out PeerTail? tail)) fits[key] = tail = Fit(names, theirs, findings);
            if (tail is not null) cells[cell] = cells.GetValueOrDefault(cell, defaults) with { Peers = tail };
        }

        findings.AddRange(Unmatched(peersOf, theirs));
        if (fits.Values.All(tail => tail is null))
            throw new ArgumentException($"No cell has peers among the external losses. {string.Join(' ', findings)}");
        return new(
            model with { Defaults = defaults, Cells = cells },
            [.. Losses.Warnings.Select(WithoutAmounts),
                .. findings.Select(text => new ModelWarning(WarningCodes.UnusedPeers, text))]);
    }

    private static ModelWarning WithoutAmounts(ModelWarning warning) => warning with
    {
        Message = "In the external losses: "
            + Figure().Replace(warning.Message, figure => figure.Groups["harmless"].Success ? figure.Value : "…"),
    };

    // The number of a row and a count of rows are harmless. Any other figure may be a loss.
    [GeneratedRegex(@"(?<harmless>\b(?:[Rr]ow|line) \d+|(?<![\d.,])\d[\d,]*(?= (?:rows?|events?|losses)\b))|\d(?:[\d.,' ]*\d)?")]
    private static partial Regex Figure();

    private IEnumerable<string> Unmatched(Dictionary<string, string[]> peersOf, Dictionary<string, List<double>> theirs)
    {
        string[] unused = [.. theirs.Keys.Except(peersOf.Values.SelectMany(names => names)).Order(StringComparer.Ordinal)];
        if (unused.Length > 0)
        {
            int count = unused.Sum(name => theirs[name].Count);
            yield return Invariant($"No cell matches {count:N0} of the external losses, those of {Printable.List(unused)}. ")
                + "Map them to cells to use them.";
        }

        HashSet<string> stated = [.. Cells.Keys.Select(CellNames.KeyOf)];
        string[] alone = [.. peersOf.Keys.Where(cell => peersOf[cell].Length == 0 && !stated.Contains(CellNames.KeyOf(cell)))];
        if (alone.Length > 0) yield return $"The external losses have no cell for {Printable.List(alone)}.";

        int leftOut = Losses.Count - theirs.Values.Sum(amounts => amounts.Count);
        if (leftOut > 0)
            yield return Invariant($"Left out {leftOut:N0} of the external losses: not positive, or below their threshold.");
    }

    private Dictionary<string, List<double>> AmountsByCell()
    {
        Dictionary<string, List<double>> byCell = [];
        foreach (LossEvent loss in Losses)
        {
            if (!byCell.TryGetValue(loss.Cell, out List<double>? amounts)) byCell[loss.Cell] = amounts = [];
            if (loss.Amount > 0 && loss.Amount >= CollectionThreshold) amounts.Add(loss.Amount);
        }

        return byCell;
    }

    /// <summary>The names of each cell's peers, as the file spells them.</summary>
    private Dictionary<string, string[]> Match(string[] own, string[] theirs)
    {
        (ILookup<string, string> ownByKey, ILookup<string, string> theirsByKey) =
            (own.ToLookup(CellNames.KeyOf), theirs.ToLookup(CellNames.KeyOf));
        var peersOf = own.ToDictionary(cell => cell, cell => theirsByKey[CellNames.KeyOf(cell)].ToArray());
        foreach ((string name, IReadOnlyList<string> mapped) in Cells)
        {
            IEnumerable<string> names = mapped.SelectMany(peer => Known(peer, theirsByKey, "external losses"));
            foreach (string cell in Known(name, ownByKey, "bank's losses"))
                peersOf[cell] = [.. names.Distinct().Order(StringComparer.Ordinal)];
        }

        return peersOf;

        static IEnumerable<string> Known(string name, ILookup<string, string> byKey, string file) =>
            byKey.Contains(CellNames.KeyOf(name)) ? byKey[CellNames.KeyOf(name)] : throw new ArgumentException(
                $"The mapping of peers names {Printable.Quote(name, 100)}, but the cells of the {file} are "
                + $"{Printable.List(byKey.SelectMany(names => names))}.");
    }

    private PeerTail? Fit(string[] names, Dictionary<string, List<double>> theirs, List<string> findings)
    {
        double[] amounts = [.. names.SelectMany(name => theirs[name])];
        try
        {
            return PeerTail.Fit(amounts, CollectionThreshold) with { Sha256 = Losses.Sha256 };
        }
        catch (ArgumentException)
        {
            // The refusal itself may quote a loss.
            string cause = amounts.Length < PeerTail.LeastLosses
                ? Invariant($"only {amounts.Length} reach their threshold, and a tail needs {PeerTail.LeastLosses}")
                : "the largest are equal, as if capped, or the amounts are out of range";
            findings.Add($"The external losses of {Printable.List(names)} were not used: {cause}.");
            return null;
        }
    }
}

/// <summary>A model with its cells' peers.</summary>
/// <param name="Model">The model.</param>
/// <param name="Warnings">What was not matched or not used, and the warnings of the peers' file without their amounts.</param>
public sealed record PeerMatch(CapitalModel Model, IReadOnlyList<ModelWarning> Warnings);
