using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.IO;

namespace OpRisk.Reporting.Assessments;

/// <summary>
/// Gives a model a copula or experts' correlations. Either replaces the other in stored settings, and as a flag.
/// </summary>
internal sealed class DependenceChoices(OptionValues given, InputFiles files)
{
    /// <param name="model">The model.</param>
    /// <param name="cellCount">Counts its cells.</param>
    public CapitalModel Apply(CapitalModel model, Func<int> cellCount)
    {
        bool hasCopula = given.Has(OptionTable.Copula) || given.Has(OptionTable.CopulaGroups);
        if (!given.Has(OptionTable.Correlations)) return hasCopula ? WithCopula(model, cellCount()) : model;
        if (!hasCopula) return WithMatrix(model);

        bool isCopulaTyped = given.IsTyped(OptionTable.Copula) || given.IsTyped(OptionTable.CopulaGroups);
        if (isCopulaTyped == given.IsTyped(OptionTable.Correlations))
            throw given.Refusal(OptionTable.Correlations, "--copula and --correlations cannot be used together.");
        return isCopulaTyped ? WithCopula(model, cellCount()) : WithMatrix(model);
    }

    private CapitalModel WithCopula(CapitalModel model, int cellCount)
    {
        CopulaChoice choice = given.Get(OptionTable.Copula) ?? new(MultivariateCopulaFamily.NestedGumbel);
        IReadOnlyList<string>[]? groups = given.Get(OptionTable.CopulaGroups);
        if (groups is not null && choice.Family != MultivariateCopulaFamily.NestedGumbel)
        {
            // A flag for another copula overrides the groups of the file's.
            if (!given.IsTyped(OptionTable.Copula) || given.IsTyped(OptionTable.CopulaGroups))
                throw given.Refusal(OptionTable.CopulaGroups, "--copula-groups needs --copula nested.");
            groups = null;
        }

        IMultivariateCopula? copula;
        try
        {
            copula = choice.Given?.Invoke(cellCount);
        }
        catch (ArgumentException refusal)
        {
            string cause = Advice.WithoutParameter(refusal);
            throw given.Refusal(OptionTable.Copula, Invariant($"--copula cannot join {cellCount} cells: {cause}"));
        }

        return model with
        {
            Copula = copula,
            CopulaCells = null,
            CopulaFamily = choice.Family,
            CopulaGroups = groups,
            Correlations = null,
        };
    }

    /// <summary>A new matrix keeps the stored choices, and new choices keep the stored matrix.</summary>
    private CapitalModel WithMatrix(CapitalModel model)
    {
        OptionValues own = given.In(OptionTable.Correlations);
        CellCorrelations? matrix = own.Has(OptionTable.File)
            ? files.Small(given, OptionTable.Correlations, CorrelationFile.Read)
            : model.Correlations;
        if (matrix is null)
        {
            throw Array.Find(OptionTable.Correlations.Options, own.IsTyped) is { } typed
                ? own.Refusal(typed, $"{typed.Flag} needs --correlations.")
                : own.Lacks(OptionTable.File);
        }

        CellCorrelations stored = model.Correlations ?? matrix;
        matrix = matrix with
        {
            DegreesOfFreedom = own.Get(OptionTable.DegreesOfFreedom) ?? stored.DegreesOfFreedom,
            Kind = own.Get(OptionTable.KindOfCorrelation) ?? stored.Kind,
            Repair = own.Get(OptionTable.Repair) ?? stored.Repair,
            IndependentCells = own.Get(OptionTable.IndependentCells) ?? stored.IndependentCells,
        };
        return model with { Correlations = matrix, Copula = null, CopulaCells = null, CopulaFamily = null, CopulaGroups = null };
    }
}
