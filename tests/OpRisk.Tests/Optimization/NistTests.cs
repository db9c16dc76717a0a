using OpRisk.Optimization;

namespace OpRisk.Tests.Optimization;

public class NistTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(true, 54)]
    [InlineData(false, 54)]
    public void Levenberg_Marquardt_finds_six_certified_digits(bool exactJacobian, int least) =>
        Solved(new LevenbergMarquardt(), exactJacobian).Should().BeGreaterThanOrEqualTo(least);

    [Theory]
    [InlineData(true, 49)]
    [InlineData(false, 49)]
    public void Gauss_Newton_finds_six_certified_digits(bool exactJacobian, int least) =>
        Solved(new GaussNewton(), exactJacobian).Should().BeGreaterThanOrEqualTo(least);

    [Fact]
    public void Gauss_Newton_finds_more_when_it_asks_for_a_sufficient_decrease() =>
        Solved(new GaussNewton { SufficientDecrease = 0.75 }, exactJacobian: true).Should().BeGreaterThanOrEqualTo(51);

    private int Solved(ILeastSquaresSolver solver, bool exactJacobian)
    {
        var runs = (
            from nist in NistProblem.All()
            from start in Enumerable.Range(0, 2)
            let result = solver.Solve(nist.Problem(exactJacobian), nist.Starts[start])
            select (Name: $"{nist.Name}/{start + 1}", Result: result, Digits: nist.Digits(result.Parameters))).ToList();
        foreach ((string name, LeastSquaresResult result, double digits) in runs)
            output.WriteLine($"{name}: {digits:F1} digits, {result.Iterations} iterations, {result.StopReason}");

        runs.Should().HaveCount(54);
        runs.Where(run => run.Digits >= 6 && run.Result.Warnings.Count > 0).Select(run => run.Name)
            .Should().BeEmpty("a right answer raises no doubt");
        runs.Where(run => run.Digits < 6 && run.Result.Warnings.Count == 0).Select(run => run.Name)
            .Should().BeEmpty("a wrong answer is flagged");
        return runs.Count(run => run.Digits >= 6);
    }
}
