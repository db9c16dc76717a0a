namespace OpRisk.Benchmarks.Extremes;

/// <summary>
/// The Danielsson-de Vries bootstrap in plain C#, with the logarithms taken once and no allocation for each replicate.
/// </summary>
internal static class ResampleAndSort
{
    public static double Gamma(double[] losses, int size, int replicates)
    {
        double[] logs = [.. losses.Where(x => x > 0).Select(x => Math.Log(x))];
        Array.Sort(logs);
        double pilot = Hill(logs, (int)(2 * Math.Sqrt(logs.Length)));
        double[] resample = new double[size], errors = new double[(4 * size / 5) + 1];
        // The unseeded generator is the quick one.
        var random = new Random();
        for (int replicate = 0; replicate < replicates; replicate++)
        {
            for (int i = 0; i < size; i++) resample[i] = logs[random.Next(logs.Length)];
            Array.Sort(resample);
            double sum = 0;
            for (int k = 1; k < errors.Length; k++)
            {
                sum += resample[^k];
                double error = (sum / k) - resample[^(k + 1)] - pilot;
                errors[k] += error * error;
            }
        }

        int best = Enumerable.Range(4, errors.Length - 4).MinBy(k => errors[k]);
        return Hill(logs, (int)Math.Round(best * Math.Pow((double)logs.Length / size, 2.0 / 3)));
    }

    private static double Hill(double[] ascending, int k) => ascending[^k..].Average() - ascending[^(k + 1)];
}
