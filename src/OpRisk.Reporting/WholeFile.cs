using System.Text;

namespace OpRisk.Reporting;

/// <summary>
/// Writes a file whole or not at all: into a temporary file beside it, which then takes its name and mode. A link stays, and
/// the file that it leads to is written. A pipe or a device cannot be replaced, and gets the bytes directly.
/// </summary>
internal static class WholeFile
{
    public static void Write(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    public static void Write(string path, ReadOnlySpan<byte> content)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        try
        {
            string target = RealPath.Of(path), folder = Path.GetDirectoryName(target) ?? target;
            if (Directory.Exists(target)) throw new IOException($"Cannot write '{path}': it is a folder.");
            if (Path.EndsInDirectorySeparator(path) || !Directory.Exists(folder))
                throw new DirectoryNotFoundException($"Cannot write '{path}': its folder does not exist.");
            if (!TryWriteDirectly(path, new(target), content)) Replace(target, folder, content);
        }
        catch (UnauthorizedAccessException denied)
        {
            throw new UnauthorizedAccessException($"Cannot write '{path}': permission is denied.", denied);
        }
        catch (ArgumentOutOfRangeException tooLarge)
        {
            // This is how .NET reports EFBIG.
            throw new IOException($"Cannot write '{path}': it is over the system's limit on the size of a file.", tooLarge);
        }
    }

    /// <summary>False, with nothing written, for an ordinary file or a new one.</summary>
    private static bool TryWriteDirectly(string path, FileInfo target, ReadOnlySpan<byte> content)
    {
        // .NET does not tell a file's type. Pipes and devices have no length, and one behind /dev/stdout may have no name.
        if (target is { Exists: true, Length: > 0, LinkTarget: null }) return false;
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
            if (target.Exists && IsOrdinary(stream)) return false;
            stream.Write(content);
            return true;
        }
        catch (FileNotFoundException)
        {
            return false;
        }
    }

    // Only an ordinary file can be given a length; this one is empty already.
    private static bool IsOrdinary(FileStream empty)
    {
        try
        {
            empty.SetLength(0);
            return true;
        }
        catch (Exception fault) when (fault is IOException or NotSupportedException)
        {
            return false;
        }
    }

    private static void Replace(string target, string folder, ReadOnlySpan<byte> content)
    {
        string temporary = Path.Combine(folder, $".{Path.GetRandomFileName()}.tmp");
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write))
            {
                // Before any byte is written, so that a private file's content is never open to others.
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                stream.Write(content);
                stream.Flush(flushToDisk: true);
            }

            // Windows keeps the old file's access list only when it is replaced.
            if (OperatingSystem.IsWindows() && File.Exists(target))
                File.Replace(temporary, target, null, ignoreMetadataErrors: true);
            else
                File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            if (File.Exists(temporary)) File.Delete(temporary);
        }
    }
}
