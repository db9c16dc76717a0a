using OpRisk.CharacteristicFunctions.Fitting;
using OpRisk.Distributions;
using OpRisk.Numerics;
using OpRisk.Optimization;

namespace OpRisk.CharacteristicFunctions;

/// <summary>
/// Fits a distribution by least squares between its characteristic function and the sample's. It holds what the fitters share.
/// </summary>
/// <typeparam name="TModel">The distribution that it fits.</typeparam>
public abstract record EcfFitter<TModel> : IEstimator<TModel>
    where TModel : class, IDistribution, ICharacteristicFunction
{
    private const int LeastPoints = 3;
    private const int MostPoints = 1000;

    private protected EcfFitter()
    {
    }

    /// <summary>
    /// From 3 to 1,000 positive points that suit the data's unit; null, the default, for <see cref="EcfGrid.Automatic"/>.
    /// </summary>
    public EcfGrid? Grid { get; init => field = value is null ? null : Checked(value, nameof(Grid)); }

    /// <summary>How the residuals are weighted; <see cref="EcfWeighting.Gls"/> by default.</summary>
    public EcfWeighting Weighting { get; init => field = Guard.Defined(value, nameof(Weighting)); } = EcfWeighting.Gls;

    /// <summary>
    /// The solver; <see cref="LevenbergMarquardt"/> by default. It sees standardised parameters, with scales as logarithms.
    /// </summary>
    public ILeastSquaresSolver Solver { get; init => field = Guard.NotNull(value, nameof(Solver)); } = new LevenbergMarquardt();

    /// <summary>The distribution from which the search begins; null, the default, to estimate one by moments.</summary>
    public TModel? Start { get; init; }

    /// <summary>Threads, cancellation and progress.</summary>
    public Execution Execution { get; init => field = Guard.NotNull(value, nameof(Execution)); } = Execution.Default;

    /// <summary>
    /// Fits the distribution and checks its tail. A doubtful fit is returned with <see cref="FitResult{TModel}.Warnings"/>.
    /// </summary>
    /// <param name="sample">At least 10 finite values, in any order; never changed.</param>
    /// <exception cref="ArgumentException">The sample cannot be fitted; the message says why.</exception>
    public EcfFit<TModel> Fit(ReadOnlySpan<double> sample) => TryFit(sample).OrThrow();

    /// <summary>
    /// Fits a function that is already computed, such as one merged from more data than fit in memory. It ignores <see
    /// cref="Grid"/>.
    /// </summary>
    /// <param name="ecf">
    /// The function, on 3 to 1,000 positive points. The estimate and its standard errors rest on it alone.
    /// </param>
    /// <param name="sample">The data behind it or a random part of them, for the start and the tail check.</param>
    /// <returns>
    /// The fit. Its sample size stops at <see cref="int.MaxValue"/>; that of its <see cref="EcfFit{TModel}.Ecf"/> does not.
    /// </returns>
    /// <exception cref="ArgumentException">The grid or the sample does not allow a fit; the message says why.</exception>
    public EcfFit<TModel> Fit(Ecf ecf, ReadOnlySpan<double> sample)
    {
        Checked(Guard.NotNull(ecf).Grid, nameof(ecf));
        return TryFit(sample, ecf).OrThrow();
    }

    FitResult<TModel> IEstimator<TModel>.Fit(ReadOnlySpan<double> sample) => Fit(sample);

    Outcome<FitResult<TModel>> IEstimator<TModel>.TryFit(ReadOnlySpan<double> sample) =>
        TryFit(sample).Select<FitResult<TModel>>(fit => fit);

    /// <summary>Fits the sample, through its function if that is already computed.</summary>
    internal Outcome<EcfFit<TModel>> TryFit(ReadOnlySpan<double> sample, Ecf? ecf = null)
    {
        Execution.CancellationToken.ThrowIfCancellationRequested();
        Outcome<SampleProfile> profile = SampleProfile.Of(sample);
        if (profile.IsRefused) return profile.Refusal;

        Execution quiet = Execution with { Progress = null };
        var search = new ModulusSearch(sample, profile.Value, quiet);
        Outcome<EcfModel> model = CreateModel(sample, profile.Value, search, quiet);
        if (model.IsRefused) return model.Refusal;

        Outcome<EcfGrid> grid = (ecf?.Grid ?? Grid) is { } given ? given : search.AutomaticGrid();
        if (grid.IsRefused) return grid.Refusal;

        ecf ??= Ecf.Compute(sample, grid.Value, Execution.Stage(0.6, 0.9));
        return Regress(ecf, model.Value, sample, profile.Value, quiet);
    }

    /// <summary>The family, standardised on its start.</summary>
    private protected abstract Outcome<EcfModel> CreateModel(
        ReadOnlySpan<double> sample, SampleProfile profile, ModulusSearch search, Execution execution);

    private protected abstract TModel CreateLaw(double[] natural);

    private static EcfGrid Checked(EcfGrid grid, string name) =>
        grid.Count is >= LeastPoints and <= MostPoints && grid.Points.All(t => t > 0)
            ? grid
            : throw new ArgumentException(
                Invariant($"{name} must have {LeastPoints} to {MostPoints:N0} points, all positive, but has {grid}."), name);

    private static IEnumerable<ModelWarning> GridWarnings(Ecf ecf)
    {
        double least = ecf.Values.Min(value => value.Magnitude), most = ecf.Values.Max(value => value.Magnitude);
        if (least > 0.9 || most < Math.Clamp(4 / Math.Sqrt(ecf.SampleSize), 0.3, 0.7))
        {
            yield return new(
                WarningCodes.UnsuitableGrid,
                Invariant($"The modulus stays between {least:G3} and {most:G3}, ")
                + "so the grid does not suit the unit of the data.");
        }
    }

    private Outcome<EcfFit<TModel>> Regress(
        Ecf ecf, EcfModel model, ReadOnlySpan<double> sample, SampleProfile profile, Execution quiet)
    {
        var regression = new EcfRegression(ecf, model);
        if (SearchUnweighted(regression, model, quiet) is not var (start, unweighted))
        {
            const string Cause = "Grid does not suit the unit of the start: the distribution's function is not finite on it.";
            return new Refusal(Cause, nameof(Grid));
        }

        List<(EcfWeighting Weighting, LeastSquaresResult Result)> searches = [(EcfWeighting.None, unweighted)];
        if (Weighting == EcfWeighting.Gls && regression.WeighAt([.. unweighted.Parameters]))
            searches.Add((EcfWeighting.Gls, Solver.Solve(regression.Problem, [.. unweighted.Parameters], quiet)));

        LeastSquaresResult last = searches[^1].Result;
        double[] point = [.. last.Parameters];
        int[] free = model.Free(point);
        var inference = new StandardisedEstimate(model, point, free, regression.Sandwich(point, free));
        TModel law = CreateLaw(model.Natural(point));
        var tail = TailCheck.Of(law, sample, profile);
        List<ModelWarning> warnings =
            [.. GridWarnings(ecf), .. inference.Warnings(ecf.SampleSize, last.Converged), .. tail.Warnings];
        if (searches[^1].Weighting != Weighting)
            warnings.Add(
                new(WarningCodes.UnsuitableGrid, "The function is too flat here for weights, so the fit is unweighted."));

        Execution.Progress?.Report(1);
        return new EcfFit<TModel>
        {
            Model = law,
            SampleSize = int.CreateSaturating(ecf.SampleSize),
            Converged = last.Converged,
            Parameters = inference.Parameters(),
            Covariance = inference.Covariance(),
            Warnings = [.. warnings],
            Ecf = ecf,
            Start = CreateLaw(model.Natural(start)),
            Weighting = searches[^1].Weighting,
            Objective = last.SumOfSquares,
            StopReason = last.StopReason,
            Iterations = searches.Sum(search => search.Result.Iterations),
            Trace =
            [
                .. from search in searches
                   from step in search.Result.Trace
                   select new EcfIteration
                   {
                       Weighting = search.Weighting,
                       Parameters = model.Natural(step.Parameters),
                       Objective = step.SumOfSquares,
                       Lambda = step.Lambda,
                   },
            ],
            Table = EcfFitTable.Of(ecf, law, free.Length),
            TailCheck = tail,
        };
    }

    /// <summary>Searches from each start, and leaves the first only for one that does clearly better.</summary>
    private (double[] Start, LeastSquaresResult Result)? SearchUnweighted(
        EcfRegression regression, EcfModel model, Execution execution)
    {
        (double[] Start, LeastSquaresResult Result)? best = null;
        foreach (double[] start in model.Starts.Where(point => double.IsFinite(regression.Objective(point))))
        {
            LeastSquaresResult result = Solver.Solve(regression.Problem, start, execution);
            if (best is not { } known || result.SumOfSquares < (1 - 1e-6) * known.Result.SumOfSquares) best = (start, result);
        }

        return best;
    }
}
