using OpRisk.Distributions;

namespace OpRisk.Capital;

/// <summary>How one cell divides among the entities. An entity is known by its place in the bank's list of them.</summary>
internal sealed class EntityShares
{
    // A loss counts for no more than the one that its cell reaches this many times a year.
    private const double CappedLossesAYear = 3;

    private readonly FittedCell cell;
    private readonly Dictionary<string, int> places;

    // The share of the cell's data, and of whatever names no entity.
    private readonly double[] ofData;

    /// <param name="bank">The bank.</param>
    /// <param name="index">The cell.</param>
    /// <param name="places">The place of each named entity. The place after the last is for what names none.</param>
    public EntityShares(FittedBank bank, int index, Dictionary<string, int> places)
    {
        (cell, this.places) = (bank.Cells[index], places);
        CellData data = cell.Data;
        ofData = new double[places.Count + 1];
        Events = new int[ofData.Length];
        int capped = (int)Math.Min(data.Losses.Length, Math.Ceiling(CappedLossesAYear * bank.Data.Window.Years));
        double WeightOf(double loss) => Math.Min(1, loss / data.Losses[^capped]);

        // An entity with a higher threshold has more losses than it records.
        Func<double, double>? recorded = data.Entry?.ShareReaching(WeightOf);
        for (int i = 0; i < data.Losses.Length; i++)
        {
            int entity = PlaceOf(data.Entities[i]);
            ofData[entity] += WeightOf(data.Losses[i]) / (recorded?.Invoke(data.Entry!.ThresholdOf(i)) ?? 1);
            Events[entity]++;
        }

        if (data.Losses.Length == 0) ofData[PlaceOf(data.Settings.Scenario?.Entity)] = 1;
        ofData = Normalised(ofData);
        bool isNamed = cell.Model.IsRaisedByScenarios && Scenarios.Any(scenario => !IsShared(scenario));
        OfCapital = isNamed ? WithScenarios(bank.Settings) : ofData;
    }

    public int[] Events { get; }

    public double[] OfCapital { get; }

    private IReadOnlyList<Scenario> Scenarios => cell.Data.Settings.Scenarios;

    /// <summary>The cell as an entity has it: its share of every rate, all of its own scenarios and no other's.</summary>
    public CellModel ModelOf(int entity)
    {
        double share = ofData[entity];
        double ShareOf(Scenario scenario) => IsShared(scenario) ? share : PlaceOf(scenario.Entity) == entity ? 1 : 0;
        if (share == 1 && Scenarios.All(scenario => ShareOf(scenario) == 1)) return cell.Model;

        ScenarioStatement[] Rarer(IEnumerable<ScenarioStatement> statements) =>
            share == 0 ? [] : [.. statements.Select(said => said with { OnceInYears = said.OnceInYears / share })];

        // In a cell without data, a share is 0 or 1, so a scenario that is thinned is never fitted.
        Scenario Thinned(Scenario scenario) =>
            ShareOf(scenario) == 1 ? scenario : new(Rarer(scenario.Statements)) { MaximumLoss = scenario.MaximumLoss };
        CellSettings settings = cell.Data.Settings with
        {
            Floor = Rarer(cell.Data.Settings.Floor),
            Scenarios = [.. Scenarios.Where(scenario => ShareOf(scenario) > 0).Select(Thinned)],
        };
        return new(settings, Thin(cell.Frequency.Fit.Model, share), cell.Severity.Fit);
    }

    private static bool IsShared(Scenario scenario) => string.IsNullOrWhiteSpace(scenario.Entity);

    private static double[] Normalised(double[] weights)
    {
        double sum = weights.Sum();
        return Array.ConvertAll(weights, weight => double.IsNormal(sum) ? weight / sum : 1.0 / weights.Length);
    }

    /// <summary>A frequency of the user's own gives way to one of ours with its mean and at least its variance.</summary>
    private static IFrequency Thin(IFrequency frequency, double share)
    {
        (double mean, double excess) = (frequency.Mean, frequency.Variance - frequency.Mean);
        double size = Math.Clamp(
            mean * mean / excess, NegativeBinomialFrequency.SmallestSize, NegativeBinomialFrequency.LargestSize);
        return frequency.Scaled(share)
            ?? (excess > 0 ? new NegativeBinomialFrequency(share * mean, size) : new PoissonFrequency(share * mean));
    }

    private int PlaceOf(string? entity) => places.GetValueOrDefault(entity ?? "", places.Count);

    /// <summary>
    /// The data keep their own VaR. The rest goes to the scenarios, each by the mean of what it adds first and what it adds last.
    /// </summary>
    private double[] WithScenarios(CapitalModel settings)
    {
        double ValueAtRisk(Func<int, bool> isKept) =>
            cell.ModelWithScenarios(isKept).Gross.ValueAtRisk(settings, LatticePrecision.Sensitivity);
        (double bare, double whole) = (ValueAtRisk(_ => false), ValueAtRisk(_ => true));
        double Effect(int place) => ValueAtRisk(i => i == place) - bare + (whole - ValueAtRisk(i => i != place));
        double[] parts = Normalised([.. Scenarios.Select((_, place) => Math.Max(0, Effect(place)))]);
        double added = whole > bare ? 1 - (bare / whole) : cell.Frequency.Fit.Model.Mean > 0 ? 0 : 1;

        double shared = 1 - added + (added * parts.Where((_, place) => IsShared(Scenarios[place])).Sum());
        double[] shares = Array.ConvertAll(ofData, share => shared * share);
        foreach ((int place, Scenario scenario) in Scenarios.Index().Where(entry => !IsShared(entry.Item)))
            shares[PlaceOf(scenario.Entity)] += added * parts[place];
        return shares;
    }
}
