namespace OpRisk.Reporting;

/// <summary>Where a path leads.</summary>
internal static class RealPath
{
    // Linux's own limit, which ends a loop of links.
    private const int MostLinks = 40;

    /// <summary>The full path with every link in it followed, a linked folder's too. Its end need not exist.</summary>
    public static string Of(string path)
    {
        int links = 0;
        return path.Length == 0 ? path : Follow(Path.GetFullPath(path));

        string Follow(string full)
        {
            full = Path.TrimEndingDirectorySeparator(full);
            if (Path.GetDirectoryName(full) is not { } parent) return full;

            // A ".." in a link's target steps out of the real folder, so that is found first.
            string folder = Follow(parent), entry = Path.GetFullPath(Path.Combine(folder, Path.GetFileName(full)));
            return new FileInfo(entry).LinkTarget is { } target && links++ < MostLinks
                ? Follow(Path.Combine(folder, target))
                : entry;
        }
    }
}
