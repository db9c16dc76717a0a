namespace OpRisk.Reporting.Assessments;

/// <summary>Finds what a mistyped name was meant to be.</summary>
internal static class NearestName
{
    private const int LongestCompared = 100;

    /// <summary>The nearest of some names; null if there are none.</summary>
    public static string? Among(string typed, IEnumerable<string> names) =>
        names.Order(StringComparer.Ordinal).MinBy(name => Distance(typed, name));

    /// <summary>From 0, for names that differ only in case and punctuation, to 1 for those with nothing in common.</summary>
    public static double Distance(string first, string second)
    {
        (string one, string other) = (Letters(first), Letters(second));
        double share = Edits(one, other) / (double)Math.Max(1, Math.Max(one.Length, other.Length));

        // "cap" is nearer to "lossCap" than its edits say.
        bool isPart = Math.Min(one.Length, other.Length) > 2
            && (one.Contains(other, StringComparison.Ordinal) || other.Contains(one, StringComparison.Ordinal));
        return isPart ? share / 2 : share;
    }

    private static string Letters(string name) =>
        string.Concat(name.Where(char.IsLetterOrDigit).Take(LongestCompared).Select(char.ToLowerInvariant));

    // The optimal string alignment distance: Levenshtein's, with a swap of neighbours as one edit.
    private static int Edits(string one, string other)
    {
        int[,] edits = new int[one.Length + 1, other.Length + 1];
        for (int i = 0; i <= one.Length; i++)
        {
            for (int j = 0; j <= other.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                int replaced = edits[i - 1, j - 1] + (one[i - 1] == other[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(replaced, 1 + Math.Min(edits[i - 1, j], edits[i, j - 1]));
                if (i > 1 && j > 1 && one[i - 1] == other[j - 2] && one[i - 2] == other[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }

        return edits[one.Length, other.Length];
    }
}
