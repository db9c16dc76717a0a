using System.Runtime;

namespace OpRisk.Cli;

/// <summary>
/// Most of a small run goes on compiling. The runtime can list the methods that a command needed, and next time compile them
/// ahead on another core. The list holds no data and changes no result, so a run goes on without it if it cannot be kept.
/// </summary>
internal static class StartupProfile
{
    public static int Around(string[] arguments, Func<int> run)
    {
        string home = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        if (home.Length == 0 || arguments is not [string command, ..] || !command.All(char.IsAsciiLetterLower)) return run();

        // The runtime writes the list in place, which could garble it for a run beside this one. So each run has its own copy.
        string folder = Path.Combine(home, "OpRisk"), ownName = Path.GetRandomFileName();
        (string kept, string own) = (Path.Combine(folder, $"{command}.startup"), Path.Combine(folder, ownName));
        IfPossible(() =>
        {
            Directory.CreateDirectory(folder);
            if (File.Exists(kept)) File.Copy(kept, own);
            ProfileOptimization.SetProfileRoot(folder);
            ProfileOptimization.StartProfile(ownName);
            File.Delete(own);
        });

        int exitCode = run();
        IfPossible(() =>
        {
            ProfileOptimization.StartProfile(null);
            if (exitCode == 0) File.Move(own, kept, overwrite: true);
            else File.Delete(own);
        });
        return exitCode;
    }

    private static void IfPossible(Action step)
    {
        try
        {
            step();
        }
        catch (Exception)
        {
            // The home folder may be read-only or full, or the size of a file limited. No such fault is worth a run.
        }
    }
}
