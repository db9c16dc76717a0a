using System.CommandLine;
using OpRisk.Capital;
using OpRisk.IO;

namespace OpRisk.Cli;

/// <summary>The flags that give a model experts' correlations.</summary>
internal sealed class CorrelationFlags
{
    private const string RepairFlag = "--repair-correlations";
    private const string IndependentFlag = "--independent-cells";

    private readonly Option<string?> file =
        Flag.Text("--correlations", "PATH", "Experts' matrix for the copula total, with the cells' names along both edges.");
    private readonly Option<double?> degrees = Flag.Parsed(
        "--degrees-of-freedom", "NU", "Use the matrix in a t copula [Gaussian].", "a number of at least 0.1",
        text => Flag.ToNumber(text) is >= 0.1 and var number ? number : (double?)null);
    private readonly Option<string?> kind = Flag.Choice(
        "--correlation-kind", "The copula's own parameters, or rank correlations [copula].", "copula", "spearman", "kendall");
    private readonly Option<bool> repair = Flag.Switch(RepairFlag, "Take the nearest matrix that is positive definite.");
    private readonly Option<string[]?> independent =
        Flag.List(IndependentFlag, "The cells that the matrix leaves out because they are independent.");

    public Option[] All => [file, degrees, kind, repair, independent];

    /// <summary>The flag of a setting that a refusal names; null for any other.</summary>
    public static string? Hint(string setting) => setting switch
    {
        nameof(CellCorrelations.Repair) => RepairFlag,
        nameof(CellCorrelations.IndependentCells) => IndependentFlag,
        _ => null,
    };

    /// <summary>A matrix and a copula replace each other in stored settings. A new matrix keeps the stored choices.</summary>
    public CapitalModel Apply(ParseResult parsed, CapitalModel model)
    {
        bool hasCopula = (parsed.GetResult("--copula") ?? parsed.GetResult("--copula-groups")) is not null;
        Option? given = Array.Find(All, option => parsed.GetResult(option) is { Implicit: false });
        if (given is null) return hasCopula ? model with { Correlations = null } : model;
        if (hasCopula) throw new UsageException($"--copula and {given.Name} cannot be used together.");

        CellCorrelations matrix = parsed.GetValue(file) is { } path
            ? FileFlags.ReadSmall(parsed, path, CorrelationFile.Read)
            : model.Correlations ?? throw new UsageException($"{given.Name} needs --correlations.");
        CellCorrelations stored = model.Correlations ?? matrix;
        matrix = matrix with
        {
            DegreesOfFreedom = parsed.GetValue(degrees) ?? stored.DegreesOfFreedom,
            Kind = parsed.GetValue(kind) is { } name ? Enum.Parse<CorrelationKind>(name, ignoreCase: true) : stored.Kind,
            Repair = parsed.GetValue(repair) || stored.Repair,
            IndependentCells = parsed.GetResult(independent) is null ? stored.IndependentCells : parsed.GetValue(independent)!,
        };
        return model with { Correlations = matrix, Copula = null, CopulaCells = null, CopulaFamily = null, CopulaGroups = null };
    }
}
