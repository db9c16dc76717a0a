using System.Text;

namespace OpRisk.Reporting;

/// <summary>Writes a file whole or not at all: into a temporary file beside it, which then takes its name and mode.</summary>
internal static class WholeFile
{
    public static void Write(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    public static void Write(string path, ReadOnlySpan<byte> content)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        string target = Path.GetFullPath(path), folder = Path.GetDirectoryName(target) ?? target;
        if (Directory.Exists(target)) throw new IOException($"Cannot write '{path}': it is a folder.");
        if (!Directory.Exists(folder)) throw new DirectoryNotFoundException($"Cannot write '{path}': its folder does not exist.");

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
        catch (UnauthorizedAccessException denied)
        {
            throw new UnauthorizedAccessException($"Cannot write '{path}': permission is denied.", denied);
        }
        finally
        {
            if (File.Exists(temporary)) File.Delete(temporary);
        }
    }
}
