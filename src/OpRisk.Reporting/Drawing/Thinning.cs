using OxyPlot;

namespace OpRisk.Reporting.Drawing;

/// <summary>
/// Drops the points that a picture cannot show apart. It works on places, so a tail, where points are far apart, keeps them all.
/// </summary>
internal static class Thinning
{
    public const int MostDots = 4000;

    private const int Highest = 300;

    /// <summary>
    /// Keeps the outermost dot in each square of a grid. The squares are one pixel, or as much larger as keeps the number
    /// of dots within the limit. Every dropped dot thus has a kept one close by. The highest dots always keep their pixel.
    /// </summary>
    public static List<DataPoint> Scatter(IEnumerable<DataPoint> places, double width, double height)
    {
        List<DataPoint> fine = OnePerSquare(places, width, height), kept = fine;
        if (fine.Count <= MostDots) return fine;
        for (double side = 1.5; kept.Count > MostDots - Highest; side *= 1.2)
            kept = OnePerSquare(fine, width / side, height / side);
        return [.. kept.Union(fine.OrderByDescending(place => place.Y).Take(Highest))];
    }

    /// <summary>
    /// Of each run of points in one column of pixels, keeps the lowest and the highest, and both ends of the line.
    /// </summary>
    public static List<DataPoint> Line(List<DataPoint> places, double width)
    {
        if (places.Count <= width) return places;
        List<DataPoint> kept = [places[0]];
        for (int start = 0, end; start < places.Count; start = end)
        {
            (int low, int high) = (start, start);
            for (end = start + 1; end < places.Count && Column(end) == Column(start); end++)
            {
                if (places[end].Y < places[low].Y) low = end;
                if (places[end].Y > places[high].Y) high = end;
            }

            kept.Add(places[Math.Min(low, high)]);
            if (low != high) kept.Add(places[Math.Max(low, high)]);
        }

        kept.Add(places[^1]);
        return kept;

        double Column(int index) => Math.Floor(places[index].X * width);
    }

    private static List<DataPoint> OnePerSquare(IEnumerable<DataPoint> places, double columns, double rows)
    {
        Dictionary<int, int> indexOfSquare = [];
        List<DataPoint> kept = [];
        foreach (DataPoint place in places)
        {
            int square = ((int)(place.X * columns) * 8191) + (int)(place.Y * rows);
            if (indexOfSquare.TryAdd(square, kept.Count)) kept.Add(place);
            else if (indexOfSquare[square] is var i && (place.Y, place.X).CompareTo((kept[i].Y, kept[i].X)) > 0) kept[i] = place;
        }

        return kept;
    }
}
