using System.Globalization;
using OpRisk.Capital;

namespace OpRisk.Benchmarks.Capital;

/// <summary>Capital and the forecast on invented banks and on real histories, beside release 1.1's recommended model.</summary>
internal sealed class ForecastStudy : IStudy
{
    public string Name => "forecast";

    public string Summary => "capital and forecast against the truth [invented|lopsided [SEED] | real FOLDER]";

    /// <summary>Each model, with the joint total that it offers as a forecast.</summary>
    public static Forecaster[] Models { get; } =
    [
        new("Recommended", Lean(CapitalModel.Recommended), result => result.Forecast),
        new("Release 1.1", Lean(SeverityMethods.Release11), result => result.Totals.Copula.AnnualLoss),
    ];

    public void Run(string[] arguments)
    {
        int Seed() => arguments.Length > 1 ? int.Parse(arguments[1], CultureInfo.InvariantCulture) : 1;
        Action print = arguments switch
        {
            ["invented", ..] => () => InventedBankTables.Ordinary(Seed()),
            ["lopsided", ..] => () => InventedBankTables.Lopsided(Seed()),
            ["real", string folder] => () => RealHistoryTables.Print(folder),
            _ => throw new ArgumentException($"Usage: {Summary}"),
        };
        print();
    }

    private static CapitalModel Lean(CapitalModel model) => SeverityMethods.Lean(model) with { CopulaYears = 200_000 };
}

internal sealed record Forecaster(string Name, CapitalModel Model, Func<CapitalResult, AnnualLoss> Forecast);
