using OpRisk.CharacteristicFunctions;
using OpRisk.Extremes;

namespace OpRisk.Capital;

/// <summary>Computes a cell's evidence. What cannot be computed is named in one warning, and never ends the run.</summary>
internal static class EvidenceGathering
{
    public static (CellEvidence Evidence, ModelWarning? Warning) For(double[] losses, long seed, Execution execution)
    {
        List<string> missing = [];
        var evidence = new CellEvidence
        {
            TailIndex = Try(
                "bootstrap tail index", () => new DanielssonDeVries { Seed = seed, Execution = execution }.Estimate(losses)),
            Stable = Try("stable fit", () => new StableEcfFitter { Execution = execution }.Fit(losses)),
            Gamma = Try("Gamma fit", () => new GammaEcfFitter { Execution = execution }.Fit(losses)),
        };
        return (evidence, missing.Count == 0 ? null : new(WarningCodes.NoEvidence, string.Join(' ', missing)));

        T? Try<T>(string name, Func<T> compute)
            where T : class
        {
            try
            {
                return compute();
            }
            catch (ArgumentException failure)
            {
                missing.Add($"No {name}: {failure.Cause()}");
                return null;
            }
        }
    }
}
