using System.Numerics.Tensors;
using OpRisk.Distributions;

namespace OpRisk.Capital;

/// <summary>
/// Cells that learn from each other how heavy their tails are, through the states of a <see cref="Hierarchy"/>. It is immutable,
/// so threads can share it, and it only ever reweights the cells' likelihoods.
/// </summary>
internal sealed class SeverityPool
{
    // By the bank's cell; null for one that is not in the pool.
    private readonly Member?[] members;
    private readonly double[]?[] stateChances;

    /// <param name="cells">The likelihoods, all of one revision; null for a cell that is not in the pool.</param>
    public SeverityPool(IEnumerable<CellLikelihood?> cells)
        : this([.. cells.Select(Member.Of)])
    {
    }

    private SeverityPool(Member?[] members) => (this.members, stateChances) = (members, new double[members.Length][]);

    /// <summary>A cell's likelihood; null if it is not in the pool.</summary>
    public CellLikelihood? this[int cell] => members[cell]?.Likelihood;

    public bool Learns(int cell) => members[cell]?.Learns == true;

    public SeverityFit Fit(int cell) => Pooled(cell).Fit();

    /// <summary>A cell's posterior mean survival function, tabulated near its fit.</summary>
    public PiecewiseParetoDistribution Predictive(int cell, IDistribution fitted) =>
        Pooled(cell).Predictive((PiecewiseParetoDistribution)fitted);

    /// <summary>The pool with no other member than this cell.</summary>
    public SeverityPool Alone(int cell) => new(members.Select((member, i) => i == cell ? member : null).ToArray());

    /// <summary>The pool with one cell's losses replaced, or without that cell.</summary>
    public SeverityPool With(int cell, CellLikelihood? replacement)
    {
        Member?[] changed = [.. members];
        changed[cell] = Member.Of(replacement);
        return new(changed);
    }

    /// <summary>The pool with every cell's prior changed.</summary>
    public SeverityPool WithPrior(Func<TailPrior, TailPrior> change) =>
        new(Array.ConvertAll(members, member => member?.WithPrior(change)));

    /// <summary>
    /// Starts one joint draw from the posterior. The cells that learn share the quantile of the bank's state, and all share the
    /// model error.
    /// </summary>
    /// <returns>A cell's severity, given its own random stream.</returns>
    public Func<int, Random, IDistribution> StartDraw(Random shared)
    {
        double sharedQuantile = shared.NextDouble();
        double modelError = Numerics.Draw.Normal(shared);
        if (members.All(member => member?.Likelihood.Revision.HasStreamForEachCell != false)) return Draw;
        IDistribution?[] inTurn = [.. members.Select((member, cell) => member is null ? null : Draw(cell, shared))];
        return (cell, _) => inTurn[cell]!;

        IDistribution Draw(int cell, Random random)
        {
            Member member = members[cell]!;
            int state = WeightedChoice.At(member.Learns ? sharedQuantile : random.NextDouble(), StateChances(cell));
            return SeverityDraws.One(random, member.Likelihood, member.Prior.Given(state), modelError);
        }
    }

    private PooledCell Pooled(int cell)
    {
        Member member = members[cell]!;
        bool hasNeighbours = Teachers(member).Any(other => other != member);
        return new(member.Likelihood, member.Prior, StateChances(cell), member.Evidence, hasNeighbours);
    }

    /// <summary>The cells whose losses tell a cell of its bank's state.</summary>
    private IEnumerable<Member> Teachers(Member learner) =>
        learner.Learns ? members.OfType<Member>().Where(other => other.Informs) : [learner];

    /// <summary>The posterior chances of the bank's states, as one cell sees them.</summary>
    private double[] StateChances(int cell)
    {
        if (stateChances[cell] is { } known) return known;
        Member learner = members[cell]!;
        double[] chances = [.. learner.Prior.ChancesLn];
        foreach (Member teacher in Teachers(learner))
        {
            double influence = learner.Likelihood.Revision.Influence(teacher.Likelihood, learner.Likelihood);
            TensorPrimitives.MultiplyAdd(teacher.EvidenceLn, influence, chances, chances);
        }

        double peak = chances.Max();
        foreach (ref double chance in chances.AsSpan()) chance = Math.Exp(chance - peak);
        TensorPrimitives.Divide(chances, chances.Sum(), chances);
        return Interlocked.CompareExchange(ref stateChances[cell], chances, null) ?? chances;
    }

    /// <summary>A cell under its prior, with the likelihood of each of the bank's states.</summary>
    private sealed class Member
    {
        public Member(CellLikelihood likelihood, TailPrior prior)
        {
            (Likelihood, Prior) = (likelihood, BankPrior.Of(likelihood.Revision.Hierarchy, prior));
            Evidence = new double[Prior.Hierarchy.States];
            for (int state = 0; state < Evidence.Length; state++)
                Evidence[state] = TensorPrimitives.Dot(Prior.Given(state), likelihood.AtNodes);
            EvidenceLn = Array.ConvertAll(Evidence, Math.Log);
        }

        public CellLikelihood Likelihood { get; }

        public BankPrior Prior { get; }

        public double[] Evidence { get; }

        public double[] EvidenceLn { get; }

        /// <summary>
        /// A cell with doubtful losses stays out of the pool, except that a single loss has everything to learn.
        /// </summary>
        public bool Learns =>
            Likelihood.Estimator.LearnFromOtherCells && (Likelihood.Doubts.Count == 0 || Likelihood.Recorded == 1);

        public bool Informs => Learns && Likelihood.Doubts.Count == 0;

        public Member WithPrior(Func<TailPrior, TailPrior> change) => new(Likelihood, change(Prior.Settings));

        public static Member? Of(CellLikelihood? likelihood) =>
            likelihood is null ? null : new(likelihood, likelihood.Estimator.Prior);
    }
}
