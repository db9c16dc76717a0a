using System.Globalization;
using System.Text.Json.Nodes;
using OpRisk.Distributions;

namespace OpRisk.Tests.Distributions;

/// <summary>The expected values for the laws and the tests of fit.</summary>
internal static class LawTables
{
    public static double[] Danish => TestData.Column("danish-fire.csv", "total");

    public static JsonNode Entry(string id) =>
        TestData.Reference("characteristic-functions.json")["entries"]!.AsArray().Single(entry => (string?)entry!["id"] == id)!;

    public static double[][] Rows(string file) =>
    [
        .. File.ReadLines(TestData.ReferencePath(file)).Skip(1)
            .Select(line => line.Split(',').Select(text => double.Parse(text, CultureInfo.InvariantCulture)).ToArray()),
    ];

    /// <summary>
    /// The gap between two logarithms: the relative error of the value, or of the logarithm itself once that passes 1.
    /// </summary>
    public static double LogGap(double ours, double expected) =>
        ours == expected ? 0 : Math.Abs(ours - expected) / Math.Max(1, Math.Abs(expected));

    /// <summary>Checks rows that end in x, ln pdf, ln cdf and ln sf, and prints the worst errors.</summary>
    public static void MeetLogs(double[][] rows, Func<double[], IDistribution> build, double tolerance)
    {
        double worst = 0, worstValue = 0;
        foreach (double[] row in rows)
        {
            IDistribution law = build(row);
            LogTails tails = ((ILogTails)law).TailsLn(row[^4]);
            foreach ((double ours, double expected) in new[] { (law.DensityLn(row[^4]), row[^3]), (tails.Lower, row[^2]),
                (tails.Upper, row[^1]) })
            {
                LogGap(ours, expected)
                    .Should().BeLessThan(tolerance, "{0} is expected for the row {1}", expected, string.Join(", ", row));
                worst = Math.Max(worst, LogGap(ours, expected));
                if (expected > -708) worstValue = Math.Max(worstValue, Math.Abs(ours - expected));
            }
        }

        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{rows.Length} rows; worst error {worstValue:0.0e0} in a value, {worst:0.0e0} in a logarithm");
    }
}
