using OpRisk.CharacteristicFunctions;
using OpRisk.Extremes;

namespace OpRisk.Capital;

/// <summary>Computes a cell's evidence. What cannot be computed is named in one warning, and never ends the run.</summary>
internal static class EvidenceGathering
{
    public static (CellEvidence Evidence, ModelWarning? Warning) For(double[] losses, long seed, Execution execution)
    {
        List<string> missing = [];
        var hill = new DanielssonDeVries { Seed = seed, Execution = execution };
        var evidence = new CellEvidence
        {
            TailIndex = Keep("bootstrap tail index", hill.TryEstimate(losses)),
            Stable = Keep("stable fit", new StableEcfFitter { Execution = execution }.TryFit(losses)),
            Gamma = Keep("Gamma fit", new GammaEcfFitter { Execution = execution }.TryFit(losses)),
        };
        return (evidence, missing.Count == 0 ? null : new(WarningCodes.NoEvidence, string.Join(' ', missing)));

        T? Keep<T>(string name, Outcome<T> outcome)
            where T : class
        {
            if (outcome.IsRefused) missing.Add($"No {name}: {outcome.Refusal.Sentence}");
            return outcome.Value;
        }
    }
}
