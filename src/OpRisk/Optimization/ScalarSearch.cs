namespace OpRisk.Optimization;

/// <summary>Brent's search for a maximum in one variable: golden sections, with parabolic steps where they behave.</summary>
internal static class ScalarSearch
{
    private const double Golden = 0.3819660112501051;

    /// <summary>A local maximum strictly between the ends, which are never evaluated. NaN counts as −∞.</summary>
    /// <param name="function">The function.</param>
    /// <param name="lower">The lower end.</param>
    /// <param name="upper">The upper end.</param>
    /// <param name="tolerance">The absolute error allowed; comparing values cannot do better than about 1e-8 relative.</param>
    public static (double X, double Value) Maximise(
        Func<double, double> function, double lower, double upper, double tolerance = 1e-9)
    {
        (double X, double Value) best = At(lower + (Golden * (upper - lower))), second = best, third = best;
        double step = 0, stepBefore = 0;
        for (int i = 0; i < 300; i++)
        {
            double middle = 0.5 * (lower + upper), least = (1.5e-8 * Math.Abs(best.X)) + tolerance;
            if (Math.Abs(best.X - middle) <= (2 * least) - (0.5 * (upper - lower))) break;

            double r = (best.X - second.X) * (best.Value - third.Value), q = (best.X - third.X) * (best.Value - second.Value);
            double parabolic = (((best.X - second.X) * r) - ((best.X - third.X) * q)) / (2 * (q - r));
            double target = best.X + parabolic;
            if (Math.Abs(stepBefore) > least && Math.Abs(parabolic) < 0.5 * Math.Abs(stepBefore) && target > lower
                && target < upper)
            {
                stepBefore = step;
                step = Math.Min(target - lower, upper - target) < 2 * least ? Math.CopySign(least, middle - best.X) : parabolic;
            }
            else
            {
                stepBefore = (best.X < middle ? upper : lower) - best.X;
                step = Golden * stepBefore;
            }

            (double X, double Value) trial = At(best.X + Math.CopySign(Math.Max(Math.Abs(step), least), step));
            if (trial.Value > best.Value)
            {
                (lower, upper) = trial.X < best.X ? (lower, best.X) : (best.X, upper);
                (best, second, third) = (trial, best, second);
                continue;
            }

            (lower, upper) = trial.X < best.X ? (trial.X, upper) : (lower, trial.X);
            if (trial.Value >= second.Value || second.X == best.X) (second, third) = (trial, second);
            else if (trial.Value >= third.Value || third.X == best.X || third.X == second.X) third = trial;
        }

        return best;

        (double, double) At(double x) => (x, function(x) is var value && !double.IsNaN(value) ? value : double.NegativeInfinity);
    }
}
