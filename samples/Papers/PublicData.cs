using System.Globalization;
using nietras.SeparatedValues;

namespace Papers;

/// <summary>The tables of samples/data, whose README gives the credits. The papers' own data are private.</summary>
internal static class PublicData
{
    public static double[] Numbers(string file, string column) => Read<double>(file, column);

    public static string[] Names(string file, string column) => Read<string>(file, column);

    public static DateOnly[] Dates(string file) => Read<DateOnly>(file, "date");

    private static T[] Read<T>(string file, string column)
        where T : ISpanParsable<T>
    {
        using SepReader reader = Sep.New(',').Reader(options => options with { CultureInfo = CultureInfo.InvariantCulture })
            .FromFile(Path.Combine(AppContext.BaseDirectory, "data", file));
        return [.. reader.Enumerate(row => row[column].Parse<T>())];
    }
}
