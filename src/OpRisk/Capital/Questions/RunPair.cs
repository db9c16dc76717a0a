using OpRisk.Copulas;
using OpRisk.Distributions;

namespace OpRisk.Capital;

/// <summary>The factors of a change. As a set, those that are taken from the later run.</summary>
[Flags]
internal enum Factors
{
    None = 0,
    Frequency = 1,
    Severity = 2,
    Dependence = 4,
    Settings = 8,
    All = 15,
}

/// <summary>Two runs, and the banks that take some factors from the one and some from the other.</summary>
internal sealed class RunPair
{
    // Distributions that a record rebuilds agree to rounding.
    private const double Rounding = 1e-9;
    private static readonly double[] ComparedTails = [0.9, 0.5, 0.1, 1e-2, 1e-3, 1e-5, 1e-7];

    private readonly Run before;
    private readonly Run after;
    private readonly Execution execution;

    public RunPair(CapitalSnapshot earlier, CapitalSnapshot later, Execution execution)
    {
        before = new(earlier);
        after = new(later);
        this.execution = execution with { Progress = null };
        Common = [.. before.Names.Intersect(after.Names)];
        IEnumerable<string> ofBank = ChangedPaths(OtherSettings.OfBank(earlier.Settings), OtherSettings.OfBank(later.Settings));
        OtherChanges = [.. ofBank.Union(Common.SelectMany(OtherChangesIn))];
        Changed = Common.Aggregate(ChangedForBank(), (changed, cell) => changed | ChangedIn(cell));
    }

    /// <summary>The cells that both runs have.</summary>
    public string[] Common { get; }

    public Factors Changed { get; }

    /// <summary>The paths of the settings that differ, and for which the comparison has no rule of its own.</summary>
    public string[] OtherChanges { get; }

    /// <summary>A run on all of its own cells.</summary>
    public Figures Whole(bool isLater, long seedShift)
    {
        Run run = isLater ? after : before;
        return Total(run, run, seedShift, name => ModelOf(name, run, run, run));
    }

    /// <summary>The common cells, with some factors from the later run. The others stay in the copula, idle.</summary>
    public Figures Mixed(Factors later, long seedShift)
    {
        Run From(Factors factor, Factors changed) => (later & changed).HasFlag(factor) ? after : before;
        Run settings = From(Factors.Settings, Changed);
        return Total(From(Factors.Dependence, Changed), settings, seedShift, name =>
        {
            if (!Common.Contains(name)) return CellModel.None;
            if (CountsOtherLosses(name)) return ModelOf(name, settings, settings, settings);
            Factors changed = ChangedIn(name);
            return ModelOf(name, From(Factors.Frequency, changed), From(Factors.Severity, changed), settings);
        });
    }

    /// <summary>The one run's rate and the other's severity then describe different losses, so they move together.</summary>
    public bool CountsOtherLosses(string name)
    {
        (CellSettings was, CellSettings now) = (before.Of(name), after.Of(name));
        if (was.Scenario is not null && now.Scenario is not null) return false;
        if (IsFittedFromScenarios(before) != IsFittedFromScenarios(after)) return true;
        bool sameRules = was.CollectionThresholds.ToHashSet().SetEquals(now.CollectionThresholds)
            && (was.CollectionThresholds.Count == 0 || was.Severity.AllowsForDelayedEntry == now.Severity.AllowsForDelayedEntry);
        return was.CollectionThreshold != now.CollectionThreshold || !sameRules || was.GrossUp != now.GrossUp;

        bool IsFittedFromScenarios(Run run) => run.Of(name).Scenarios.Count > 0 && run.Cells[name].Frequency.Mean == 0;
    }

    private static CellModel ModelOf(string name, Run frequency, Run severity, Run settings)
    {
        CellSnapshot own = settings.Cells[name];
        ScenarioFloor? ownFloor = new CellModel(settings.Of(name), own.Frequency, own.Severity).Floor;
        CellSettings mixed = settings.Of(name) with
        {
            FrequencyFactor = frequency.Of(name).FrequencyFactor,
            SeverityFactor = severity.Of(name).SeverityFactor,
        };
        return new(mixed, frequency.Cells[name].Frequency, severity.Cells[name].Severity, ownFloor);
    }

    private static IEnumerable<string> ChangedPaths(Dictionary<string, object?> was, Dictionary<string, object?> now) =>
        was.Keys.Union(now.Keys)
            .Where(path => !was.ContainsKey(path) || !now.ContainsKey(path) || !Structure.Equal(was[path], now[path]));

    private static bool Agree(double first, double second) =>
        first == second || Math.Abs(first - second) <= Rounding * Math.Min(Math.Abs(first), Math.Abs(second));

    private static bool Agree(IFrequency first, IFrequency second) =>
        Agree(first.Mean, second.Mean) && Agree(first.Variance, second.Variance);

    private static bool Agree(IDistribution first, IDistribution second) =>
        Agree(first.Mean, second.Mean)
        && ComparedTails.All(tail => Agree(first.InverseSurvival(tail), second.InverseSurvival(tail)));

    /// <summary>A record keeps an empirical body's size and mean, but not its losses. An old record lacks the size.</summary>
    private static bool Agree(SeverityFit first, SeverityFit second)
    {
        bool isOneStored = first.Tail is null || second.Tail is null;
        if (isOneStored && (first.Model, second.Model) is (SplicedDistribution one, SplicedDistribution other)
            && (one.Body, other.Body) is (EmpiricalDistribution oneBody, EmpiricalDistribution otherBody))
        {
            bool sameTail = Agree(one.TailProbability, other.TailProbability) && Agree(one.Tail, other.Tail);
            bool isOneOld = oneBody.Values.Length != otherBody.Values.Length && first.SampleSize > 0;
            return first.SampleSize == second.SampleSize && sameTail && (isOneOld || Agree(oneBody.Mean, otherBody.Mean));
        }

        return Agree(first.Model, second.Model);
    }

    /// <summary>Copulas are the same if the same random numbers give the same draws.</summary>
    private static bool Agree(IMultivariateCopula? first, IMultivariateCopula? second)
    {
        if (first is null || second is null) return first == second;
        return Draws(first).SequenceEqual(Draws(second));

        static double[] Draws(IMultivariateCopula copula)
        {
            double[] draws = new double[4 * copula.Dimension];
            copula.Samples(new Numerics.RandomStream(0, 0), draws);
            return draws;
        }
    }

    private IEnumerable<string> OtherChangesIn(string cell) =>
        ChangedPaths(OtherSettings.OfCell(before.Of(cell)), OtherSettings.OfCell(after.Of(cell)));

    private Factors ChangedForBank()
    {
        (CapitalModel earlier, CapitalModel later) = (before.Settings, after.Settings);
        bool isSimulated = earlier.Basis == TotalBasis.Copula || later.Basis == TotalBasis.Copula;
        (CapitalSnapshot was, CapitalSnapshot now) = (before.Snapshot, after.Snapshot);
        bool sameCopula = !isSimulated || (was.CopulaCells.SequenceEqual(now.CopulaCells) && Agree(was.Copula, now.Copula));
        bool sameSimulation = (!isSimulated && later.Policies.Count == 0)
            || (earlier.Seed, earlier.CopulaYears, earlier.ImportanceSampling)
                == (later.Seed, later.CopulaYears, later.ImportanceSampling);
        bool sameInsurance = earlier.ReliefCap == later.ReliefCap && earlier.Policies.SequenceEqual(later.Policies);
        bool sameMethod = MethodOf(earlier).Equals(MethodOf(later));
        bool sameSettings = earlier.Level == later.Level && sameSimulation && sameMethod && sameInsurance
            && OtherChanges.Length == 0;
        return (earlier.Basis == later.Basis && sameCopula ? Factors.None : Factors.Dependence)
            | (sameSettings ? Factors.None : Factors.Settings);

        // The options of the FFT move a figure only within its numerical error.
        static object MethodOf(CapitalModel model) => model.Aggregator switch
        {
            MonteCarloAggregator simulation => (simulation.Years, simulation.Seed),
            var other => other.GetType(),
        };
    }

    private Factors ChangedIn(string name)
    {
        if (CountsOtherLosses(name)) return Factors.Settings;
        (CellSnapshot earlier, CellSnapshot later) = (before.Cells[name], after.Cells[name]);
        (CellSettings was, CellSettings now) = (before.Of(name), after.Of(name));
        bool sameFrequency = was.FrequencyFactor == now.FrequencyFactor && Agree(earlier.Frequency, later.Frequency);
        bool sameSeverity = was.SeverityFactor == now.SeverityFactor && Agree(earlier.Severity, later.Severity);
        bool sameSettings = was.LossCap == now.LossCap && was.Insurance == now.Insurance && was.Floor.SequenceEqual(now.Floor)
            && was.Scenarios.SequenceEqual(now.Scenarios);
        return (sameFrequency ? Factors.None : Factors.Frequency)
            | (sameSeverity ? Factors.None : Factors.Severity)
            | (sameSettings ? Factors.None : Factors.Settings);
    }

    private Figures Total(Run dependence, Run settings, long seedShift, Func<string, CellModel> modelOf)
    {
        CapitalModel model = settings.Settings with
        {
            Basis = dependence.Settings.Basis,
            Aggregator = settings.Settings.Fft,
            Seed = unchecked(settings.Settings.Seed + seedShift),
            Execution = execution,
        };
        string[] joined = [.. dependence.Snapshot.CopulaCells];
        int[] coordinates = [.. dependence.Names.Select(name => Array.IndexOf(joined, name))];
        var programme = new InsuranceProgramme(model, dependence.Names);
        var bank = FullTotals.Of(
            model, [.. dependence.Names.Select(modelOf)], programme, dependence.Snapshot.Copula, coordinates);
        return new(bank.Capital, seedShift == 0 ? dependence.Names.Zip(bank.AllocateCapital()).ToDictionary() : null);
    }

    /// <summary>A bank's capital and, on the run's own seed, its cells' shares.</summary>
    internal sealed record Figures(double Capital, Dictionary<string, double>? Cells);

    private sealed class Run(CapitalSnapshot snapshot)
    {
        public CapitalSnapshot Snapshot => snapshot;

        public CapitalModel Settings => snapshot.Settings;

        public string[] Names { get; } = [.. snapshot.Cells.Select(cell => cell.Name)];

        public Dictionary<string, CellSnapshot> Cells { get; } = snapshot.Cells.ToDictionary(cell => cell.Name);

        public CellSettings Of(string cell) => Settings.SettingsOf(cell);
    }
}
