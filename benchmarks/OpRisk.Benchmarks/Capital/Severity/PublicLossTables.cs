using System.Globalization;
using OpRisk.Capital;
using static OpRisk.Benchmarks.Capital.SeverityMethods;

namespace OpRisk.Benchmarks.Capital;

/// <summary>The main models on real losses: every file of a folder whose rows are date,cell,amount.</summary>
internal static class PublicLossTables
{
    private const int SampleSize = 150;
    private const double Rarity = 750;
    private const int Samples = 200;

    /// <summary>A set is large if about two of its losses lie at or beyond the one to be predicted.</summary>
    private const int LargeFrom = 1400;

    private static readonly Dictionary<string, double> Thresholds =
        new() { ["hhs"] = 500, ["noaa"] = 1000, ["norwegianfire"] = 500, ["secura"] = 1_200_000 };

    public static void Print(string folder)
    {
        IEnumerable<string> overWorstYear = Main.Select(each => $"{each.Name}: capital / worst year");
        PrintHeader("Set", ["Losses", .. overWorstYear, .. Main.Select(each => $"{each.Name}: 1 in 750")]);
        List<double>[] allErrors = [.. Main.Select(_ => new List<double>())];
        foreach (string path in Directory.GetFiles(folder, "*.csv").Order(StringComparer.Ordinal))
        {
            string name = Path.GetFileNameWithoutExtension(path);
            LossEvent[] events = Read(path);
            CapitalModel[] models = [.. Main.Select(each => WithThreshold(each.Model, name))];
            double worstYear = events.GroupBy(loss => loss.Date.Year).Max(year => year.Sum(loss => loss.Amount));
            IEnumerable<string> ratios = models.Select(model => $"{model.Run(events).Capital / worstYear:#,0.0}");
            double[][] errors = [.. models.Select(model => PredictionErrors(model, events))];
            foreach ((List<double> all, double[] these) in allErrors.Zip(errors)) all.AddRange(these);
            PrintRow(name, [$"{events.Length:N0}", .. ratios, .. errors.Select(Describe)]);
        }

        PrintRow("All", ["", .. Main.Select(_ => ""), .. allErrors.Select(Describe)]);
    }

    public static LossEvent[] Read(string path) => [.. File.ReadLines(path).Skip(1).Select(Parse)];

    private static CapitalModel WithThreshold(CapitalModel model, string set) =>
        model with { Defaults = model.Defaults with { CollectionThreshold = Thresholds.GetValueOrDefault(set) } };

    /// <summary>The typical factor, and in brackets the median of estimate over truth.</summary>
    private static string Describe(IReadOnlyList<double> errors) =>
        errors.Count == 0 ? "" : $"{TypicalFactor(errors):F2} ({Math.Exp(Median(errors)):F2})";

    /// <summary>
    /// ln(the 1-in-750 loss of a fit to 150 of the losses, taken as one cell, over that of the whole set).
    /// </summary>
    private static double[] PredictionErrors(CapitalModel model, LossEvent[] events)
    {
        if (events.Length < LargeFrom) return [];
        LossEvent[] pooled = [.. events.Select(loss => loss with { Cell = "All" })];
        double truth = pooled.Select(loss => loss.Amount).OrderDescending().ElementAt((int)(pooled.Length / Rarity));
        var random = new Random(1);
        double[] errors = new double[Samples];
        foreach (ref double error in errors.AsSpan())
        {
            random.Shuffle(pooled);
            SeverityFit fit = model.Run(pooled[..SampleSize]).Cells[0].Severity;
            error = Math.Log(fit.Model.InverseSurvival(1 / Rarity) / truth);
        }

        return errors;
    }

    private static LossEvent Parse(string row)
    {
        string[] fields = row.Split(',');
        return new(
            DateOnly.Parse(fields[0], CultureInfo.InvariantCulture),
            string.Join(',', fields[1..^1]),
            double.Parse(fields[^1], CultureInfo.InvariantCulture));
    }
}
