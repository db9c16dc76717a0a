using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;

namespace OpRisk.Copulas;

/// <summary>Some coordinates of a <see cref="NestedGumbelCopula"/>, and the dependence among them.</summary>
/// <param name="Members">The coordinates, counted from 0.</param>
/// <param name="Theta">Their Gumbel θ, from the outer θ to 1e6. It has no effect in a group of one.</param>
public sealed record GumbelGroup(IReadOnlyList<int> Members, double Theta);

/// <summary>
/// Groups of coordinates, each with a Gumbel copula of its own, joined by a weaker one. Any pair has the bivariate Gumbel
/// copula, with its group's θ or else the outer one.
/// </summary>
public sealed class NestedGumbelCopula : IMultivariateCopula
{
    private readonly NestedGumbelKernel kernel;

    /// <summary>Creates the copula.</summary>
    /// <param name="theta">The outer θ, from 1 (independent groups) to 1e6.</param>
    /// <param name="groups">Groups that hold each coordinate from 0 to d − 1 once; d is at most 1,000.</param>
    /// <exception cref="ArgumentException">A coordinate is missing or repeated, or a θ is below the outer one.</exception>
    public NestedGumbelCopula(double theta, IReadOnlyList<GumbelGroup> groups)
    {
        Theta = Guard.InRange(theta, 1, UnitCube.LargestTheta);
        GumbelGroup[] copy = [.. Guard.NotNull(groups).Select(Checked)];
        (Groups, Dimension) = (copy.AsReadOnly(), UnitCube.CheckDimension(copy.Sum(group => group.Members.Count)));
        int[][] members = Array.ConvertAll(copy, group => group.Members.ToArray());
        if (Enumerable.Range(0, Dimension).Except(members.SelectMany(each => each)).ToArray() is [int missing, ..])
        {
            throw new ArgumentException(
                Invariant($"groups must hold each coordinate from 0 to {Dimension - 1} once, but {missing} is in none. ")
                + "One that stands alone needs a group of its own.",
                nameof(groups));
        }

        kernel = new(theta, members, Array.ConvertAll(copy, group => group.Members.Count > 1 ? group.Theta : theta));

        GumbelGroup Checked(GumbelGroup group, int index)
        {
            string name = Invariant($"groups[{index}]");
            int[] own = [.. Guard.NotNull(Guard.NotNull(group, name).Members, name)];
            if (own.Length == 0) throw new ArgumentException($"{name} has no member.", nameof(groups));
            if (Guard.InRange(group.Theta, 1, UnitCube.LargestTheta, $"{name}.Theta") < theta && own.Length > 1)
                throw Guard.OutOfRange($"{name}.Theta", group.Theta, Invariant($"be at least the outer theta, {theta}"));
            return group with { Members = own.AsReadOnly() };
        }
    }

    /// <inheritdoc/>
    public int Dimension { get; }

    /// <summary>The outer θ, of any pair from two groups.</summary>
    public double Theta { get; }

    /// <summary>The groups.</summary>
    public IReadOnlyList<GumbelGroup> Groups { get; }

    /// <summary>The copula of two coordinates, which has their tail dependence and Kendall's τ.</summary>
    /// <exception cref="ArgumentException">They are equal, or one is outside 0 to d − 1.</exception>
    public GumbelCopula Pair(int first, int second) =>
        Guard.InRange(first, 0, Dimension - 1) != Guard.InRange(second, 0, Dimension - 1)
            ? new(kernel.ThetaOf(first, second))
            : throw new ArgumentException(Invariant($"first and second must differ, but are both {first}."), nameof(second));

    /// <inheritdoc cref="MultivariateGumbelCopula.CumulativeDistribution"/>
    public double CumulativeDistribution(ReadOnlySpan<double> u)
    {
        UnitCube.CheckPoint(u, Dimension, allowEdges: true);
        return kernel.Cdf(u.ToArray());
    }

    /// <inheritdoc/>
    public double DensityLn(ReadOnlySpan<double> u)
    {
        UnitCube.CheckPoint(u, Dimension);
        return kernel.DensityLn(u.ToArray());
    }

    /// <inheritdoc/>
    public void Samples(Random random, Span<double> destination) => kernel.Samples(random, destination);

    /// <summary>The family and its parameters.</summary>
    public override string ToString()
    {
        IEnumerable<string> groups = Groups.Where(group => group.Members.Count > 1)
            .Select(group => Invariant($", theta {group.Theta:G6} within [{string.Join(' ', group.Members)}]"));
        return Invariant($"Nested Gumbel(dimension {Dimension}, theta {Theta:G6}{string.Concat(groups)})");
    }
}
