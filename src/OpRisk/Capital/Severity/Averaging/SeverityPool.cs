using System.Numerics.Tensors;
using OpRisk.Distributions;

namespace OpRisk.Capital;

/// <summary>
/// Cells that learn from each other how heavy their tails are: a hierarchical model in which they share the state of
/// <see cref="BankPrior"/>. It is immutable, so threads can share it, and it only ever reweights the cells'
/// likelihoods.
/// </summary>
internal sealed class SeverityPool
{
    private readonly Member[] members;
    private readonly double[] sharedStates;

    public SeverityPool(IEnumerable<SeverityPosterior> cells)
        : this(Join(cells.Select(cell => (cell, cell.Estimator.Prior))))
    {
    }

    private SeverityPool(Member[] members)
    {
        this.members = members;
        sharedStates = StateChances(members.Where(member => member.Informs));
    }

    public int Count => members.Length;

    public SeverityFit Fit(int cell)
    {
        Member member = members[cell];
        bool hasNeighbours = member.Learns && members.Any(other => other != member && other.Informs);
        return new PooledCell(member.Posterior, member.Prior, StatesOf(member), member.Evidence, hasNeighbours).Fit();
    }

    /// <summary>The pool with one cell's losses replaced. The cell takes the prior of its new estimator.</summary>
    public SeverityPool With(int cell, SeverityPosterior replacement)
    {
        Member[] changed = [.. members];
        TailPrior prior = replacement.Estimator.Prior;
        BankPrior before = members[cell].Prior;
        changed[cell] = new(replacement, prior == before.Settings ? before : BankPrior.Of(prior));
        return new(changed);
    }

    /// <summary>The pool with every cell's prior changed.</summary>
    public SeverityPool WithPrior(Func<TailPrior, TailPrior> change) =>
        new(Join(members.Select(member => (member.Posterior, change(member.Prior.Settings)))));

    /// <summary>One joint draw from the posterior: the bank's state, then a severity for each cell.</summary>
    public IDistribution[] Draw(Random random)
    {
        int shared = WeightedChoice.Draw(random, sharedStates);
        double modelError = Numerics.Draw.Normal(random);
        var severities = new IDistribution[members.Length];
        for (int cell = 0; cell < members.Length; cell++)
        {
            Member member = members[cell];
            int state = member.Learns ? shared : WeightedChoice.Draw(random, member.LoneStates);
            severities[cell] = SeverityDraws.One(random, member.Posterior, member.Prior.Given(state), modelError);
        }

        return severities;
    }

    private static Member[] Join(IEnumerable<(SeverityPosterior Posterior, TailPrior Prior)> cells)
    {
        Dictionary<TailPrior, BankPrior> grids = [];
        return [.. cells.Select(cell => new Member(cell.Posterior, GridOf(cell.Prior)))];

        BankPrior GridOf(TailPrior prior) =>
            grids.TryGetValue(prior, out BankPrior? grid) ? grid : grids[prior] = BankPrior.Of(prior);
    }

    /// <summary>The posterior chances of the bank's states, given some cells.</summary>
    private static double[] StateChances(IEnumerable<Member> cells)
    {
        double[] chances = [.. Enumerable.Range(0, BankPrior.States).Select(BankPrior.ChanceLn)];
        foreach (Member cell in cells) TensorPrimitives.Add(chances, cell.EvidenceLn, chances);
        double peak = chances.Max();
        foreach (ref double chance in chances.AsSpan()) chance = Math.Exp(chance - peak);
        TensorPrimitives.Divide(chances, chances.Sum(), chances);
        return chances;
    }

    private double[] StatesOf(Member member) => member.Learns ? sharedStates : member.LoneStates;

    /// <summary>A cell under its prior, with the likelihood of each of the bank's states.</summary>
    private sealed class Member
    {
        public Member(SeverityPosterior posterior, BankPrior prior)
        {
            (Posterior, Prior) = (posterior, prior);
            Evidence = new double[BankPrior.States];
            for (int state = 0; state < Evidence.Length; state++)
                Evidence[state] = TensorPrimitives.Dot(prior.Given(state), posterior.Likelihood);
            EvidenceLn = Array.ConvertAll(Evidence, Math.Log);
            LoneStates = Learns ? [] : StateChances([this]);
        }

        public SeverityPosterior Posterior { get; }

        public BankPrior Prior { get; }

        public double[] Evidence { get; }

        public double[] EvidenceLn { get; }

        /// <summary>The chances of the states for a cell that stays out of the pool; otherwise empty.</summary>
        public double[] LoneStates { get; }

        /// <summary>
        /// A cell with doubtful losses stays out of the pool, except that a single loss has everything to learn.
        /// </summary>
        public bool Learns =>
            Posterior.Estimator.LearnFromOtherCells && (Posterior.Doubts.Count == 0 || Posterior.Sample.Count == 1);

        public bool Informs => Learns && Posterior.Doubts.Count == 0;
    }
}
