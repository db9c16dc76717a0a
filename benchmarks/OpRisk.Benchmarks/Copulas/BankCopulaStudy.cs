using OpRisk.Copulas;

namespace OpRisk.Benchmarks.Copulas;

/// <summary>The pairwise fits of the Galambos and nested Gumbel copulas, on ten years of months.</summary>
internal sealed class BankCopulaStudy : IStudy
{
    private const int Samples = 300;
    private const int Months = 120;

    private static readonly MultivariateCopulaFitter Fitter = new() { Execution = Inputs.OneThread };

    public string Name => "bank-copulas";

    public string Summary => "bias and coverage of the pairwise fits, groups found, and the warning about one theta";

    public void Run(string[] arguments)
    {
        Console.WriteLine("| Truth | Empty months | Bias of each theta | Coverage | Groups found | One theta is flagged |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|");
        Row(new MultivariateGalambosCopula(3, 0.4), 0);
        Row(new MultivariateGalambosCopula(4, 0.8), 0);
        Row(new MultivariateGalambosCopula(4, 0.8), 0.5);
        Row(new MultivariateGalambosCopula(4, 3), 0);
        Row(new MultivariateGalambosCopula(12, 0.5), 0);
        Row(new NestedGumbelCopula(1.3, [new([0, 2], 2.5), new([1, 3], 1.7)]), 0);
        Row(new NestedGumbelCopula(1.3, [new([0, 2], 2.5), new([1, 3], 1.7)]), 0.5);
        Row(new NestedGumbelCopula(1.15, [new([0, 1, 2, 3], 2), new([4, 5, 6, 7], 1.6), new([8, 9, 10, 11], 3)]), 0);
        Row(new NestedGumbelCopula(1, [new([0, 1], 2), new([2], 1)]), 0);
        Row(new NestedGumbelCopula(1.4, [.. Enumerable.Range(0, 6).Select(j => new GumbelGroup([j], 1))]), 0);
    }

    private static void Row(IMultivariateCopula truth, double emptyShare)
    {
        var random = new Random(1);
        Trial[] trials = [.. Enumerable.Range(0, Samples).Select(_ => Try(truth, Columns(truth, emptyShare, random)))];
        string Share(Func<Trial, bool> holds) => $"{100.0 * trials.Count(holds) / Samples:F1}%";
        double[] thetas = trials[0].Truth;
        IEnumerable<string> biases = thetas.Select((theta, i) => $"{trials.Average(each => each.Fit[i].Value / theta) - 1:0.0%}");

        // An estimate on the bound of independence has no interval, and covers only if it is the truth.
        IEnumerable<string> coverages = thetas.Select((theta, i) =>
            Share(each => each.Fit[i].Interval()?.Contains(theta) ?? each.Fit[i].Value == theta));
        Console.WriteLine(
            $"| {truth} | {emptyShare:0%} | {string.Join(", ", biases)} | {string.Join(", ", coverages)} | "
            + $"{(truth is NestedGumbelCopula ? Share(each => each.GroupsFound) : "")} | {Share(each => each.IsFlagged)} |");
    }

    private static Trial Try(IMultivariateCopula truth, double[][] columns)
    {
        static bool IsFlagged<T>(FitResult<T> fit) => fit.Warnings.Any(warning => warning.Code == WarningCodes.CopulaMisfit);
        static GumbelGroup[] Groups(NestedGumbelCopula copula) =>
            [.. copula.Groups.Where(group => group.Members.Count > 1).OrderBy(group => group.Members[0])];
        if (truth is not NestedGumbelCopula nested)
        {
            FitResult<MultivariateGalambosCopula> galambos = Fitter.FitGalambos(columns);
            return new([((MultivariateGalambosCopula)truth).Theta], galambos.Parameters, false, IsFlagged(galambos));
        }

        GumbelGroup[] groups = Groups(nested), found = Groups(Fitter.FitNestedGumbel(columns).Model);
        return new(
            [nested.Theta, .. groups.Select(group => group.Theta)],
            Fitter.FitNestedGumbel(columns, [.. groups.Select(group => group.Members)]).Parameters,
            found.Length == groups.Length && found.Zip(groups).All(two => two.First.Members.SequenceEqual(two.Second.Members)),
            IsFlagged(Fitter.FitGumbel(columns)));
    }

    private static double[][] Columns(IMultivariateCopula copula, double emptyShare, Random random)
    {
        double[] values = new double[Months * copula.Dimension];
        copula.Samples(random, values);
        double[][] rows = [.. values.Select(u => u < emptyShare ? 0 : u).Chunk(copula.Dimension)];
        return [.. Enumerable.Range(0, copula.Dimension).Select(j => Array.ConvertAll(rows, row => row[j]))];
    }

    private sealed record Trial(double[] Truth, IReadOnlyList<ParameterEstimate> Fit, bool GroupsFound, bool IsFlagged);
}
