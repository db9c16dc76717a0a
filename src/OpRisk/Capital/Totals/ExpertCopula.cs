using OpRisk.Copulas;

namespace OpRisk.Capital;

/// <summary>The copula that experts' correlations give to a run's cells.</summary>
internal sealed class ExpertCopula
{
    // A matrix with a correlation of 1 is consistent, though the copulas need it moved by about this much.
    private const double NegligibleRepair = 1e-4;
    private const int PairsNamed = 3;

    private readonly CellCorrelations stated;

    public ExpertCopula(CellCorrelations stated, string[] bankCells)
    {
        this.stated = stated;
        int[] places = CellSpellings.Places(stated.Cells, bankCells, "The matrix of correlations");
        CheckOmitted(places, bankCells);

        // In the bank's order, so that the spelling of a name changes no draw.
        int[] order = [.. Enumerable.Range(0, places.Length).OrderBy(i => places[i])];
        Joined = [.. order.Select(i => places[i])];
        double[][] wanted = [.. order.Select(i => order.Select(j => i == j ? 1 : Parameter(stated.Matrix[i][j])).ToArray())];
        IReadOnlyList<IReadOnlyList<double>> used =
            CorrelationMatrix.IsPositiveDefinite(wanted) ? wanted : CorrelationMatrix.Repair(wanted);
        string[] changes =
        [
            .. from i in Enumerable.Range(0, order.Length)
               from j in Enumerable.Range(0, i)
               let change = Math.Abs(used[i][j] - wanted[i][j])
               where change > NegligibleRepair
               orderby change descending
               select $"'{bankCells[Joined[j]]}' with '{bankCells[Joined[i]]}'"
                   + Invariant($" from {wanted[i][j]:0.###} to {used[i][j]:0.###}"),
        ];
        Warnings = changes is [] ? [] : [Repaired(string.Join(", ", changes.Take(PairsNamed)))];
        Copula = stated.DegreesOfFreedom is { } degrees
            ? new MultivariateStudentTCopula(used, degrees)
            : new MultivariateGaussianCopula(used);
    }

    public IMultivariateCopula Copula { get; }

    /// <summary>The bank's cell for each coordinate.</summary>
    public int[] Joined { get; }

    public ModelWarning[] Warnings { get; }

    public string Assumption
    {
        get
        {
            string copula = stated.DegreesOfFreedom is { } degrees
                ? Invariant($"a t copula with {degrees:G6} degrees of freedom")
                : "a Gaussian copula, under which extreme years hardly ever coincide";
            string entries = stated.Kind == CorrelationKind.Copula ? "its own parameters" : $"{stated.Kind}'s rank correlations";
            return $"Experts' correlations join the cells' annual losses in {copula}. They were read as {entries}.";
        }
    }

    private double Parameter(double entry) => stated.Kind switch
    {
        CorrelationKind.Spearman => Math.Clamp(2 * double.SinPi(entry / 6), -1, 1),
        CorrelationKind.Kendall => double.SinPi(entry / 2),
        _ => entry,
    };

    private ModelWarning Repaired(string largest)
    {
        string subject = stated.Kind == CorrelationKind.Copula ? "correlations" : "correlations, as the copula's parameters,";
        string finding = $"The {subject} contradict each other: the matrix is not positive definite. The nearest one that is";
        return stated.Repair
            ? new(WarningCodes.CorrelationRepaired, $"{finding} was used. Its largest changes are {largest}.")
            : throw Refusal($"{finding} would move {largest}. Revisit those, or ask for that repair.", nameof(stated.Repair));
    }

    private void CheckOmitted(int[] places, string[] bankCells)
    {
        int[] independent = CellSpellings.Places(stated.IndependentCells, bankCells, "The list of independent cells");
        if (places.Intersect(independent).ToArray() is [int both, ..])
            throw Refusal($"'{bankCells[both]}' is in the matrix, so it cannot be independent.", nameof(stated.IndependentCells));
        string[] omitted = [.. bankCells.Where((_, i) => !places.Contains(i) && !independent.Contains(i))];
        if (omitted.Length == 0) return;
        throw Refusal(
            $"The matrix of correlations leaves out {CellSpellings.Listed(omitted)}. Add each, or declare it independent.",
            nameof(stated.IndependentCells));
    }

    private static ArgumentException Refusal(string message, string setting) => new(message, setting);
}
