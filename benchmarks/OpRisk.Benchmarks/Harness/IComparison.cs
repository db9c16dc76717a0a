namespace OpRisk.Benchmarks.Harness;

/// <summary>Times OpRisk beside rivals on the same input. The program finds every implementation.</summary>
internal interface IComparison
{
    string Name { get; }

    IEnumerable<ComparisonRow> Run();
}

/// <summary>One line of the table.</summary>
/// <param name="Work">What was computed.</param>
/// <param name="Ours">OpRisk's time and answer.</param>
/// <param name="Beside">The rival's name.</param>
/// <param name="Theirs">The rival's time and answer; null when it is not installed.</param>
/// <param name="Target">The least ratio of their time to ours that we accept, if there is one.</param>
/// <param name="Agreement">The test that the two answers must pass.</param>
internal sealed record ComparisonRow(string Work, Timed Ours, string Beside, Timed? Theirs, double? Target, Agreement Agreement);

/// <summary>The largest gap between two answers, and how large it may be.</summary>
internal sealed record Agreement(string Kind, double Tolerance, Func<double, double, double> Gap)
{
    /// <summary>For a yardstick that computes something else.</summary>
    public static Agreement NotComparable { get; } = new("", double.PositiveInfinity, (_, _) => 0);

    public static Agreement Absolute(double tolerance) => new("absolute", tolerance, (ours, theirs) => Math.Abs(ours - theirs));

    public static Agreement Relative(double tolerance) =>
        new("relative", tolerance, (ours, theirs) => ours == theirs ? 0 : Math.Abs((ours - theirs) / ours));

    /// <summary>For log-likelihoods: ours may be higher by any amount.</summary>
    public static Agreement AtLeast(double tolerance) =>
        new("shortfall", tolerance, (ours, theirs) => Math.Max(0, theirs - ours));
}
