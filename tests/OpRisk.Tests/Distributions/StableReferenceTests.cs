using System.Globalization;
using OpRisk.Distributions;

namespace OpRisk.Tests.Distributions;

[Trait("Category", "Kernel")]
public class StableReferenceTests
{
    [Fact]
    public void Every_row_of_the_table_is_met()
    {
        double[][] rows = Rows("stable.csv");
        rows.Should().HaveCount(403);
        double worst = 0;
        foreach (double[] row in rows)
        {
            var law = new StableDistribution(row[0], row[1]);
            double[] ours = [law.Density(row[2]), law.CumulativeDistribution(row[2]), law.Survival(row[2])];
            for (int i = 0; i < 3; i++)
            {
                ours[i].Should().BeRelativelyClose(row[3 + i], 1e-11, "column {0} of {1} at {2}", i, law, row[2]);
                if (row[3 + i] > 0) worst = Math.Max(worst, Math.Abs((ours[i] / row[3 + i]) - 1));
            }
        }

        TestContext.Current.TestOutputHelper!.WriteLine($"Worst relative error: {worst:0.0e0}");
    }

    internal static double[][] Rows(string file) =>
    [
        .. File.ReadLines(TestData.ReferencePath(file)).Skip(1)
            .Select(line => line.Split(',').Select(text => double.Parse(text, CultureInfo.InvariantCulture)).ToArray()),
    ];
}
